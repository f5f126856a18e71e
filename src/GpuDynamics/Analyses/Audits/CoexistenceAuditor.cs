using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Devices;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>
/// A cell of coexisting modes has changed if the modes of its attractors have, or their number. How its other starts fail
/// counts only where there is no attractor, as in the figure.
/// </summary>
internal sealed class CoexistenceAuditor(CoexistenceMap map) : Auditor(map.Result)
{
    public override double Cost => map.Settings.Samples;

    public override Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, CancellationToken cancellationToken)
    {
        (string, string, string)[] starts = [.. map.Settings.Starts.Select(map.Model.ParseStarts)];
        var analysis = new CoexistenceAnalysis(map.Model, Header.Plane, starts, map.Settings.Samples, Settings, bench, Nudged);
        Window window = Result.Window;
        Tile[] tiles = [.. cells.Select((cell, i) => new Tile(i, window.Column + cell.Column, window.Row + cell.Row, 1, 1))];
        using ITileWorker worker = analysis.CreateWorker(device, cells.Length);
        IEnumerable<CoexistingModes> repeats = worker.Compute(tiles, cancellationToken).Select(tile =>
            CoexistingModes.Of(Combination.Read(JsonNode.Parse(tile.Note))[0], tile.Column<byte>(CoexistenceColumns.Remarks)[0]));
        IEnumerable<CoexistingModes> stored = Stored(cells, CoexistenceMap.Labelling.Columns, CoexistenceMap.Labelling.LabelAt)
            .Select(cell => map.ModesOf(cell.Number, cell.Remarks));
        return [.. stored.Zip(repeats, (before, after) =>
            before.Modes.SequenceEqual(after.Modes) && NameOf(before) == NameOf(after) ? null : new Difference(NameOf(before), NameOf(after)))];
    }

    private static string NameOf(CoexistingModes modes) => modes.Count switch
    {
        0 => string.Join('+', modes.Failures.Select(mode => new ModeLabel(mode, 0, 0))),
        null => $"{modes} (many)",
        _ => $"{modes}",
    };
}
