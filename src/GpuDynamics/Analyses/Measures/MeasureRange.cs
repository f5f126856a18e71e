using System.Runtime.CompilerServices;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Measures;

/// <summary>A value and the cell that has it.</summary>
internal readonly record struct Extreme(double Value, int Column, int Row)
{
    public static Extreme None => new(double.NaN, 0, 0);

    /// <summary>The one with the greater value times <paramref name="sign"/>, and among equals the earlier in CSV order.</summary>
    public Extreme Or(Extreme other, int sign) =>
        double.IsNaN(Value) || sign * other.Value > sign * Value
            || (other.Value == Value && (other.Row, other.Column).CompareTo((Row, Column)) < 0)
            ? other
            : this;
}

/// <summary>The extremes of one measure over a chart.</summary>
/// <param name="Least">The least value.</param>
/// <param name="Greatest">The greatest.</param>
/// <param name="Cells">The cells that have a value.</param>
/// <param name="Ties">The cells that have the greatest.</param>
/// <param name="LargestError">The largest standard error; NaN without any.</param>
internal sealed record MeasureRange(Extreme Least, Extreme Greatest, long Cells, long Ties, double LargestError)
{
    /// <summary>The range of each measure, and the orbits that failed.</summary>
    public static (MeasureRange[] Ranges, long Failed) Of(MeasureChart chart, CancellationToken cancellationToken)
    {
        MeasureRange[] totals = Array.ConvertAll(chart.Measures, _ => new MeasureRange(Extreme.None, Extreme.None, 0, 0, double.NaN));
        long failed = 0;
        chart.Result.Scan(chart.Result.Header.AllColumns, tile =>
        {
            Interlocked.Add(ref failed, Failures(tile.Column<int>(chart.FailedColumn)));
            for (int i = 0; i < totals.Length; i++)
            {
                MeasureRange more = Of(tile.Tile, tile.Column<double>(i), chart.HasErrors ? tile.Column<double>(totals.Length + i) : []);
                lock (totals)
                {
                    totals[i] = totals[i].Plus(more);
                }
            }
        }, cancellationToken);
        return (totals, failed);
    }

    /// <summary>The sum of a column of failed orbits, in which a cell that was not computed holds −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Failures(int[] counts)
    {
        long sum = 0;
        foreach (int count in counts)
        {
            sum += Math.Max(0, count);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static MeasureRange Of(Tile tile, double[] values, double[] errors)
    {
        (int least, int greatest, int cells, int ties) = (-1, -1, 0, 0);
        for (int cell = 0; cell < values.Length; cell++)
        {
            double value = values[cell];
            if (!double.IsNaN(value))
            {
                least = cells == 0 || value < values[least] ? cell : least;
                (greatest, ties) = cells == 0 || value > values[greatest]
                    ? (cell, 1) : (greatest, ties + (value == values[greatest] ? 1 : 0));
                cells++;
            }
        }

        Extreme At(int cell) =>
            cell < 0 ? Extreme.None : new(values[cell], tile.Column + (cell % tile.Width), tile.Row + (cell / tile.Width));
        return new MeasureRange(At(least), At(greatest), cells, ties, errors.Aggregate(double.NaN, double.MaxNumber));
    }

    private MeasureRange Plus(MeasureRange other)
    {
        Extreme greatest = Greatest.Or(other.Greatest, 1);
        long ties = (Greatest.Value == greatest.Value ? Ties : 0) + (other.Greatest.Value == greatest.Value ? other.Ties : 0);
        return new(Least.Or(other.Least, -1), greatest, Cells + other.Cells, ties, double.MaxNumber(LargestError, other.LargestError));
    }
}
