using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;

namespace GpuDynamics.Figures;

/// <summary>Draws maps of coexisting modes.</summary>
public static class CoexistenceFigures
{
    /// <summary>How far towards white the ink of a lone attractor's mode is taken.</summary>
    private const double Paleness = 0.72;

    /// <summary>The longest list of modes that is written inside a region, and in a legend.</summary>
    private const int LongestMark = 9, LongestLabel = 28;

    /// <summary>So many lone cycles, and so many sets of modes, have inks of their own. Periodic windows make hundreds of rarer ones.</summary>
    private const int MostInks = 12;

    /// <summary>The map, pale where a cell has one attractor and in strong colours where it has several.</summary>
    /// <param name="map">The map.</param>
    /// <param name="view">What is drawn on it; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Figure ToFigure(this CoexistenceMap map, CoexistenceView? view = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        Model model = map.Model;
        (string Name, string Low, string High)[] starts = [.. map.Settings.Starts.Select(model.ParseStarts)];
        IEnumerable<string> ranges = starts.Select(start => $"{Symbols.Initial(start.Name)} from {Captions.ValueOf(start.Low)} to {Captions.ValueOf(start.High)}");
        return new Figure(map.Result.Scheduler, PlanePanel.Of(map.Plane, model, Painter(map, view?.Numbers ?? true, cancellationToken)(map.Result)))
        {
            Caption = $"{Captions.Of(map.Result.Header, model, sampled: starts.Select(start => start.Name))} {map.Settings.Samples} starts in a cell, with {string.Join(", ", ranges)}."
                + Captions.Extinction(map.Combinations.SelectMany(share => share.Modes.Modes), model.Groups) + " Pale: one attractor.",
        };
    }

    /// <summary>What paints any window of a map, in the same inks. The commonest sets of several modes get the clearest ones.</summary>
    internal static Func<PlaneResult, LabelRaster> Painter(CoexistenceMap map, bool withMarks, CancellationToken cancellationToken)
    {
        Dictionary<string, Ink> inks = map.Combinations.Where(share => share.Modes.Count is null or > 1).Select(share => NameOf(share.Modes))
            .Take(MostInks).Index().ToDictionary(entry => entry.Item, entry => Palette.Category(entry.Index));
        HashSet<ModeLabel> rareCycles =
            [.. map.Combinations.Where(share => share.Modes is { Count: 1, Modes: [{ Mode: Mode.Cycle }] }).Skip(MostInks).Select(share => share.Modes.Modes[0])];

        // Starts that fail are shown only where there is no attractor.
        var stored = ReasonColumn.Explain(CoexistenceMap.Labelling, map.Result.Header);
        var labelling = new Labelling<(int Number, int Remarks, Reason Reason)>([CoexistenceColumns.Count, .. stored.Columns], (tile, cell) =>
        {
            ((int number, int remarks), Reason reason) = stored.LabelAt(tile, cell);
            return tile.Column<ushort>(CoexistenceColumns.Count)[cell] > 0 ? (number, remarks & CoexistenceColumns.TooMany, Reason.None)
                : remarks == 0 ? default : (number, 1 << int.Log2(remarks), reason);
        });
        return window => PlanePanel.Raster(
            window.Plane,
            ReducedLabels.Of(window, labelling, Figure.MostCells, Figure.MostCells, cancellationToken),
            (label, share) => RegionOf(label, share) is var region && withMarks ? region : region with { Mark = null });

        Region RegionOf((int Number, int Remarks, Reason Reason) label, double share)
        {
            CoexistingModes? modes = label.Number == 0 ? null : map.ModesOf(label.Number, label.Remarks);
            if (modes is { Count: 1 } && rareCycles.Contains(modes.Modes[0]))
            {
                return new Region("other cycle", Ink.Of(0xE4EEE0)) { Rank = ModeRegions.Rank(new ModeLabel(Mode.Cycle, ushort.MaxValue, 0)), AlwaysListed = true };
            }

            if (modes is not { Count: null or > 1 })
            {
                ModeLabel shown = modes is { Modes: [var lone] } ? lone : new ModeLabel(modes?.Failures[0] ?? Mode.Missing, 0, 0);
                Region mode = ModeRegions.Of(shown, map.Model.Groups, share, label.Reason);
                return modes is { Count: 1 } ? mode with { Ink = Pale(mode.Ink) } : mode;
            }

            string name = NameOf(modes);
            if (!inks.TryGetValue(name, out Ink ink))
            {
                return new Region("other, multistable", Ink.Black) { Rank = 1L << 49, AlwaysListed = true };
            }

            return new Region(name.Length <= LongestLabel ? name : $"{name[..name.LastIndexOf('+', LongestLabel)]}+…", ink)
            {
                Mark = name.Length <= LongestMark ? name : null,
                Rank = (1L << 48) + label.Number,
                Share = share,
            };
        }
    }

    /// <summary>The modes joined by +, with a repeated one counted once it comes more than three times: 2+2, 1+5×4.</summary>
    internal static string NameOf(CoexistingModes modes) =>
        string.Join('+', modes.Modes.CountBy(label => label).Select(mode => mode.Value > 3 ? $"{mode.Value}×{mode.Key}" : string.Join('+', Enumerable.Repeat(mode.Key, mode.Value))))
        + (modes.Count is null ? " (many)" : "");

    private static Ink Pale(Ink ink) => ink with { Colour = ink.Colour.Towards(Rgb.White, Paleness), Grey = Rgb.Grey(ink.Grey).Towards(Rgb.White, Paleness).R };
}
