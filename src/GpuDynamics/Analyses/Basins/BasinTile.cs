using System.Runtime.CompilerServices;
using GpuDynamics.Attractors;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>Tells apart the attractors of one tile, without knowing of any other tile.</summary>
internal sealed class BasinTile : ITileWork<OrbitBatch>, IFillableTile
{
    private readonly BasinPlane plane;
    private readonly Tracer tracer;
    private readonly Preview preview;
    private readonly Tile tile;
    private readonly byte[] modes, reasons;
    private readonly ushort[] periods, extinct, drafts, phases;
    private readonly Census?[] lines;
    private readonly int firstLine;

    /// <summary>What orbits have reached, and its number in the draft. That is 0 while no cell of the tile has it.</summary>
    private readonly List<(int Place, OrbitEnd End, int Draft)> reached = [];
    private readonly List<Sighting> sightings = [];
    private readonly Dictionary<(int Place, int Attractor, int Label), int> numbers = [];
    private readonly int[] numberOfCode;
    private bool isOverfull;

    /// <param name="plane">The whole plane.</param>
    /// <param name="tracer">The map on the host.</param>
    /// <param name="preview">What is known beforehand.</param>
    /// <param name="tile">The tile.</param>
    /// <param name="area">Where its orbits may start. In an adaptive run that reaches beyond the tile.</param>
    public BasinTile(BasinPlane plane, Tracer tracer, Preview preview, Tile tile, Window area)
    {
        (this.plane, this.tracer, this.preview, this.tile, isOverfull) = (plane, tracer, preview, tile, preview.IsOverfull);
        (modes, periods, extinct) = (new byte[tile.Cells], new ushort[tile.Cells], new ushort[tile.Cells]);
        (drafts, phases, reasons) = (new ushort[tile.Cells], new ushort[tile.Cells], new byte[tile.Cells]);
        (lines, firstLine) = (new Census?[plane.LineOf(area.Width - 1, area.Height - 1) + 1], plane.LineOf(area.Column, area.Row));
        numberOfCode = new int[preview.Traps?.Catches.Count ?? 0];
    }

    public void Start(OrbitBatch batch, OrbitRun run) => ColumnTile.Locate(plane.Plane, tile, run, batch.Inputs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(OrbitBatch batch, OrbitRun run, CancellationToken cancellationToken)
    {
        ReadOnlySpan<double> codes = batch.Periods.AsSpan(run.Place, run.Count);
        for (int first = 0, end; first < codes.Length; first = end)
        {
            // Orbits that one trap has caught have one label.
            end = first + 1;
            while (codes[first] < 0 && end < codes.Length && codes[end] == codes[first])
            {
                end++;
            }

            (int row, int column) = Math.DivRem(run.First + first, tile.Width);
            Paint(Label(batch, run.Place + first, tile.Column + column, tile.Row + row, cancellationToken), run.First + first, end - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellLabel Label(OrbitBatch batch, int orbit, int column, int row, CancellationToken cancellationToken)
    {
        if (-1 - (int)batch.Periods[orbit] is >= 0 and int code)
        {
            Catch caught = preview.Traps!.Catches[code];
            if (numberOfCode[code] == 0)
            {
                numberOfCode[code] = Identify(caught.End, column, row, out _);
            }

            return new CellLabel(caught.End.Label, Reason.None, numberOfCode[code], caught.Phase);
        }

        cancellationToken.ThrowIfCancellationRequested();
        ModeLabel label = batch.LabelOf(orbit);
        int phase = -1, number = OrbitEnd.IsAttractor(label.Mode) && !isOverfull ? Identify(batch.EndOf(orbit), column, row, out phase) : 0;
        return new CellLabel(label, label.Mode == Mode.Unresolved ? batch.ReasonOf(orbit) : Reason.None, number, phase);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Paint(CellLabel label, int first, int cells)
    {
        int draft = label.Attractor == 0 ? 0 : Sight(label.Attractor, first, cells);
        modes.AsSpan(first, cells).Fill((byte)label.Mode.Mode);
        periods.AsSpan(first, cells).Fill((ushort)label.Mode.Period);
        extinct.AsSpan(first, cells).Fill((ushort)label.Mode.ExtinctGroups);
        drafts.AsSpan(first, cells).Fill((ushort)draft);
        phases.AsSpan(first, cells).Fill((ushort)label.Phase);
        reasons.AsSpan(first, cells).Fill((byte)label.Reason);
    }

    public TileResult Finish() =>
        new(tile, [modes, periods, extinct, drafts, phases, reasons]) { Note = Sighting.Write(isOverfull ? null : sightings) };

    /// <summary>Counts cells for what they have reached, and returns its number in the draft.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Sight(int number, int first, int cells)
    {
        (int place, OrbitEnd end, int draft) = reached[number - 1];
        if (draft == 0)
        {
            (int row, int column) = Math.DivRem(first, tile.Width);
            sightings.Add(new Sighting(place, ((long)(tile.Row + row) * plane.Plane.X.Size) + tile.Column + column, end));
            reached[number - 1] = (place, end, draft = sightings.Count);
        }

        sightings[draft - 1].Cells += cells;
        return draft;
    }

    /// <summary>The place, from 1, of an orbit's attractor in <see cref="reached"/>; 0 once there are too many.</summary>
    private int Identify(OrbitEnd end, int column, int row, out int phase)
    {
        int place, attractor = 0;
        if (preview.Atlas is { } atlas)
        {
            place = atlas.SeriesOf(end);
            phase = end.Label.Mode == Mode.Cycle ? new KnownCycle(tracer, end).Phase : -1;
        }
        else
        {
            place = plane.LineOf(column, row);
            attractor = (lines[place - firstLine] ??= new Census(tracer, plane.Limit)).Identify(end, out phase);
        }

        isOverfull |= attractor < 0 || reached.Count == BasinColumns.MostNumbers;
        if (isOverfull)
        {
            return 0;
        }

        int label = (end.Label.ExtinctGroups << 16) | (end.Label.Period << 3) | (int)end.Label.Mode;
        if (!numbers.TryGetValue((place, attractor, label), out int number))
        {
            reached.Add((place, end.Copy(), 0));
            numbers[(place, attractor, label)] = number = reached.Count;
        }

        return number;
    }
}
