using GpuDynamics.Models;

namespace GpuDynamics.Figures;

/// <summary>The members of an indexed quantity as colours: against the step, and for two indices also as a lattice at the last step.</summary>
internal static class SpaceTimePanels
{
    /// <summary>About the pixels of a panel in print. Of more steps, some are left out.</summary>
    private const int MostColumns = 2000;

    public static IEnumerable<Panel> Of(Orbit orbit, Family family, int from, int to, CancellationToken cancellationToken)
    {
        // An odd stride keeps both phases of a 2-cycle.
        int stride = (((to - from) / MostColumns) + 1) | 1;
        (int Step, float[] Values)[] columns = [.. orbit.Walk([.. family.Members.Select(member => member.Symbol.Name)], from, to, cancellationToken)
            .Where(row => (row.Step - from) % stride == 0).Select(row => (row.Step, Array.ConvertAll(row.Values, value => (float)value)))];
        ((int First, int Last) i, (int First, int Last) j) = (family.Bounds[0], family.Bounds[^1]);
        bool isLattice = family.Bounds.Length == 2, byIndex = !isLattice && family.Members.Count == i.Last - i.First + 1;
        int width = ((to - from) / stride) + 1, height = family.Members.Count, lowest = byIndex ? i.First : 1;
        float[] cells = Blank(width * height);
        foreach ((int column, (_, float[] values)) in columns.Index())
        {
            for (int row = 0; row < height; row++)
            {
                cells[(row * width) + column] = values[row];
            }
        }

        ColourScale scale = ScaleOf(cells);
        string label = Symbols.Of(family.Name.Text);
        var extent = new Extent(from - (stride / 2.0), from + (stride * (width - 0.5)), lowest - 0.5, lowest + height - 0.5);
        yield return PanelOf(stride == 1 ? "n" : $"n, one step in {stride}", byIndex ? "index" : "member, in order", new(extent, width, height, cells, scale) { Label = label });

        long sites = (long)(i.Last - i.First + 1) * (j.Last - j.First + 1);
        if (isLattice && sites <= Figure.MostCells && columns is [.., (int step, float[] last)])
        {
            int across = j.Last - j.First + 1;
            float[] lattice = Blank((int)sites);
            foreach (((int[] position, _), float value) in family.Members.Zip(last))
            {
                lattice[((position[0] - i.First) * across) + position[1] - j.First] = value;
            }

            extent = new Extent(j.First - 0.5, j.Last + 0.5, i.First - 0.5, i.Last + 0.5);
            yield return PanelOf("second index", "first index", new(extent, across, lattice.Length / across, lattice, scale) { Label = label }) with { Title = $"n = {step}" };
        }
    }

    private static float[] Blank(int cells) => [.. Enumerable.Repeat(float.NaN, cells)];

    private static Panel PanelOf(string x, string y, ValueRaster raster) => new(
        new PanelAxis(x, raster.Extent.Left, raster.Extent.Right) { WholeNumbers = true },
        new PanelAxis(y, raster.Extent.Bottom, raster.Extent.Top) { WholeNumbers = true },
        [raster]);

    /// <summary>The scale spans at least a hundredth of the values' size, so that rounding about a uniform state is not drawn as a pattern.</summary>
    private static ColourScale ScaleOf(float[] cells)
    {
        float[] finite = [.. cells.Where(float.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (finite.Min(), finite.Max());
        double least = low == 0 && high == 0 ? 1 : 0.01 * Math.Max(Math.Abs(low), Math.Abs(high)), margin = Math.Max(0, least - (high - low)) / 2;
        return ColourScale.Sequential(low - margin, high + margin);
    }
}
