namespace GpuDynamics.Figures;

/// <summary>Draws a <see cref="BifurcationDiagram"/>.</summary>
public static class BifurcationFigures
{
    /// <summary>
    /// One panel for each quantity, shaded by the density of the orbits and with any branches, over any exponents that were measured.
    /// </summary>
    /// <param name="diagram">The diagram.</param>
    /// <param name="view">The panels; null for one for each state.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The view does not fit the diagram's model.</exception>
    public static Figure ToFigure(this BifurcationDiagram diagram, BifurcationView? view = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(diagram);
        view = (view ?? new BifurcationView()).For(diagram.Model, diagram.Axis);
        int count = view.Quantities.Count;
        double aspect = count == 1 ? 0.62 : count == 2 ? 0.4 : 0.28;
        PanelAxis x = PanelAxis.Of(diagram.Axis, diagram.Model);

        var plot = new DensityPlot(diagram, view.Quantities, cancellationToken);
        IReadOnlyList<BranchCurve>[] branches = [.. view.Quantities.Select(diagram.BranchesOf)];
        (double Low, double High)[] ranges = [.. view.Limits is { } limits ? Enumerable.Repeat(limits, count) : plot.Ranges().Zip(branches, BranchLines.Widened).Select(Padded)];
        Layer[][] shading = plot.Layers(ranges, view.Rows ?? (int)(aspect * Math.Clamp(diagram.Axis.Size, 1024, 2048)));
        var panels = new List<Panel>();
        foreach ((int q, (double low, double high)) in ranges.Index())
        {
            Layer[] layers = new BranchLines(new Extent(diagram.Axis.Low, diagram.Axis.High, low, high)).Over(shading[q], branches[q], diagram.Sweeps.Count, labelled: q == 0);

            // Noise widens a stable point into a band, which would hide its branch.
            layers = diagram.Map.Map.IsNoisy ? [.. layers.OrderBy(layer => layer is not Raster)] : layers;
            layers = diagram.Bifurcations.Count == 0 ? layers
                : [.. layers, .. BifurcationMarks.Of(diagram, view.Quantities[q], labelled: q == 0)];
            panels.Add(new Panel(x, new PanelAxis(Symbols.Expression(view.Quantities[q]), low, high) { IsFitted = view.Limits is null }, layers) { Aspect = aspect });
        }

        if (diagram.Sweeps.Count > 1)
        {
            panels[0] = panels[0].Under([Key("up", DensityPlot.InkOf(0)), Key("down", DensityPlot.InkOf(1)), Key("both", Ink.Black)]);
        }

        if (diagram.Settings.HasExponents)
        {
            panels.Add(ExponentPanel(diagram, x));
        }

        return new Figure(diagram.Scheduler, [.. panels.Select((panel, i) => i + 1 < panels.Count ? panel with { X = x with { Label = "" } } : panel)]) { Caption = CaptionOf(diagram) };
    }

    private static Line Key(string label, Ink ink) => new([], ink) { Label = label, Width = 1.6 };

    /// <summary>A range with a margin. One of no width, give or take rounding, becomes a tenth of its value each way.</summary>
    private static (double Low, double High) Padded((double Low, double High) range)
    {
        const double Huge = 1e300, Tiny = 1e-200;
        (double low, double high) = range.Low <= range.High ? (Math.Clamp(range.Low, -Huge, Huge), Math.Clamp(range.High, -Huge, Huge)) : (0, 0);
        double size = Math.Max(-low, high), margin = size < Tiny ? 1 : high - low <= 1e-9 * size ? 0.1 * size : 0.03 * (high - low);
        return (low - margin, high + margin);
    }

    private static Panel ExponentPanel(BifurcationDiagram diagram, PanelAxis x)
    {
        // One exponent has the colour of its sweep. Several have their own, and the sweep down is then dashed.
        (int count, bool hasTwo) = (diagram.Sweeps[0].Exponents.Length, diagram.Sweeps.Count > 1);
        Line LookOf(int sweep, int j) => count == 1 ? new([], hasTwo ? DensityPlot.InkOf(sweep) : Ink.Black) { Width = 0.5 }
            : sweep == 0 ? ExponentCurves.LookOf(j, count)
            : ExponentCurves.LookOf(j, count) with { Dash = Dash.Dashed, Label = j == 0 ? "going down" : null };
        Panel panel = ExponentCurves.Of(
            x,
            Symbols.Of(count == 1 ? "lambda1" : "lambda"),
            [.. diagram.Sweeps.SelectMany((sweep, i) => sweep.Exponents.Select((values, j) => (values, LookOf(i, j))))]);
        IEnumerable<Layer> bands =
            diagram.Sweeps[0].Errors.Select((errors, j) => ErrorBand.Of(x, diagram.Sweeps[0].Exponents[j], errors, LookOf(0, j).Ink));
        return panel with { Aspect = count == 1 ? 0.22 : 0.36, Layers = [.. bands, .. panel.Layers] };
    }

    private static string OnNoise(BifurcationDiagram diagram) => !diagram.Map.Map.IsNoisy ? ""
        : (diagram.Settings.Noise.Replicates > 1 ? $" Orbits: the first replicate. Exponents: the mean of all.{ErrorBand.Caption}" : "")
            + (diagram.Settings.Branches is null ? "" : " Branches have the noise at its mean.");

    private static string CaptionOf(BifurcationDiagram diagram)
    {
        BifurcationSettings settings = diagram.Settings;
        string strobed = settings.Strobe && diagram.Map.Map.Forcing > 1 ? $" One step in {diagram.Map.Map.Forcing} is shown." : "";
        if (!settings.Orbits)
        {
            return Captions.Of(diagram.Model, [diagram.Axis.Name], withStart: false) + strobed + OnBranches(diagram);
        }

        string inherited = settings.Inherit == Inheritance.None ? ""
            : $" Each orbit starts where its neighbour ended, going {string.Join(" and ", diagram.Sweeps.Select(sweep => sweep.Name))}.";
        string gaps = diagram.Sweeps.Any(sweep => sweep.Failures > 0) ? " Infeasible and divergent orbits are left out." : "";
        string values = Captions.Of(diagram.Model, [diagram.Axis.Name], drawn: diagram.Map.Map.IsNoisy ? settings.Noise : null);
        return $"{values} {diagram.Axis.Size} cells, {settings.Steps} steps, the first {settings.Skipped} not shown."
            + strobed + inherited + gaps + OnNoise(diagram) + OnBranches(diagram);
    }

    private static string OnBranches(BifurcationDiagram diagram) =>
        (diagram.Branches.FirstIncomplete is int period ? $" From period {period} on, only some cycles are shown." : "")
        + (diagram.Branches.HasGaps ? " Some branches could not be followed, and are missing in whole or in part." : "");
}
