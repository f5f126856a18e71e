using static GpuDynamics.Cli.Tests.Gallery.Expect;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>Shlufman, Neverova and Frisman 2018. The bifurcation values follow from its formulas (7) and (8).</summary>
internal static class Ricker2018Claims
{
    private const double FoldAt8Point5 = 0.205118, FoldAt9Point5 = 0.538519, FoldAt12 = 1.720101, FirstFlip = 2.304449, LastFlip = 7.865022;

    [Claim("ricker-2018-fig01")]
    public static void The_traced_curves_are_6_7_and_8(Result[] panels)
    {
        Assert.All(panels[0].Curves("transcritical"), point => Assert.Equal(1, (point.X * point.X) - (point.Y * point.Y), 1e-6));
        Assert.Equal(Math.E * Math.E, panels[0].Curves("fold").Min(point => point.X), 1e-4);
        foreach ((string kind, double rho) in new[] { ("fold", FoldAt8Point5), ("flip", FirstFlip), ("flip", LastFlip) })
        {
            Assert.All([rho, -rho], at => Assert.Contains(panels[0].Curves(kind), point => double.Hypot(point.X - 8.5, point.Y - at) < 0.03));
        }
    }

    [Claim("ricker-2018-fig02", Size = "34x20")]
    public static void Attractors_coexist_only_beyond_the_cusp_and_never_more_than_two(Result[] panels)
    {
        (double Alpha, double Count, string Modes)[] cells = [.. panels[0]["alpha"].Zip(panels[0]["count"], panels[0].Texts("modes"))];
        Every(cells.Where(cell => cell.Count > 1), cell => Assert.True(cell is { Count: 2, Alpha: > Math.E * Math.E }));
        Assert.All(["2+2", "2+4", "2+C"], modes => Assert.Contains(cells, cell => cell.Modes == modes));

        // One start finds one of them, and no odd period but that of zero.
        Every(panels[1].Cells.Zip(cells).Where(pair => int.TryParse(pair.First.Label, out _)), pair =>
        {
            Assert.Contains(pair.First.Label, pair.Second.Modes.Split('+'));
            Assert.True(pair.First.Label[^1] is '0' or '2' or '4' or '6' or '8' || (pair.First.X * pair.First.X) - (pair.First.Y * pair.First.Y) < 1);
        });
    }

    [Claim("ricker-2018-fig03", Size = "48x28")]
    public static void The_second_series_narrows_and_ends_at_its_fold(Result[] panels)
    {
        foreach ((Result panel, double fold) in panels.Zip([FoldAt9Point5, FoldAt12]))
        {
            (double Rho, string[] Ids)[] rows = RowsOf(panel, "attractor");
            Assert.All(rows, row => Assert.Equal(Math.Abs(row.Rho) < fold ? 2 : 1, row.Ids.Distinct().Count()));
            Assert.True(rows[14].Ids.Runs().Length > 3);
        }

        Assert.All(["2", "4", "8"], period => Assert.True(panels[1].Share(period) > 0));
        Falling(((double[])[0.9, 1.3, 1.6]).Select(rho => (double)panels[1].Row(rho).Count(cell => cell.Label == "2")));
        Assert.Equal(["2", "C"], panels[2].Row(1.9).Select(cell => cell.Label).Distinct().Order());
    }

    [Claim("ricker-2018-fig04", Size = "40x50")]
    public static void A_lone_2_cycle_has_one_phase_and_the_4_cycle_two_that_differ_by_2(Result[] panels)
    {
        Assert.All(RowsOf(panels[0], "phase").Where(row => Math.Abs(row.Rho) < 8.3), row => Assert.Equal(
            Math.Abs(row.Rho) switch
            {
                < FoldAt8Point5 => "0 1",
                > FirstFlip and < LastFlip => row.Rho > 0 ? "0 2" : "1 3",
                _ => row.Rho > 0 ? "0" : "1",
            },
            string.Join(' ', row.Ids.Distinct().Order())));
        Assert.All([FirstFlip, LastFlip, -FirstFlip, -LastFlip], flip => Assert.Contains(EndsOfStableBranches(panels[0], period: 4), end => Math.Abs(end - flip) < 1e-4));
    }

    [Claim("ricker-2018-fig05", Size = "96x38")]
    public static void The_phases_of_longer_cycles_take_the_place_of_the_second_2_cycle(Result[] panels)
    {
        Assert.Equal(FoldAt12, EndsOfStableBranches(panels[0], period: 2).Max(), 1e-4);
        Assert.Equal(1.65, panels[0].Region("2").Max(cell => Math.Abs(cell.Y)), 1e-9);
        Assert.All(panels[0].Row(1.75), cell => Assert.Equal("8", cell.Label));
        Assert.Equal(["0", "2", "4", "6"], RowsOf(panels[0], "phase")[^2].Ids.Distinct().Order());
    }

    [Claim("ricker-2018-fig06", Size = "200x4")]
    public static void Phases_alternate_in_ever_thinner_strips(Result[] panels)
    {
        string[] row = RowsOf(panels[1], "phase")[2].Ids;
        int[] edges = [.. Enumerable.Range(1, row.Length - 1).Where(i => row[i] != row[i - 1]).Take(4)];
        Assert.Equal(4, edges.Length);
        Falling(edges.Zip(edges.Skip(1), (left, right) => (double)right - left));
        Assert.All(panels, panel => Assert.True(RowsOf(panel, "phase")[2].Ids.Runs().Length > 6));
        Assert.All(panels[2].Row(1.78), cell => Assert.Equal("8", cell.Label));
    }

    private static (double Rho, string[] Ids)[] RowsOf(Result basins, string column) =>
        [.. basins["rho"].Zip(basins.Texts(column)).GroupBy(pair => pair.First, pair => pair.Second).Select(row => (row.Key, row.ToArray()))];

    private static double[] EndsOfStableBranches(Result panel, int period) => Some(panel.Overlay.Json["branches"]!.AsArray()
        .Where(branch => (int)branch!["period"]! == period && (bool)branch["stable"]!)
        .SelectMany(branch => (double[])[(double)branch!["from"]!, (double)branch["to"]!]));
}
