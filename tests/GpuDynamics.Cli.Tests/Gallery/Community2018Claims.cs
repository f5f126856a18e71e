using static GpuDynamics.Cli.Tests.Gallery.Expect;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>Zhdanova, Neverova and Frisman 2018. Numbers that the paper does not print come from independent NumPy and SciPy code.</summary>
internal static class Community2018Claims
{
    [Claim("community-2018-fig01")]
    public static void The_fox_is_stable_between_its_two_lines(Result[] panels)
    {
        foreach ((Result panel, double c) in panels.Zip([0.1, 0.33, 0.4, 0.7]))
        {
            (double At, double[] Values)[] columns = panel.Diagram("y2");
            Every(columns.Where(w => w.At < 0.97 - c), w => Assert.Equal([0], w.Values));
            Every(columns.Where(w => w.At > 1.03 - c && w.At < 2.97 - (2 * c)), w => Assert.Equal((w.At + c - 1) / (w.At * w.At), Assert.Single(w.Values), 1e-5));
            Every(columns.Where(w => w.At > 3.01 - (2 * c)), w => Assert.True(w.Values.Swing() > 0.01));
        }
    }

    [Claim("community-2018-fig02")]
    public static void Stable_species_make_a_stable_community(Result[] panels)
    {
        Assert.All(panels, panel => Assert.Equal(("1", "1"), (panel.Label, panel.Overlay.Label)));
        Assert.Equal(1.579234, panels[0].Cycle("x1")[0], 1e-6);
        Assert.Equal(0.369819, panels[0].Cycle("y2")[0], 1e-6);
    }

    /// <summary>W + c reaches 1 where the fixed point meets the predator-free one, whose x1 the paper gives.</summary>
    [Claim("community-2018-fig03")]
    public static void A_greater_c_or_w_lets_the_fox_bear_a_greater_xstar(Result[] panels)
    {
        double prey = 0.9 / ((1.56 * 0.9) + 0.15) * Math.Log(((7.5 * 0.9) + (4.8 * 0.15)) / 0.9);
        (double W, double C)[][] curves = [[(2, 0.1), (2, 0.33), (2, 0.5)], [(1.5, 0.33), (2, 0.33), (2.5, 0.33)]];
        foreach ((Result panel, (double W, double C)[] values) in panels.Zip(curves))
        {
            // The last stable stretch is the predator-free one.
            double[] ends = [.. panel.Json["overlays"]!.AsArray().Prepend(panel.Json)
                .Select(curve => curve!["branches"]!.AsArray().Where(branch => (bool)branch!["stable"]!).Max(branch => (double)branch!["from"]!))];
            Assert.Equal(values.Select(value => prey * ((value.W / (1 - value.C)) - 1)), ends, (a, b) => Math.Abs(a - b) < 1e-4);
            Rising(ends);
        }
    }

    [Claim("community-2018-fig04")]
    public static void The_fox_takes_on_the_2_cycle_of_its_prey_and_narrows_it(Result[] panels)
    {
        Assert.Equal(("2", "2", "1"), (panels[0].Label, panels[0].Overlay.Label, panels[3].Overlay.Label));
        Assert.True(panels[3].Cycle("y2").Swing() > 0.01);
        Assert.All(["x1", "x2"], state => Rising(panels[0].Cycle(state).Swing(), panels[0].Overlay.Cycle(state).Swing()));
    }

    [Claim("community-2018-fig05", Size = "46")]
    public static void Both_species_double_their_period_along_r1(Result[] panels) => Assert.All(["x1", "y2"], state =>
    {
        int[][] periods = [.. panels.Select(panel => panel.Diagram(state).Select(column => column.Values.Length).ToArray())];

        // Right beside a bifurcation an orbit has not settled, and shows any number of values.
        Assert.Equal([1, 2, 4], periods[0].Where(period => period is 1 or 2 or 4 or 8).Runs());
        Assert.Equal([1, 2, 4, 8], periods[1].Where(period => period is 1 or 2 or 4 or 8).Runs().Take(4));
        Assert.True(periods[1].Count(period => period > 100) > 3);
    });

    [Claim("community-2018-fig06")]
    public static void A_fox_that_oscillates_alone_is_stable_among_rodents(Result[] panels) =>
        Assert.Equal(("1", "1", "Q"), (panels[0].Label, panels[0].Overlay.Label, panels[3].Overlay.Label));

    /// <summary>Past a supercritical bifurcation, here at x* = 0.27819, the circle grows as the root of the distance.</summary>
    [Claim("community-2018-fig07")]
    public static void An_invariant_circle_grows_as_xstar_falls(Result[] panels)
    {
        const double Critical = 0.27819;
        (double At, double[] Values)[] columns = panels[0].Diagram("y2");
        Every(columns.Where(column => column.At > Critical), column => Assert.Single(column.Values));
        (double At, double[] Values)[] near = Some(columns.Where(column => column.At is > 0.24 and < 0.27));
        Assert.All(near, column => Assert.True(column.Values.Length > 100));
        double[] ratios = [.. near.Select(column => column.Values.Swing() / Math.Sqrt(Critical - column.At))];
        Assert.InRange(ratios.Max() / ratios.Min(), 1, 1.05);
    }

    [Claim("community-2018-fig08")]
    public static void The_fox_makes_stable_rodents_oscillate(Result[] panels)
    {
        Assert.Equal(("Q", "1", "Q"), (panels[0].Label, panels[0].Overlay.Label, panels[3].Overlay.Label));

        // The printed multipliers 0.18 ± i turn once in 4.51 steps.
        Assert.Equal(2 * Math.PI / Math.Atan2(1, 0.18), panels[0]["x1"][1000..].Wavelength(), 0.05);
    }

    [Claim("community-2018-fig09", Size = "64")]
    public static void A_small_xstar_brings_chaos_and_a_large_one_starves_the_fox(Result[] panels)
    {
        (double At, double[] Values)[] prey = panels[0].Diagram("x1");
        Assert.Contains(prey, column => column.At < 1.1 && column.Values.Length > 100);
        Every(prey.Where(column => column.At is > 1.16 and < 2), column => Assert.Equal(2, column.Values.Length));
        Assert.Equal(4, prey[^1].Values.Length);
        Assert.Equal([0], panels[0].Diagram("y2")[^1].Values);
    }

    [Claim("community-2018-fig10")]
    public static void Two_unstable_species_are_irregular_or_share_a_4_cycle(Result[] panels)
    {
        Assert.Equal(("4", "Q"), (panels[0].Overlay.Label, panels[1].Overlay.Label));
        Assert.Equal(("C", "4"), (panels[0].Label, panels[2].Label));
        Rising(panels[2].Cycle("x1").Swing(), panels[2].Overlay.Cycle("x1").Swing());
    }

    [Claim("community-stability")]
    public static void The_traced_curves_are_the_printed_ones(Result[] panels)
    {
        Assert.All(panels[0].Curves("transcritical"), point => Assert.Equal(1, point.X + point.Y, 1e-6));
        Assert.All(panels[0].Curves("neimark-sacker"), point => Assert.Equal(3, point.X + (2 * point.Y), 1e-6));

        // The rodents are viable above r2·s = (1 − r1)(1 − v), and lose stability in both ways.
        Assert.All(panels[1].Curves("transcritical"), point => Assert.Equal(0.2, point.Y, 1e-6));
        Rising(panels[1].Curves("neimark-sacker").Max(point => point.X), panels[1].Curves("flip").Min(point => point.X));

        Every(panels[2].Curves("flip").Where(point => point.X < 1), point => Assert.Equal(8.569112, point.Y, 1e-5));
        Assert.Equal(1.216657, panels[2].Curves("transcritical").MinBy(point => Math.Abs(point.Y - 7.5)).X, 0.01);
    }

    /// <summary>
    /// Iteration checks the normal form: just beyond a soft loss the orbit stays near, and beyond a hard one no orbit does.
    /// </summary>
    [Claim("community-criticality", Size = "60")]
    public static void The_loss_of_stability_is_soft_below_the_Chenciner_point_and_hard_above(Result[] panels)
    {
        Assert.Contains(
            panels[0].Json["points"]!.AsArray(),
            point =>
                (string)point!["kind"]! == "chenciner" && (double)point["at"]![0]! < 1.25 && (double)point["at"]![1]! is > 2.5 and < 4.5);
        foreach ((Result panel, string criticality) in panels[1..].Zip(["supercritical", "subcritical"]))
        {
            var loss = panel.Json["bifurcations"]!.AsArray().Single(point => (string)point!["kind"]! == "neimark-sacker")!;
            (double at, double level) = ((double)loss["at"]!, (double)loss["point"]![0]!);
            Assert.Equal(criticality, (string)loss["criticality"]!);
            Assert.Equal(
                criticality == "supercritical",
                panel.Diagram("x1").Any(w => w.At > at && w.At < at + 0.005 && w.Values.All(value => Math.Abs(value - level) < 0.2)));
        }
    }
}
