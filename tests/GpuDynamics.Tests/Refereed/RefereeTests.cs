using GpuDynamics.Referee;
using GpuDynamics.Tests.Modes;

namespace GpuDynamics.Tests.Refereed;

/// <summary>The referee is itself checked: against mathematics, and against the planes of a third classifier.</summary>
public class RefereeTests
{
    private static readonly SlowClassifier Classifier = new();

    [Fact]
    public void The_referee_uses_nothing_but_the_runtime() => Assert.All(
        typeof(SlowClassifier).Assembly.GetReferencedAssemblies(), used => Assert.StartsWith("System.", used.Name, StringComparison.Ordinal));

    [Theory]
    [InlineData(2.5, "1", -0.693147)] // ln |2 − r|
    [InlineData(2.999, "1", -0.0010005)]
    [InlineData(3.2, "2", -0.916291)] // ln |4 + 2r − r²| / 2
    public void Cycles_of_the_logistic_map_have_their_exponents(double r, string label, double exponent)
    {
        Ruling ruling = Classifier.Classify(Logistic(r));
        Assert.Equal(label, ruling.Label);
        Assert.Equal(exponent, ruling.Exponent, 1e-5);
    }

    [Theory]
    [InlineData(3.83, "3")]
    [InlineData(3.9, "C")]
    [InlineData(4.1, "D")]
    public void The_logistic_map_has_its_window_its_chaos_and_its_crisis(double r, string label) =>
        Assert.Equal(label, Classifier.Classify(Logistic(r)).Label);

    [Fact]
    public void A_rotation_is_a_cycle_only_if_it_is_rational()
    {
        Assert.Equal("Q", Rotate((Math.Sqrt(5) - 1) / 2));
        Assert.Equal("7", Rotate(3.0 / 7));

        static string Rotate(double turn) => Classifier.Classify(new PlainMap([State.Angle(0.1, 1)], (x, _) => [x[0] + turn])).Label;
    }

    [Fact]
    public void A_deep_low_is_chaos_in_logarithms_and_is_not_scored_without_them()
    {
        Ruling ruling = Classifier.Classify(Families.Ricker(8, 0.4));
        Assert.Equal("C", ruling.Label);
        Assert.Equal(0.104, ruling.Exponent, 0.01);
        Assert.False(Classifier.Classify(new PlainMap([State.Plain(0.4)], (x, _) => [x[0] * Math.Exp(8 * (1 - x[0]))])).IsScored);
    }

    [Theory]
    [InlineData(1, "1/0")]
    [InlineData(2.3, "2/0")]
    [InlineData(3, "C/0")]
    public void A_sinking_logarithm_is_an_extinction(double r, string label)
    {
        // The prey's mean is 1 on every attractor, so the predator loses 0.1 a step.
        var map = new PlainMap(
            [State.Logarithm(0.4), State.Logarithm(1)], (u, _) => [u[0] + (r * (1 - Math.Exp(u[0]))), u[1] + Math.Exp(u[0]) - 1.1]);
        Assert.Equal(label, Classifier.Classify(map with { Group = [1] }).Label);
    }

    [Fact]
    public void What_depends_on_rounding_or_on_a_long_transient_is_not_scored()
    {
        // The tent map shifts its bits out, and just past its crisis the logistic map is chaotic for some 30,000 steps.
        Assert.False(Classifier.Classify(new PlainMap([State.Plain(0.3)], (x, _) => [2 * Math.Min(x[0], 1 - x[0])])).IsScored);
        Assert.False(Classifier.Classify(Logistic(4 + 1e-8)).IsScored);
    }

    [Theory]
    [InlineData("harvest-w-r1")]
    [InlineData("ricker-alpha-rho")]
    [InlineData("henon-a-b")]
    public void A_sample_of_a_reference_plane_is_regenerated(string name)
    {
        const int Sample = 150;
        string[] labels = ReferencePlane.Read(Path.Combine(AppContext.BaseDirectory, "Reference", name + ".txt")).Labels;
        int[] cells = [.. Enumerable.Range(0, labels.Length).Where(cell => labels[cell] != "?")];
        new Random(1).Shuffle(cells);
        (int Cell, Ruling Ruling)[] scored = [.. cells.Take(Sample)
            .Select(cell => (Cell: cell, Ruling: Classifier.Classify(ReferenceMaps.Planes[name].MapAt(cell, ReferenceMaps.Size))))
            .Where(sample => sample.Ruling.IsScored)];
        Assert.InRange(scored.Length, 0.98 * Sample, Sample);
        Assert.All(scored, sample => Assert.Equal(labels[sample.Cell], sample.Ruling.Label));
    }

    private static PlainMap Logistic(double r) => new([State.Plain(0.3)], (x, _) => [r * x[0] * (1 - x[0])]);
}
