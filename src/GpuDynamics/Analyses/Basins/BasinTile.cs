using System.Runtime.CompilerServices;
using GpuDynamics.Attractors;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>Tells apart the attractors of one tile, without knowing of any other tile.</summary>
internal sealed class BasinTile : ITileWork<OrbitBatch>
{
    private readonly BasinPlane plane;
    private readonly Tracer tracer;
    private readonly Preview preview;
    private readonly Tile tile;
    private readonly byte[] modes, reasons;
    private readonly ushort[] periods, extinct, drafts, phases;
    private readonly Census?[] lines;
    private readonly List<Sighting> sightings = [];
    private readonly Dictionary<(int Place, int Attractor, int Label), int> numbers = [];
    private readonly int[] draftOfCode;
    private bool isOverfull;

    public BasinTile(BasinPlane plane, Tracer tracer, Preview preview, Tile tile)
    {
        (this.plane, this.tracer, this.preview, this.tile, isOverfull) = (plane, tracer, preview, tile, preview.IsOverfull);
        (modes, periods, extinct) = (new byte[tile.Cells], new ushort[tile.Cells], new ushort[tile.Cells]);
        (drafts, phases, reasons) = (new ushort[tile.Cells], new ushort[tile.Cells], new byte[tile.Cells]);
        lines = new Census?[plane.LineOf(tile.Width - 1, tile.Height - 1) + 1];
        draftOfCode = new int[preview.Traps?.Catches.Count ?? 0];
    }

    public void Start(OrbitBatch batch, OrbitRun run) => ColumnTile.Locate(plane.Plane, tile, run, batch.Inputs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(OrbitBatch batch, OrbitRun run, CancellationToken cancellationToken)
    {
        ReadOnlySpan<double> codes = batch.Periods.AsSpan(run.Place, run.Count);
        for (int first = 0, end; first < codes.Length; first = end)
        {
            end = first + 1;
            if (codes[first] >= 0)
            {
                cancellationToken.ThrowIfCancellationRequested();
                CountSettled(batch, run.Place + first, run.First + first);
                continue;
            }

            while (end < codes.Length && codes[end] == codes[first])
            {
                end++;
            }

            CountCaught(-1 - (int)codes[first], run.First + first, end - first);
        }
    }

    public TileResult Finish() =>
        new(tile, [modes, periods, extinct, drafts, phases, reasons]) { Note = Sighting.Write(isOverfull ? null : sightings) };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountCaught(int code, int cell, int cells)
    {
        (OrbitEnd end, int phase) = preview.Traps!.Catches[code];
        if (draftOfCode[code] == 0)
        {
            draftOfCode[code] = Identify(end, cell, out _);
        }

        Label(cell, cells, end.Label, draftOfCode[code], phase);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountSettled(OrbitBatch batch, int orbit, int cell)
    {
        ModeLabel label = batch.LabelOf(orbit);
        int phase = -1, draft = OrbitEnd.IsAttractor(label.Mode) && !isOverfull ? Identify(batch.EndOf(orbit), cell, out phase) : 0;
        Label(cell, 1, label, draft, phase);
        if (label.Mode == Mode.Unresolved)
        {
            reasons[cell] = (byte)batch.ReasonOf(orbit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Label(int first, int cells, ModeLabel label, int draft, int phase)
    {
        for (int cell = first; cell < first + cells; cell++)
        {
            (modes[cell], periods[cell], extinct[cell]) = ((byte)label.Mode, (ushort)label.Period, (ushort)label.ExtinctGroups);
            (drafts[cell], phases[cell]) = ((ushort)draft, (ushort)phase);
        }

        if (draft > 0)
        {
            sightings[draft - 1].Cells += cells;
        }
    }

    /// <summary>The number of an orbit's sighting; 0 once there are too many.</summary>
    private int Identify(OrbitEnd end, int cell, out int phase)
    {
        (int row, int column) = Math.DivRem(cell, tile.Width);
        int place, attractor = 0;
        if (preview.Atlas is { } atlas)
        {
            place = atlas.SeriesOf(end);
            phase = end.Label.Mode == Mode.Cycle ? new KnownCycle(tracer, end).Phase : -1;
        }
        else
        {
            place = plane.LineOf(tile.Column + column, tile.Row + row);
            attractor = (lines[plane.LineOf(column, row)] ??= new Census(tracer, plane.Limit)).Identify(end, out phase);
        }

        isOverfull |= attractor < 0 || sightings.Count == BasinColumns.MostNumbers;
        if (isOverfull)
        {
            return 0;
        }

        int label = (end.Label.ExtinctGroups << 16) | (end.Label.Period << 3) | (int)end.Label.Mode;
        if (!numbers.TryGetValue((place, attractor, label), out int number))
        {
            sightings.Add(new Sighting(place, ((long)(tile.Row + row) * plane.Plane.X.Size) + tile.Column + column, end.Copy()));
            numbers[(place, attractor, label)] = number = sightings.Count;
        }

        return number;
    }
}
