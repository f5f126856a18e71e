using static GpuDynamics.Cli.Tests.Gallery.Expect;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>The known mathematics of the classic maps.</summary>
internal static class ClassicClaims
{
    /// <summary>θ = θ + Ω − K/2π · sin 2πθ (mod 1) has a solution for |Ω| &lt; K/2π, and a circle map without a fold has no chaos.</summary>
    [Claim("classic-circle", Size = "41x40")]
    public static void The_main_tongue_has_straight_sides_and_chaos_needs_K_above_1(Result[] panels)
    {
        Every(panels[0].Cells.Where(cell => cell.Label != "?"), cell => Assert.Equal(Math.Min(cell.X, 1 - cell.X) < cell.Y / Math.Tau, cell.Label == "1"));
        Rising(1, panels[0].Region("C").Min(cell => cell.Y));
        Assert.Equal("2", panels[0].At(0.5, 0.9));
    }

    /// <summary>The first map is symmetric under (θ, x) → (π − θ, −x), and the second under conjugation.</summary>
    [Claim("classic-fractal-basins", Size = "128")]
    public static void The_basins_have_fractal_boundaries(Result[] panels)
    {
        double[][] shares = [.. panels.Select(panel => panel.Json["attractors"]!.AsArray().Select(attractor => (double)attractor!["fraction"]!).Order().ToArray())];
        Assert.Equal([0.5, 0.5], shares[0], (a, b) => Math.Abs(a - b) < 0.005);
        Assert.Equal(3, shares[1].Length);
        Assert.Equal(shares[1][0], shares[1][1], 1e-3);
        Assert.Equal(1, panels[1].Share("1"));

        // A smooth boundary would have the exponent 1.
        Assert.InRange((double)panels[0].Json["uncertaintyExponent"]!, 0.1, 0.4);
        Assert.InRange((double)panels[1].Json["uncertaintyExponent"]!, 0.45, 0.75);
    }

    /// <summary>The fixed point flips on a = 3(1 − b)²/4.</summary>
    [Claim("classic-henon")]
    public static void The_attractor_is_chaotic_and_the_fixed_point_ends_at_its_flip(Result[] panels)
    {
        ExpectChaos(panels[0], largest: 0.419, sum: Math.Log(0.3));
        Assert.Equal(0.4325, panels[1].Share("C"), 0.02);
        Every(panels[2].Cells.Where(cell => cell is { Y: > 0, Label: not "?" }), cell => Assert.Equal(cell.X < 0.75 * Math.Pow(1 - cell.Y, 2), cell.Label == "1"));
        (Cell Cell, double Exponent)[] cells = [.. panels[2].Cells.Zip(panels[3]["lambda1"])];
        Every(cells.Where(pair => pair.Cell.Label is "1" or "2"), pair => Assert.True(pair.Exponent < 1e-3));
        Every(cells.Where(pair => pair.Cell.Label == "C"), pair => Assert.True(pair.Exponent > 0));
    }

    /// <summary>The homoclinic point is that of an independent program. The fixed points have x = (b − 1 ± √((1 − b)² + 4a))/2a.</summary>
    [Claim("classic-tangle", Size = "24")]
    public static void One_saddle_has_homoclinic_points_and_the_other_bounds_the_basin(Result[] panels)
    {
        Assert.Contains(
            panels[0].Json["crossings"]!.AsArray(), point =>
                double.Hypot((double)point![0]! - 0.33885254939, (double)point[1]! + 0.25511262978) < 1e-8);
        Assert.Equal((-0.7 - Math.Sqrt(6.09)) / 2.8, (double)panels[1].Json["manifolds"]!["saddles"]!.AsArray()
            .Single()!["points"]![0]![0]!, 1e-9);
        Assert.Contains("stable curve", panels[1].Json["legend"]!.AsArray().Select(label => (string)label!));
    }

    [Claim("classic-ikeda", Size = "24")]
    public static void Chaos_shares_the_plane_with_a_fixed_point(Result[] panels)
    {
        ExpectChaos(panels[0], largest: 0.5075, sum: 2 * Math.Log(0.9));
        Assert.Equal(2, panels[1].Json["attractors"]!.AsArray().Count);
        Assert.Equal(("C", "1"), (panels[1].At(0.1, 0.1), panels[1].At(3, 4)));
    }

    [Claim("classic-logistic", Size = "120")]
    public static void The_period_doubles_at_3_and_the_window_of_3_opens_at_1_plus_root_8(Result[] panels)
    {
        (double At, double[] Values)[] columns = panels[0].Diagram("x");
        Every(columns.Where(r => r.At < 3), r => Assert.Equal(1 - (1 / r.At), Assert.Single(r.Values), 1e-5));
        Every(columns.Where(r => r.At > 3 && r.At < 1 + Math.Sqrt(6)), r => Assert.Equal(2, r.Values.Length));
        Assert.Equal(1 + Math.Sqrt(8), columns.First(r => r.Values.Length == 3).At, 0.01);
        Assert.Equal(3.5699, panels[0].Diagram("lyapunov").First(r => r.Values[0] > 0).At, 0.01);
    }

    /// <summary>The uniform state x = 1 has the multipliers (1 − r)(1 − d + d cos θ), so it is stable up to r = 2 whatever the dispersal.</summary>
    [Claim("classic-ring", Size = "16x6")]
    public static void Patches_rest_together_below_r_2_and_part_above(Result[] panels)
    {
        Assert.Equal(("2", "C"), (panels[0].Label, panels[1].Label));
        Assert.Equal(32, (int)panels[1].Json["clusters"]!);
        Every(panels[2].Cells, cell => Assert.Equal(cell.X < 2, cell.Label == "1"));
    }

    /// <summary>A newborn leaves b(1 + s + … + s^(A−1)) young while the population is rare, and the population lasts if that is above 1.</summary>
    [Claim("classic-age-classes", Size = "60x3")]
    public static void The_population_lasts_where_a_newborn_replaces_itself(Result[] panels)
    {
        foreach ((Result panel, int classes) in panels.Zip([2, 4]))
        {
            Every(panel.Cells, cell => Assert.Equal(cell.X * (1 - Math.Pow(cell.Y, classes)) / (1 - cell.Y) < 1, cell.Label == "1/0"));
            Assert.NotEmpty(panel.Region("C"));
        }
    }

    [Claim("classic-delay", Size = "20")]
    public static void The_fixed_point_ends_sooner_the_longer_the_delay(Result[] panels)
    {
        foreach ((Result panel, int delay) in panels.Zip([1, 2, 3]))
        {
            Every(panel.Diagram("x"), r => Assert.Equal(r.At < 2 * Math.Cos(delay * Math.PI / ((2 * delay) + 1)), r.Values.Swing() < 1e-3));
        }
    }

    /// <summary>The exponents of a map with a constant Jacobian determinant add up to its logarithm.</summary>
    private static void ExpectChaos(Result orbit, double largest, double sum)
    {
        double[] exponents = [.. orbit.Json["lyapunov"]!.AsArray().Select(exponent => (double)exponent!)];
        Assert.Equal("C", orbit.Label);
        Assert.Equal(largest, exponents[0], 0.01);
        Assert.Equal(sum, exponents.Sum(), 1e-6);
    }
}
