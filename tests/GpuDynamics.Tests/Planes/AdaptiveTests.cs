using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Planes;
using GpuDynamics.Tests.Basins;
using GpuDynamics.Tests.Devices;
using static GpuDynamics.Tests.Basins.Maps;

namespace GpuDynamics.Tests.Planes;

public class AdaptiveTests
{
    private static readonly OrbitSettings Brief = new() { Steps = 100 };

    /// <summary>A fixed point where the condition on a and b holds, and a 2-cycle elsewhere.</summary>
    private static Model FixedWhere(string condition) => Model.Parse($"state x = 1\nparam a = 0, b = 0\nx' = if({condition}, 1, if(x < 2, 3, 1))");

    /// <summary>The centre of a cell is its place plus a half.</summary>
    private static Plane Cells(int width, int height) => new(new Axis("a", 0, width, width), new Axis("b", 0, height, height));

    private static IEnumerable<(int Column, int Row)> All(Plane plane) =>
        from row in Enumerable.Range(0, plane.Y.Size) from column in Enumerable.Range(0, plane.X.Size) select (column, row);

    [Theory]
    [InlineData(263, 260, 8, 8)]
    [InlineData(263, 262, 8, 8, 2)]
    [InlineData(258, 70, 8, 2, 1)]
    [InlineData(999, 1, 8, 1, 2)]
    [InlineData(257, 70, 8, 2)]
    [InlineData(130, 262, 4, 8)]
    [InlineData(1000, 1, 8, 1)]
    [InlineData(2, 67, 1, 2)]
    [InlineData(63, 5, 1, 1)]
    public void The_cells_that_are_computed_are_those_of_the_rule_applied_to_the_whole_plane(int width, int height, int stepX, int stepY, int withMargin = 3)
    {
        // Rings that grow ever thinner, so that the lattice resolves some and misses others.
        static bool IsFixed(int column, int row) => (Math.Pow(column + 0.5, 2) + Math.Pow(row + 0.5, 2)) % 9001 < 1000;
        Plane plane = Cells(width, height);
        Model model = FixedWhere("mod(a*a + b*b, 9001) < 1000");
        var analysis = new ModeAnalysis(model, plane, Brief, Maps.Engine.Bench, Lattice.Of(plane) with { WithMargin = withMargin });
        PlaneJob job = new PlaneJob(ModeMap.AnalysisName, model, plane, Brief, Precision.Double.Format(), analysis).AdaptiveIf(true);
        var map = new ModeMap(Maps.Engine.ComputeInMemory(job, null, CancellationToken.None));
        byte[] checks = map.Result.Read(Window.Of(plane), FillColumns.In(map.Result.Header)).Column<byte>(map.Result.Header.Columns.Count - 1);

        (Dictionary<(int, int), bool> labels, HashSet<(int, int)> computed) = Refine(width, height, stepX, stepY, withMargin, IsFixed);

        Assert.DoesNotContain(All(plane).Index(), entry => !Agrees(entry.Item.Column, entry.Item.Row, checks[entry.Index]));
        Assert.Equal(checks.Count(check => check > 0), map.Filling!.Checked);
        Assert.Equal((double)(computed.Count + map.Filling.Checked) / plane.Cells, map.Filling.Computed);

        bool Agrees(int column, int row, byte check) => check == 0
            ? map.IsFilled(column, row) != computed.Contains((column, row)) && map[column, row].Period == 1 == labels[(column, row)]
            : !map.IsFilled(column, row) && !computed.Contains((column, row)) && map[column, row].Period == 1 == IsFixed(column, row)
                && check == FillColumns.Right == (labels[(column, row)] == IsFixed(column, row));
    }

    [Fact]
    public void Computed_cells_have_the_bits_of_a_full_run_and_filled_ones_have_no_exponent()
    {
        Model model = Model.FromCatalog("henon");
        Plane plane = PlaneOf(model, "a=0:1.6", "b=-0.5:0.5", 260, 130);
        var settings = new OrbitSettings { Steps = 400 };
        (ModeMap full, ModeMap adaptive) = (Maps.Engine.Modes(model, plane, settings), Maps.Engine.AdaptiveModes(model, plane, settings));

        ILookup<bool, (int Column, int Row)> filled = All(plane).ToLookup(cell => adaptive.IsFilled(cell.Column, cell.Row));
        Assert.Equal(filled[false].Select(cell => Of(full, cell)), filled[false].Select(cell => Of(adaptive, cell)));
        Assert.All(filled[true], cell => Assert.Equal(double.NaN, adaptive.ExponentAt(cell.Column, cell.Row)));
        Assert.InRange(filled[true].Count(), plane.Cells / 2, plane.Cells);
        Assert.Null(full.Filling);
        Assert.False(full.IsFilled(1, 1));

        static (ModeLabel, Reason, double) Of(ModeMap map, (int Column, int Row) cell) =>
            (map[cell.Column, cell.Row], map.ReasonAt(cell.Column, cell.Row), map.ExponentAt(cell.Column, cell.Row));
    }

    [Theory]
    [InlineData("floor(mod(a, 8)) == 3", 8)]
    [InlineData("floor(mod(b, 8)) == 4 and floor(mod(a, 2)) == 0", 4)]
    public void The_check_measures_detail_that_the_lattice_cannot_see(string hidden, int cellsOf63)
    {
        List<string> warnings = [];
        using var engine = Engine.Create(new EngineOptions { Device = "cpu", OnWarning = warnings.Add });

        Filling filling = engine.AdaptiveModes(FixedWhere(hidden), Cells(513, 513), Brief).Filling!;

        double share = cellsOf63 / 63.0, error = Math.Sqrt(share * (1 - share) / filling.Checked);
        Assert.InRange(filling.Checked, 3950, 4130);
        Assert.InRange(filling.Wrong, share - (3 * error), share + (3 * error));
        Assert.Contains("leave out --adaptive", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("cpu-128")]
    [InlineData("simulated-cuda")]
    [InlineData("cuda")]
    public void Neither_the_device_nor_the_tiling_changes_a_cell(string name)
    {
        IDevice device = TestDevices.Get(name);
        PlaneJob job = ModeAnalysis.Job(FixedWhere("a + b < 75"), Cells(259, 3), Brief, Precision.Double.Bench(), isAdaptive: true);

        Assert.Equal(job.Csv(TestDevices.Reference, tileSide: 11), job.Csv(device, tileSide: 512));
    }

    [Theory]
    [InlineData("x=-1:1.3", "y=-1:1", "1₁ 1₂")]
    [InlineData("x=-1:1.3", "p=-0.5:0.5", "1₁ 1₂")]
    [InlineData("p=-0.5:0.5", "x=-1:1.3", "1₁ 1₂")]
    [InlineData("p=-0.5:0.5", "q=0.1:0.5", "1₁ 1₂")]
    [InlineData("x=-1:1.3", "z=-1:1", "2₁ 2₂")]
    public void Basins_with_smooth_boundaries_are_those_of_a_full_run(string x, string y, string names)
    {
        // x goes to p + 2 or to p − 2, by the side of a parabola. z keeps changing its sign, so it has two phases unless it is 0.
        Model model = Model.Parse("state x = 0.2, y = 0.1, z = 0\nparam p = 0, q = 0.5\nx' = p + 2*sign(x - p - y^2)\ny' = q*y\nz' = -sign(z)");
        Plane plane = PlaneOf(model, x, y, 134, 132);
        (BasinMap full, BasinMap adaptive) = (Maps.Engine.Basins(model, plane, Brief), Maps.Engine.AdaptiveBasins(model, plane, Brief));

        Assert.Equal(names.Split(' '), adaptive.Names());
        Assert.Equal(full.Cells(), adaptive.Cells());
        Assert.Equal(full.Attractors.Select(attractor => attractor.Cells), adaptive.Attractors.Select(attractor => attractor.Cells));
        Assert.InRange(adaptive.Filling!.Computed, 1.0 / 16, 0.35);
    }

    [Fact]
    public void A_continuum_of_attractors_keeps_its_modes()
    {
        Model model = Model.Parse("state x = 0, y = 0\nx' = x\ny' = -y");

        BasinMap map = Maps.Engine.AdaptiveBasins(model, PlaneOf(model, "x=1:2", "y=1:2", 128), Brief);

        Assert.True(map.HasTooManyAttractors);
        Assert.Equal(["2"], map.Modes.Select(mode => mode.Label.ToString()));
    }

    /// <summary>The rule of docs/large-runs.md, without tiles and without checks.</summary>
    private static (Dictionary<(int, int), bool> Labels, HashSet<(int, int)> Computed) Refine(
        int width, int height, int stepX, int stepY, int withMargin, Func<int, int, bool> truth)
    {
        int widest = Math.Max(stepX, stepY);
        Dictionary<(int, int), bool> labels = Points(Lines(width, stepX), Lines(height, stepY)).ToDictionary(cell => cell, cell => truth(cell.X, cell.Y));
        HashSet<(int, int)> computed = [.. labels.Keys];
        for (int step = widest; step > 1; step /= 2)
        {
            bool hasMargin = int.Log2(widest / step) < withMargin;
            List<(int X, int Y)> wanted = [];
            foreach (((int[] xs, int[] inX, int[] nearX), (int[] ys, int[] inY, int[] nearY)) in Points(Gaps(width, stepX), Gaps(height, stepY)))
            {
                wanted.AddRange(hasMargin ? (Differ(Points(xs, ys)) ? Points(nearX, nearY) : []) : Points(inX, inY).Where(cell => Differ(Round(cell))));
                Array.ForEach(Points(inX, inY), cell => labels.TryAdd(cell, labels[Round(cell)[0]]));

                // The corners between which a point of this square lies.
                (int X, int Y)[] Round((int X, int Y) cell) => Points(xs.Contains(cell.X) ? [cell.X] : xs, ys.Contains(cell.Y) ? [cell.Y] : ys);
            }

            wanted.ForEach(cell => labels[cell] = truth(cell.X, cell.Y));
            computed.UnionWith(wanted);

            (int[] Ends, int[] Inside, int[] Near)[] Gaps(int size, int first)
            {
                (int[] coarse, int[] fine, int extent) = (Lines(size, Math.Min(step, first)), Lines(size, Math.Min(step / 2, first)), first >= step ? 1 : 0);
                int[] From(int low, int high) => Array.FindAll(fine, cell => cell >= coarse[Math.Max(0, low)] && cell <= coarse[Math.Min(coarse.Length - 1, high)]);
                return [.. Enumerable.Range(0, coarse.Length - extent).Select(i => (coarse[i..(i + extent + 1)], From(i, i + extent), From(i - 1, i + extent + 1)))];
            }
        }

        return (labels, computed);

        bool Differ((int X, int Y)[] cells) => Array.Exists(cells, cell => labels[cell] != labels[cells[0]]);

        static int[] Lines(int size, int step) => [.. Enumerable.Range(0, size).Where(cell => cell % step == 0 || cell == size - 1)];

        static (T X, T Y)[] Points<T>(T[] xs, T[] ys) => [.. from y in ys from x in xs select (x, y)];
    }
}
