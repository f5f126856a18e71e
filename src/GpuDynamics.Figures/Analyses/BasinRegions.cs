using GpuDynamics.Analyses.Basins;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>
/// How the basins of a map are named and filled, the same in every window of it. An attractor has the ink of its mode,
/// as on a mode map, unless an earlier one has that mode too.
/// </summary>
internal sealed class BasinRegions
{
    private readonly BasinMap map;
    private readonly bool byPhase;
    private readonly Ink[] inks;

    public BasinRegions(BasinMap map, bool byPhase)
    {
        (this.map, this.byPhase) = (map, byPhase);
        inks = DistinctInks.Of([.. map.Numbered.Select(attractor => (Ink?)Palette.Of(attractor.Typical.Label))]);
    }

    public LabelRaster RasterOf(PlaneResult window, bool withMarks, CancellationToken cancellationToken)
    {
        var labelling = ReasonColumn.Explain(byPhase ? BasinColumns.ByPhase : BasinColumns.ByAttractor, window.Header);
        var labels = ReducedLabels.Of(window, labelling, Figure.MostCells, Figure.MostCells, cancellationToken);
        return PlanePanel.Raster(window.Plane, labels, (cell, share) => withMarks ? Of(cell, share) : Of(cell, share) with { Mark = null });
    }

    private Region Of(Explained<BasinCell> explained, double share)
    {
        (BasinCell cell, Reason reason) = explained;
        Region mode = ModeRegions.Of(cell.Label, map.Model.Groups, share, reason);
        if (cell.Attractor is not int id)
        {
            return mode;
        }

        // The legend's entry for a mode begins with its label.
        string name = map.Names[id - 1], meaning = mode.Label![cell.Label.ToString().Length..];
        meaning += map.Attractions[id - 1].Attracts ? "" : ", not attracting";
        long rank = ((long)id << 16) - (1L << 40);
        return cell is { Phase: int phase, Label.Period: > 1 }
            ? mode with { Label = $"{name}, phase {phase}{meaning}", Mark = $"{name}:{phase}", Rank = rank + phase, Ink = Palette.Shade(inks[id - 1], phase, cell.Label.Period) }
            : mode with { Label = name + meaning, Mark = name, Rank = rank, Ink = inks[id - 1], AlwaysListed = false };
    }
}
