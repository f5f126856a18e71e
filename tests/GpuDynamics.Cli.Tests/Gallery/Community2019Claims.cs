using static GpuDynamics.Cli.Tests.Gallery.Expect;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>What the text of Neverova, Zhdanova and Frisman 2019 says of its figures.</summary>
internal static class Community2019Claims
{
    [Claim("community-2019-fig01")]
    public static void The_infeasible_area_grows_with_alpha0_and_depends_on_the_start(Result[] panels)
    {
        Rising(0, 2 * panels[0].Share("IV"), panels[1].Share("IV"));
        Assert.Equal(("1", "IV"), (panels[1].At(1, 1), panels[2].At(1, 1)));
    }

    [Claim("community-2019-fig02")]
    public static void Model_1_stays_positive_and_irregular_while_model_2_peaks_every_third_year(Result[] panels)
    {
        Assert.Contains(panels[0]["1 - u"][..80], survival => survival < 0);
        Assert.All(["x1", "x2", "y1", "y2"], state => Assert.True(panels[1][state].Min() > 0));
        Assert.Equal("C", panels[1].Label);
        Assert.Equal(3, panels[2]["x1"].Wavelength(), 0.01);
    }

    [Claim("community-2019-fig03")]
    public static void Model_1_runs_away_while_model_2_makes_long_oscillations(Result[] panels)
    {
        Assert.Contains(panels[0]["1 - u"], survival => survival < 0);
        Assert.Equal("D", panels[1].Label);
        Assert.InRange(panels[1]["x1"].Length, 30, 130);
        Assert.True(panels[1]["x1"][^1] < -1e12);

        double[] foxes = panels[2]["y2"];
        Assert.True(foxes.Length > 5000 && foxes.Min() >= 0);
        Assert.InRange((double)foxes.Length / foxes.Peaks().Count(n => foxes[n] > 0.2), 20, 100);
    }

    [Claim("community-2019-fig05", Size = "30x60")]
    public static void The_island_grows_with_alpha0_and_vanishes_with_xstar(Result[] panels)
    {
        int[] island = [.. panels.Select(panel => panel.Cells.Count(cell => cell is { X: > 0.3, Y: < 6, Label: "Q" or "IV" }))];
        Rising(0, island[0], island[1]);
        Assert.Equal(0, island[3]);
        Assert.StartsWith("1/0 1 Q 1 2 3", panels[0].Column(0.75).Passage(), StringComparison.Ordinal);

        // A greater x* lifts the 3-cycle and narrows the stable area.
        Result[] byXstar = [panels[0], panels[2], panels[3]];
        Rising(byXstar.Select(panel => panel.Region("3").Min(cell => cell.Y)));
        Falling(panels[0].Share("1"), panels[3].Share("1"));
    }

    [Claim("community-2019-fig06")]
    public static void On_the_island_oscillations_are_slow_and_the_fox_lags(Result[] panels)
    {
        Assert.Equal(["Q", "Q", "C"], panels.Select(panel => panel.Label));
        double[] prey = panels[0]["x1"][1000..];
        Rising(panels[1]["x1"][1000..].Wavelength(), 10, 20, prey.Wavelength());
        int[] foxPeaks = panels[0]["y2"][1000..].Peaks();
        Every(prey.Peaks().SkipLast(1), peak => Assert.InRange(foxPeaks.First(n => n >= peak) - peak, 2, prey.Wavelength() / 2));
    }

    [Claim("community-2019-fig07", Size = "28x60")]
    public static void Alpha0_widens_multistability_and_xstar_widens_stability(Result[] panels)
    {
        Assert.All(panels, panel => Assert.StartsWith("1/0 1 Q", panel.Row(12).Passage(), StringComparison.Ordinal));
        Assert.All(panels, panel => Assert.Equal(0, panel.Share("2")));
        Assert.Contains("1 3 6", panels[2].Column(2).Passage(), StringComparison.Ordinal);
        Rising(panels[..3].Select(panel => panel.Share("3", "6")));
        Rising(panels[..3].Select(panel => (double)panel.Cells.Count(cell => cell is { X: < 3, Y: < 4, Label: "Q" or "IV" })));
        Rising(panels[2].Share("1", "1/0"), panels[3].Share("1", "1/0"));
    }

    [Claim("community-2019-fig08")]
    public static void The_start_decides_the_mode_or_breaks_the_model(Result[] panels)
    {
        Assert.Equal(["1", "3", "IV"], panels[0].Cells.Select(cell => cell.Label).Distinct().Order());
        Assert.Equal(["2", "3", "IV"], panels[1].Cells.Select(cell => cell.Label).Distinct().Order());

        // These starts break w·α(x1)·y2 < 1 at once.
        Every(panels[0].Cells.Where(cell => 2.5 * cell.X / (1 + cell.X) * cell.Y > 1), cell => Assert.Equal("IV", cell.Label));
    }

    [Claim("community-2019-fig09", Size = "32")]
    public static void A_greater_w_narrows_stability_and_opens_windows(Result[] panels)
    {
        Falling(panels.Select(panel => panel.Share("1")));
        Rising(panels.Select(panel => (double)panel.Cells.Count(cell => cell.Y < 10 && int.TryParse(cell.Label, out int period) && period > 1)));
        Assert.All(panels, panel => Assert.Equal(0, panel.Share("2")));
    }

    [Claim("community-2019-fig10", Size = "24")]
    public static void Coexisting_modes_are_intermingled(Result[] panels)
    {
        foreach ((Result panel, string[] modes) in panels.Zip<Result, string[]>([["9", "32"], ["Q", "28"]]))
        {
            Assert.All([.. modes, "IV"], mode => Assert.True(panel.Share(mode) > 0.05, mode));
            Assert.True(panel.Row(0.1).Select(cell => cell.Label).Runs().Length > 4);
        }
    }
}
