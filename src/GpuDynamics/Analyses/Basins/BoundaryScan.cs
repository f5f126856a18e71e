using System.Numerics;
using System.Runtime.CompilerServices;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>Takes the <see cref="BasinMeasures"/> of a result of any size, a patch at a time.</summary>
internal sealed class BoundaryScan
{
    private const int PatchSide = 1000, FarthestShift = 64;

    private readonly PlaneResult result;
    private readonly int box, boxRows, side, width, height;
    private readonly int[] columns, shifts;
    private readonly WadaScan wada;

    private BoundaryScan(PlaneResult result, int box, bool byPhase, IEnumerable<BasinCell> basins)
    {
        wada = new WadaScan(basins.Select(cell =>
            LabelOf((int)cell.Label.Mode, cell.Attractor ?? BasinColumns.NoAttractor, byPhase ? cell.Phase ?? BasinColumns.NoPhase : 0))
                .Distinct());
        (this.result, this.box, side) = (result, box, Math.Max(1, PatchSide / box) * box);
        (width, height) = (result.Window.Width, result.Window.Height);
        boxRows = result.Header.Plane.IsLine ? 1 : box;
        columns = byPhase ? [ModeColumns.Mode, BasinColumns.Attractor, BasinColumns.Phase] : [ModeColumns.Mode, BasinColumns.Attractor];

        // Shifts stay far below the size of the plane, where the share of uncertain starts levels off.
        int longest = Math.Max(width, height), farthest = Math.Clamp(longest / 32, Math.Min(16, longest / 8), FarthestShift);
        shifts = [.. Enumerable.Range(0, int.Log2(FarthestShift) + 1).Select(power => 1 << power).Where(shift => shift <= farthest)];
    }

    /// <summary>Every attractor is a label, or each of its phases is; and so is each mode of the cells that reach none.</summary>
    /// <remarks>The Wada share heeds only the labels of <paramref name="basins"/>.</remarks>
    public static BasinMeasures Measure(
        PlaneResult result, int box, bool byPhase, IEnumerable<BasinCell> basins, CancellationToken cancellationToken) =>
        new BoundaryScan(result, box, byPhase, basins).Measure(cancellationToken);

    private static int LabelOf(int mode, int attractor, int phase) =>
        attractor == BasinColumns.NoAttractor ? mode : (attractor << 16) | phase;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Differences(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        Vector<int> equal = Vector<int>.Zero;
        int i = 0;
        for (; i + Vector<int>.Count <= a.Length; i += Vector<int>.Count)
        {
            equal += Vector.Equals(new Vector<int>(a[i..]), new Vector<int>(b[i..]));
        }

        int count = i + Vector.Sum(equal);
        for (; i < a.Length; i++)
        {
            count += a[i] == b[i] ? 0 : 1;
        }

        return count;
    }

    /// <summary>The least-squares slope; NaN for fewer than two points, or if one is not finite.</summary>
    private static double Slope((double X, double Y)[] points)
    {
        double mean = points.Sum(point => point.X) / points.Length;
        return points.Sum(point => (point.X - mean) * point.Y) / points.Sum(point => (point.X - mean) * (point.X - mean));
    }

    private BasinMeasures Measure(CancellationToken cancellationToken)
    {
        int across = (width + side - 1) / side;
        var sums = new Sums[across * ((height + side - 1) / side)];
        result.Scheduler.For(sums.Length, () =>
        {
            int[] labels = new int[Math.Min(width, side + FarthestShift) * Math.Min(height, side + FarthestShift)];
            return index => sums[index] = Scan(index % across * side, index / across * side, labels);
        }, cancellationToken);

        double entropy = sums.Sum(sum => sum.Entropy);
        double slope = Slope([.. shifts.Select((shift, i) => (Math.Log(shift), Math.Log(sums.Sum(sum => sum.Differences[i]) / Pairs(shift))))]);
        (long boxes, long mixed) = ((long)(width / box) * (height / boxRows), sums.Sum(sum => sum.MixedBoxes));
        return new BasinMeasures(box, entropy / boxes, entropy / mixed, double.IsFinite(slope) ? slope : double.NaN)
        {
            Wada = (double)sums.Sum(sum => sum.WadaCells) / sums.Sum(sum => sum.BoundaryCells),
        };

        double Pairs(int shift) => ((double)Math.Max(0, width - shift) * height) + ((double)Math.Max(0, height - shift) * width);
    }

    /// <summary>The boxes of a patch, and the pairs of cells whose first lies in it.</summary>
    private Sums Scan(int column, int row, int[] labels)
    {
        Window area = new Window(column, row, side + FarthestShift, side + FarthestShift).Intersect(new Window(0, 0, width, height));
        foreach (TileResult tile in result.ReadTiles(area, columns))
        {
            Fill(tile, area, labels);
        }

        (int across, int down) = (Math.Min(side, area.Width), Math.Min(side, area.Height));
        long[] differences = new long[shifts.Length];
        for (int y = 0; y < down; y++)
        {
            Span<int> line = labels.AsSpan(y * area.Width);
            for (int i = 0; i < shifts.Length; i++)
            {
                int shift = shifts[i], pairs = Math.Min(across, area.Width - shift);
                differences[i] += pairs > 0 ? Differences(line[..pairs], line[shift..]) : 0;
                differences[i] += y + shift < area.Height ? Differences(line[..across], line[(shift * area.Width)..]) : 0;
            }
        }

        (double entropy, long mixed) = Boxes(labels, area.Width, across, down);

        // The area has a margin above and to the right alone, so the patches of this count lie that much further on.
        (int left, int bottom) = (column == 0 ? 0 : column + WadaScan.Reach, row == 0 ? 0 : row + WadaScan.Reach);
        Window counted =
            new Window(left, bottom, column + side + WadaScan.Reach - left, row + side + WadaScan.Reach - bottom).Intersect(area);
        (long boundary, long shared) = wada.IsDefined ? wada.Count(labels, area, counted) : (0, 0);
        return new Sums(entropy, mixed, differences, boundary, shared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(TileResult part, Window area, int[] labels)
    {
        byte[] modes = part.Column<byte>(ModeColumns.Mode);
        ushort[] attractors = part.Column<ushort>(BasinColumns.Attractor);
        ushort[]? phases = columns.Length > 2 ? part.Column<ushort>(BasinColumns.Phase) : null;
        Tile tile = part.Tile;
        for (int y = 0, cell = 0; y < tile.Height; y++)
        {
            Span<int> line = labels.AsSpan(area.IndexOf(tile.Column, tile.Row + y), tile.Width);
            for (int x = 0; x < line.Length; x++, cell++)
            {
                line[x] = LabelOf(modes[cell], attractors[cell], phases is null ? 0 : phases[cell]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Entropy, long Mixed) Boxes(int[] labels, int stride, int across, int down)
    {
        int[] inBox = new int[box * boxRows];
        (double entropy, long mixed) = (0, 0);
        for (int y = 0; y + boxRows <= down; y += boxRows)
        {
            for (int corner = y * stride; corner + box <= (y * stride) + across; corner += box)
            {
                int first = labels[corner], others = 0;
                for (int line = 0; line < boxRows; line++)
                {
                    foreach (int label in labels.AsSpan(corner + (line * stride), box))
                    {
                        if (label != first)
                        {
                            inBox[others++] = label;
                        }
                    }
                }

                (entropy, mixed) = others == 0 ? (entropy, mixed) : (entropy + EntropyOf(inBox.AsSpan(0, others)), mixed + 1);
            }
        }

        return (entropy, mixed);
    }

    /// <summary>The entropy of a box, given the labels that differ from that of its first cell.</summary>
    private double EntropyOf(Span<int> others)
    {
        double cells = box * boxRows, entropy = Term(cells - others.Length);
        if (others.ContainsAnyExcept(others[0]))
        {
            others.Sort();
        }

        while (others.IndexOfAnyExcept(others[0]) is > 0 and int count)
        {
            entropy += Term(count);
            others = others[count..];
        }

        return entropy + Term(others.Length);

        double Term(double count) => -count / cells * Math.Log(count / cells);
    }

    private sealed record Sums(double Entropy, long MixedBoxes, long[] Differences, long BoundaryCells, long WadaCells);
}
