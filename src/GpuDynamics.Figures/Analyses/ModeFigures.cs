using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>Draws mode maps.</summary>
public static class ModeFigures
{
    /// <summary>The map with its legend, the periods written inside its large regions, and its settings in the caption.</summary>
    /// <param name="map">The map.</param>
    /// <param name="view">What is drawn on it; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The map and the view's curves have different axes.</exception>
    public static Figure ToFigure(this ModeMap map, ModeView? view = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        view ??= new ModeView();
        if (view.Boundaries is { } curves && NamesOf(map.Plane, map.Model) != NamesOf(curves.Plane, curves.Model))
        {
            throw new InputException($"The map has the axes {NamesOf(map.Plane, map.Model)}, but the curves have {NamesOf(curves.Plane, curves.Model)}.");
        }

        Figure figure = Of(map.Result, Reduce(map.Result, cancellationToken), view.Numbers, cancellationToken);
        return view.Boundaries is null ? figure : BoundaryFigures.Over(figure, view.Boundaries);

        static (string, string) NamesOf(Plane plane, Model model) => (model.DeclaredName(plane.X.Name), plane.IsLine ? "none" : model.DeclaredName(plane.Y.Name));
    }

    internal static ReducedLabels<Explained<ModeLabel>> Reduce(PlaneResult result, CancellationToken cancellationToken) =>
        ReducedLabels.Of(result, ReasonColumn.Explain(ModeMap.Labelling, result.Header), Figure.MostCells, Figure.MostCells, cancellationToken);

    internal static LabelRaster RasterOf(PlaneResult result, ReducedLabels<Explained<ModeLabel>> labels, bool withMarks)
    {
        IReadOnlyList<string> groups = result.Header.Model.Groups;
        return PlanePanel.Raster(result.Plane, labels, (cell, share) =>
            ModeRegions.Of(cell.Label, groups, share, cell.Reason) is var region && withMarks ? region : region with { Mark = null });
    }

    internal static Figure Of(PlaneResult result, ReducedLabels<Explained<ModeLabel>> labels, bool withMarks, CancellationToken cancellationToken)
    {
        Model model = result.Header.Model;
        return new Figure(result.Scheduler, PlanePanel.Of(result.Plane, model, RasterOf(result, labels, withMarks)))
        {
            Caption = Captions.Of(result.Header, model) + Captions.Filling(result, cancellationToken)
                + Captions.Extinction(labels.Labels.Select(count => count.Label.Label), model.Groups),
        };
    }
}
