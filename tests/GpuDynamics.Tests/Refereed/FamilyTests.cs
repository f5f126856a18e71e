using Xunit.Abstractions;

namespace GpuDynamics.Tests.Refereed;

public class FamilyTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("lozi")]
    [InlineData("border-collision")]
    [InlineData("threshold-harvest")]
    [InlineData("circle")]
    [InlineData("seasonal-ricker")]
    [InlineData("chialvo")]
    [InlineData("nagumo-sato")]
    [InlineData("two-ages")]
    [InlineData("flour-beetle")]
    [InlineData("deep-ricker")]
    [InlineData("deep-crash")]
    public void Labels_are_those_of_the_referee(string family)
    {
        Scorecard card = Families.Named(family).Score(seed: 1);
        output.WriteLine(card.ToString());
        Assert.True(card.Scored >= 0.98 * card.Cells, card.ToString());
        Assert.True(card.Misses.Length <= 0.001 * card.Scored, card.ToString());
    }
}
