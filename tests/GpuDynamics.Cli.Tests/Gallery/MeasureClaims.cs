using static GpuDynamics.Cli.Tests.Gallery.Expect;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>What the studies of measures are meant to show.</summary>
internal static class MeasureClaims
{
    /// <summary>Rare foxes leave at most (1 − h)c + (1 − h)²w of their number, which is below 1 from h = 0.371 on.</summary>
    [Claim("measure-yield", Size = "12")]
    public static void Each_yield_is_greatest_at_a_harvest_that_is_neither_light_nor_heavy(Result[] panels)
    {
        Assert.InRange((double)panels[0].Json["measures"]![0]!["maxAt"]![0]!, 0.5, 0.9);
        Assert.InRange((double)panels[0].Json["measures"]![1]!["maxAt"]![1]!, 0.1, 0.3);
        Every(panels[0]["h2"].Zip(panels[0]["foxes"]).Where(cell => cell.First > 0.371), cell => Assert.Equal(0, cell.Second, 1e-12));
    }

    [Claim("measure-risk", Size = "3")]
    public static void Weak_noise_leaves_the_community_and_stronger_noise_tips_it(Result[] panels)
    {
        Assert.Equal(0, panels[0]["risk"][0]);
        Assert.InRange(panels[0]["risk"][^1], 0.5, 1);
        Rising(panels[1]["y2"][^1], 0.02, 0.2, panels[1]["y2"][0]);
    }

    /// <summary>
    /// The map is symmetric under (Ω, θ) → (1 − Ω, −θ), has a fixed point below Ω = 1/2π, and a 2-cycle within 0.03698 of 1/2.
    /// </summary>
    [Claim("measure-staircase", Size = "100")]
    public static void The_staircase_rises_symmetrically_and_rests_on_its_tongues(Result[] panels)
    {
        double[] turns = panels[0]["rotation(theta)"];
        Every(turns.Zip(turns.Skip(1)), pair => Assert.True(pair.Second > pair.First - 1e-9));
        Every(turns.Zip(Enumerable.Reverse(turns)), pair => Assert.Equal(1, pair.First + pair.Second, 1e-4));
        Assert.Equal((16, 8), (turns.Count(turn => Math.Abs(turn) < 1e-9), turns.Count(turn => Math.Abs(turn - 0.5) < 1e-9)));
    }

    /// <summary>Each population rests below r = 2, turns up to about 2.18, and is mostly chaotic near 2.27.</summary>
    [Claim("measure-signatures", Size = "6x5")]
    public static void Each_population_adds_its_own_sign(Result[] panels)
    {
        string[] signatures = panels[0].Texts("signature");
        Assert.Equal(["periodic", "curve", "torus", "chaos", "hyperchaos"], new[] { 0, 2, 9, 5, 29 }.Select(cell => signatures[cell]));
    }
}
