using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Devices;

/// <summary>Short forms for tests that drive a batch.</summary>
internal static class KernelRun
{
    /// <summary>Runs a kernel once. The inputs are the first columns, and every column comes back.</summary>
    public static double[][] Once(IDevice device, CellLayout layout, Kernel kernel, double[][] inputs, double[]? arguments = null, double[]? table = null)
    {
        int cells = inputs[0].Length;
        int[] columns = [.. Enumerable.Range(0, layout.Columns)];
        using ICellBatch batch = device.CreateBatch(layout, cells);
        if (table is not null)
        {
            batch.SetTable(table);
        }

        batch.Begin(cells, columns);
        for (int i = 0; i < inputs.Length; i++)
        {
            batch.Write(i, inputs[i]);
        }

        batch.Run(kernel, arguments, steps: 1, CancellationToken.None);
        return Array.ConvertAll(columns, column => batch.Column(column, cells));
    }

    public static double[] Column(this ICellBatch batch, int column, int cells)
    {
        double[] values = new double[cells];
        batch.Read(column, values);
        return values;
    }

    public static double[] Numbers(int count, Func<int, double> number) => [.. Enumerable.Range(0, count).Select(number)];
}
