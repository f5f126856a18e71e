using GpuDynamics.Analyses.Bifurcation;

namespace GpuDynamics.Figures;

/// <summary>Shades each column of a bifurcation diagram by the share of its orbit's steps that falls into each row.</summary>
internal sealed class DensityPlot(BifurcationDiagram diagram, IReadOnlyList<string> quantities, CancellationToken cancellationToken)
{
    /// <summary>The most steps of one orbit that are counted.</summary>
    private const int MostSamples = 8192;

    /// <summary>Two sweeps count as on one attractor in a column when their histograms of so many bins mostly overlap.</summary>
    private const int CoarseBins = 48;

    private readonly SweepSampler sampler = new(diagram, quantities);
    private readonly int width = Math.Min(diagram.Axis.Size, Figure.MostCells);

    /// <summary>The ink of a sweep where it differs from the other. What they share is black.</summary>
    public static Ink InkOf(int sweep) => sweep == 0 ? new Ink(Rgb.Of(0x0072B2), 0x00) : new Ink(Rgb.Of(0xD55E00), 0x80);

    /// <summary>The least and greatest finite value of each quantity; +∞ and −∞ for one that has none.</summary>
    public (double Low, double High)[] Ranges()
    {
        (double Low, double High)[] ranges = [.. quantities.Select(_ => (double.PositiveInfinity, double.NegativeInfinity))];
        EachColumn((column, values) => EachOrbit(column, values, _ =>
        {
            for (int q = 0; q < values.Length; q++)
            {
                (double low, double high) = ranges[q];
                foreach (double value in values[q])
                {
                    (low, high) = double.IsFinite(value) ? (Math.Min(low, value), Math.Max(high, value)) : (low, high);
                }

                lock (ranges)
                {
                    ranges[q] = (Math.Min(ranges[q].Low, low), Math.Max(ranges[q].High, high));
                }
            }
        }));
        return ranges;
    }

    /// <summary>The rasters of each quantity, over its range.</summary>
    public Layer[][] Layers((double Low, double High)[] ranges, int rows)
    {
        int sweeps = diagram.Sweeps.Count;
        Ink[] inks = sweeps switch { 0 => [], 1 => [Ink.Black], _ => [InkOf(0), InkOf(1), Ink.Black] };
        float[][][] shades = [.. quantities.Select(_ => Array.ConvertAll(inks, _ => Blank(width * rows)))];
        bool[] filled = new bool[width];
        EachColumn((column, values) =>
        {
            int[][][] counts = [.. quantities.Select(_ => diagram.Sweeps.Select(_ => new int[rows]).ToArray())];
            int[] samples = new int[sweeps];
            EachOrbit(column, values, sweep =>
            {
                samples[sweep] += values[0].Length;
                for (int q = 0; q < values.Length; q++)
                {
                    Count(values[q], ranges[q], counts[q][sweep]);
                }
            });
            filled[column] = samples.Sum() > 0;
            for (int q = 0; q < counts.Length; q++)
            {
                if (sweeps == 2 && Agree(counts[q][0], counts[q][1]))
                {
                    Shade([.. counts[q][0].Zip(counts[q][1], (up, down) => up + down)], samples.Sum(), shades[q][2], column);
                    continue;
                }

                for (int sweep = 0; sweep < sweeps; sweep++)
                {
                    Shade(counts[q][sweep], samples[sweep], shades[q][sweep], column);
                }
            }
        });
        foreach (float[] raster in shades.SelectMany(panel => panel))
        {
            Widen(raster, filled);
        }

        return [.. shades.Select((panel, q) => panel.Select(Layer (values, i) => new ValueRaster(
            new Extent(diagram.Axis.Low, diagram.Axis.High, ranges[q].Low, ranges[q].High), width, rows, values, ColourScale.Density(inks[i]))
        { IsShading = true }).ToArray())];
    }

    private static float[] Blank(int cells)
    {
        float[] values = new float[cells];
        Array.Fill(values, float.NaN);
        return values;
    }

    private static void Count(double[] values, (double Low, double High) range, int[] counts)
    {
        double scale = counts.Length / (range.High - range.Low);
        foreach (double value in values)
        {
            if (value >= range.Low && value <= range.High)
            {
                counts[Math.Min(counts.Length - 1, (int)((value - range.Low) * scale))]++;
            }
        }
    }

    private static bool Agree(int[] up, int[] down)
    {
        long apart = 0, all = 0;
        int bin = Math.Max(1, up.Length / CoarseBins);
        foreach ((int[] a, int[] b) in up.Chunk(bin).Zip(down.Chunk(bin)))
        {
            (apart, all) = (apart + Math.Abs(a.Sum() - b.Sum()), all + a.Sum() + b.Sum());
        }

        return 3 * apart <= all;
    }

    /// <summary>
    /// An orbit spread evenly over the panel is light grey, and one of up to a few dozen points full black. Such points
    /// also darken the rows beside them, since a line of one pixel would vanish in print.
    /// </summary>
    private void Shade(int[] counts, int samples, float[] shades, int column)
    {
        const double HalfDark = 2, Sharp = 12;
        int rows = counts.Length;
        double Density(int row) => (uint)row < rows ? (double)counts[row] * rows / samples : 0;
        for (int row = 0; row < rows; row++)
        {
            double density = Density(row) + (0.25 * Math.Max(0, Math.Max(Density(row - 1), Density(row + 1)) - Sharp));
            shades[(row * width) + column] = density > 0 ? (float)(1 - double.Exp2(-density / HalfDark)) : float.NaN;
        }
    }

    /// <summary>Where columns are hairlines, a black point also darkens the cells to its left and right, or a steep branch would fade. Columns of failed orbits stay empty.</summary>
    private void Widen(float[] shades, bool[] filled)
    {
        const int Hairlines = 512;
        const float Black = 0.98f;
        for (int start = 0; width >= Hairlines && start < shades.Length; start += width)
        {
            Span<float> row = shades.AsSpan(start, width);
            bool afterBlack = false;
            for (int x = 0; x < width; x++)
            {
                bool black = row[x] >= Black;
                row[x] = filled[x] && (afterBlack || (x + 1 < width && row[x + 1] >= Black)) ? 1 : row[x];
                afterBlack = black;
            }
        }
    }

    private void EachColumn(Action<int, double[][]> visit) => diagram.Scheduler.For(width, () =>
    {
        double[][] values = sampler.Allocate(MostSamples);
        return column => visit(column, values);
    }, cancellationToken);

    /// <summary>Reads each orbit of a column into <paramref name="values"/>, and gives <paramref name="visit"/> the number of its sweep.</summary>
    private void EachOrbit(int column, double[][] values, Action<int> visit)
    {
        long cells = diagram.Axis.Size;
        foreach ((int index, Sweep sweep) in diagram.Sweeps.Index())
        {
            for (int cell = (int)(column * cells / width); cell < (column + 1) * cells / width; cell++)
            {
                if (sampler.Read(sweep, cell, values, cancellationToken))
                {
                    visit(index);
                }
            }
        }
    }
}
