using static GpuDynamics.Cli.Tests.Gallery.Expect;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>What the text of Neverova, Zhdanova and Frisman 2020 says of its figures. The shares of basins come from independent NumPy code.</summary>
internal static class Harvest2020Claims
{
    [Claim("harvest-2020-fig02")]
    public static void The_community_follows_its_prey_and_the_start_decides_in_A_and_B(Result[] panels)
    {
        Assert.Equal("2 1 3", panels[0].Column(10).Passage());
        Assert.StartsWith("1 Q", panels[1].Row(0.33).Passage(), StringComparison.Ordinal);
        Assert.Equal(("2/0 1/0 3/0", "2 1 3"), (panels[2].Column(0.3).Passage(), panels[2].Column(1.8).Passage()));
        Assert.Equal(("3/0", "1"), (panels[2].At(0.88, 24.1), panels[3].At(0.88, 24.1)));
        Assert.Equal(("3", "Q"), (panels[2].At(2.68, 24.1), panels[3].At(2.68, 24.1)));
    }

    [Claim("harvest-2020-fig03", Size = "16")]
    public static void Two_starts_meet_two_fates(Result[] panels)
    {
        Assert.Equal(("1", "3/0"), (panels[1].Label, panels[1].Overlay.Label));
        Assert.Equal(("Q", "3"), (panels[4].Label, panels[4].Overlay.Label));
        Assert.Equal((1, 1), (panels[0].Share("1", "3/0"), panels[3].Share("Q", "3")));
        Assert.Equal(("3/0", "3"), (panels[0].At(0.5, 0.5), panels[3].At(0.5, 0.5)));
    }

    [Claim("harvest-2020-fig04", Size = "160x6")]
    public static void A_smaller_xstar_or_a_greater_alpha_ends_stability_sooner(Result[] panels)
    {
        double[] ends = [.. panels.Select(EndOfStability)];
        Rising(ends[..3]);
        Rising(ends[3..]);
        Falling(ends[2], ends[5]);
    }

    [Claim("harvest-2020-fig05")]
    public static void Prey_harvest_narrows_the_3_cycle_and_leaves_the_fox_alone(Result[] panels) => Assert.All(panels.Chunk(3), row =>
    {
        Falling(row.Select(panel => panel.Share("3", "3/0")));
        Rising(row.Select(panel => panel.Share("1")));
        Assert.All(row, panel => Assert.Equal(EndOfStability(row[0]), EndOfStability(panel), 0.11));
    });

    [Claim("harvest-2020-fig06")]
    public static void Heavy_harvest_removes_the_2_cycle_and_brings_slow_oscillations(Result[] panels)
    {
        Falling(panels[..3].Select(panel => panel.Share("2")));
        Assert.Equal(0, panels[2].Share("2"));
        Assert.Equal("2 Q 1", panels[1].Column(2.25).Passage());
        Rising(panels[1..3].Select(panel => panel.Column(2.25).Where(cell => cell.Label == "Q").Average(cell => cell.Y)));

        Assert.Equal(("Q", "Q"), (panels[3].Label, panels[4].Label));
        Rising(panels[4]["y2"][1000..].Wavelength(), 5, 20, panels[3]["y2"][1000..].Wavelength());
        int[] peaks = panels[5]["y2"][1000..].Peaks(), gaps = [.. peaks.Zip(peaks.Skip(1), (one, next) => next - one)];
        Rising(gaps.Min(), 6, 20, gaps.Max());
    }

    [Claim("harvest-2020-fig07")]
    public static void Predator_harvest_widens_stability_along_w_and_the_area_of_extinction(Result[] panels) => Assert.All(panels.Chunk(3), row =>
    {
        Rising(row.Select(EndOfStability));
        Rising(row.Select(panel => panel.Share("3/0")));
        Assert.All(row, panel => Assert.Equal("3", panel.At(2.4, 28)));
    });

    [Claim("harvest-2020-fig08", Size = "32")]
    public static void Prey_harvest_removes_the_3_cycle_and_predator_harvest_keeps_it(Result[] panels)
    {
        Falling(panels[..3].Select(panel => panel.Share("3/0")));
        Falling(panels[4..7].Select(panel => panel.Share("3")));
        Assert.Equal((1, 1), (panels[2].Share("1"), panels[6].Share("Q")));
        Assert.Equal(0.773, panels[0].Share("1"), 0.015);
        Assert.Equal(0.782, panels[3].Share("1"), 0.015);
        Assert.Equal(0.755, panels[4].Share("Q"), 0.015);
        Assert.Equal(0.743, panels[7].Share("1"), 0.015);
    }

    /// <summary>The greatest w at which the community is stable, at a moderate r1.</summary>
    private static double EndOfStability(Result map) => map.Row(12).Last(cell => cell.Label == "1").X;
}
