using System.Runtime.CompilerServices;

namespace GpuDynamics.Planes;

/// <summary>How the cells of a result get their labels.</summary>
/// <param name="Columns">The columns that a label depends on.</param>
/// <param name="LabelAt">The label of a cell of a tile. It is asked once for each run of cells that agree in those columns.</param>
internal sealed record Labelling<TLabel>(int[] Columns, Func<TileResult, int, TLabel> LabelAt)
    where TLabel : notnull
{
    /// <summary>The labels that occur and their cells: the commonest first, and among equals the one met first in CSV order.</summary>
    public IReadOnlyList<LabelCount<TLabel>> Count(PlaneResult result, CancellationToken cancellationToken)
    {
        var tally = new LabelTally<TLabel>(this);
        result.Scan(Columns, tile => tally.Add(tile, default, null), cancellationToken);
        return tally.Ranked(out _);
    }
}

/// <summary>A label and the exact number of cells that have it.</summary>
internal sealed record LabelCount<TLabel>(TLabel Label, long Cells);

/// <summary>Numbers and counts the labels of tiles, which several threads may add at once.</summary>
internal sealed class LabelTally<TLabel>(Labelling<TLabel> labelling)
    where TLabel : notnull
{
    private readonly Dictionary<TLabel, Entry> entries = [];

    /// <summary>Counts a tile and, given an array of the cells of <paramref name="area"/>, writes its labels' numbers there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TileResult result, Window area, ushort[]? numbers)
    {
        Tile tile = result.Tile;
        Dictionary<TLabel, Entry> seen = [];
        Span<int> runEnds = stackalloc int[labelling.Columns.Length];
        for (int start = 0, end; start < tile.Cells; start = end)
        {
            end = EndOfRun(result, start, runEnds);
            TLabel label = labelling.LabelAt(result, start);
            if (!seen.TryGetValue(label, out Entry? entry))
            {
                long first = ((long)(tile.Row + (start / tile.Width)) << 32) + tile.Column + (start % tile.Width);
                seen[label] = entry = new Entry(label, NumberOf(label)) { First = first };
            }

            entry.Cells += end - start;
            for (int cell = start, length; numbers is not null && cell < end; cell += length)
            {
                (int row, int column) = Math.DivRem(cell, tile.Width);
                length = Math.Min(end - cell, tile.Width - column);
                numbers.AsSpan(area.IndexOf(tile.Column + column, tile.Row + row), length).Fill((ushort)entry.Number);
            }
        }

        Merge(seen.Values);
    }

    /// <summary>The counts in an order that does not depend on the threads, and for each number its place in that order.</summary>
    public IReadOnlyList<LabelCount<TLabel>> Ranked(out int[] ranks)
    {
        List<Entry> ranked = [.. entries.Values];
        ranked.Sort((a, b) => a.Cells != b.Cells ? b.Cells.CompareTo(a.Cells) : a.First.CompareTo(b.First));
        ranks = new int[ranked.Count];
        for (int rank = 0; rank < ranked.Count; rank++)
        {
            ranks[ranked[rank].Number] = rank;
        }

        return ranked.ConvertAll(entry => new LabelCount<TLabel>(entry.Label, entry.Cells));
    }

    private static int Length<T>(T[] values, int start)
        where T : IEquatable<T>
    {
        int length = values.AsSpan(start).IndexOfAnyExcept(values[start]);
        return length < 0 ? values.Length - start : length;
    }

    /// <summary>Where the first of the columns changes. Each column's own run is remembered, so that it is searched once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EndOfRun(TileResult result, int start, Span<int> runEnds)
    {
        int end = result.Tile.Cells;
        for (int i = 0; i < runEnds.Length; i++)
        {
            if (runEnds[i] <= start)
            {
                runEnds[i] = start + result.Columns[labelling.Columns[i]] switch
                {
                    byte[] values => Length(values, start),
                    ushort[] values => Length(values, start),
                    int[] values => Length(values, start),
                    _ => 1,
                };
            }

            end = Math.Min(end, runEnds[i]);
        }

        return end;
    }

    private int NumberOf(TLabel label)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(label, out Entry? entry))
            {
                entries[label] = entry = new Entry(label, entries.Count);
            }

            return entry.Number;
        }
    }

    private void Merge(IEnumerable<Entry> parts)
    {
        lock (entries)
        {
            foreach (Entry part in parts)
            {
                Entry whole = entries[part.Label];
                whole.Cells += part.Cells;
                whole.First = Math.Min(whole.First, part.First);
            }
        }
    }

    private sealed class Entry(TLabel label, int number)
    {
        public TLabel Label => label;

        public int Number => number;

        public long Cells { get; set; }

        /// <summary>The row and column of its first cell, as one number that sorts in CSV order.</summary>
        public long First { get; set; } = long.MaxValue;
    }
}
