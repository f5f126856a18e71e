using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Functions;

internal static class LaneRunner
{
    /// <summary>Computes a function of lanes in a kernel, one cell for each row of arguments, and gives the rows of results.</summary>
    public static double[][] Run(NumberFormat format, IReadOnlyList<double[]> rows, Func<Lane[], IReadOnlyList<Lane>> function)
    {
        var layout = new CellLayout(format);
        Variable arguments = layout.Add(rows[0].Length);
        var kernel = new KernelBuilder("Function", format);
        IReadOnlyList<Lane> values = function(kernel.Read(arguments));
        Variable results = layout.Add(values.Count);
        kernel.Write(results, values);

        using var device = new CpuDevice();
        using ICellBatch batch = device.CreateBatch(layout, rows.Count);
        batch.Begin(rows.Count, results.Columns);
        for (int i = 0; i < arguments.Length; i++)
        {
            batch.Write(arguments.Columns[i], [.. rows.Select(row => row[i])]);
        }

        batch.Run(kernel.Build(), [], 1, CancellationToken.None);
        double[][] columns = [.. results.Columns.Select(column =>
        {
            double[] cells = new double[rows.Count];
            batch.Read(column, cells);
            return cells;
        })];
        return [.. Enumerable.Range(0, rows.Count).Select(cell => columns.Select(column => column[cell]).ToArray())];
    }

    /// <summary>Equal bit for bit, but for the payload of a NaN.</summary>
    public static bool Same(double a, double b) =>
        double.IsNaN(a) ? double.IsNaN(b) : BitConverter.DoubleToInt64Bits(a) == BitConverter.DoubleToInt64Bits(b);
}
