using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Kernels;

public class KernelBuilderTests
{
    private readonly CellLayout layout = new(NumberFormat.Binary64);

    [Fact]
    public void Work_that_does_not_change_leaves_the_loop_and_equal_work_is_done_once()
    {
        Variable a = layout.Add(), x = layout.Add();
        var k = new KernelBuilder("Hoisting", layout.Format);
        Lane parameter = k[a];
        k.Repeat(10, _ => k[x] = (k[x] * Lane.Sqrt(parameter)) + (k[x] * Lane.Sqrt(parameter)));
        Kernel kernel = k.Build();

        var loop = (Segment)kernel.Body.OfType<Loop>().Single().Body.Single();
        Assert.Single(kernel.Instructions, instruction => instruction.Op == Op.Sqrt);
        Assert.Equal([Op.Load, Op.Load, Op.Multiply, Op.Add, Op.Store], loop.Code.Select(instruction => instruction.Op));
    }

    [Fact]
    public void A_swap_reads_both_old_values()
    {
        Variable x = layout.Add(), y = layout.Add();
        var k = new KernelBuilder("Swap", layout.Format);
        k[y] = -k[x];
        k.Repeat(1, _ => (k[x], k[y]) = (k[y], k[x]));

        Assert.Equal([-1, -2, -3], Run(k, x, [1, 2, 3], x));
        Assert.Equal([1, 2, 3], Run(k, x, [1, 2, 3], y));
    }

    [Fact]
    public void Cells_leave_a_loop_one_by_one()
    {
        Variable x = layout.Add(), steps = layout.Add();
        var k = new KernelBuilder("Collatz", layout.Format);
        k[steps] = 0;
        Variable going = k.Flag(k[x] > 1);
        k.While(going, 1000, _ =>
        {
            Lane half = k[x] * 0.5;
            Mask even = Lane.Equal(Lane.Floor(half), half);
            k.If(even, () => k[x] = half);
            k.If(!even, () => k[x] = (3 * k[x]) + 1);
            k[steps] += 1;
            k.Set(going, k[x] > 1);
        });

        // The Collatz stopping times, OEIS A006577.
        Assert.Equal([0, 1, 7, 16, 19, 111], Run(k, x, [1, 2, 3, 7, 9, 27], steps));
    }

    [Fact]
    public void A_segment_too_long_for_one_method_keeps_its_values()
    {
        Variable x = layout.Add(), sum = layout.Add();
        var k = new KernelBuilder("Long", layout.Format);
        Lane[] terms = [.. Enumerable.Range(2, 2000).Select(i => k[x] * i)];
        k[sum] = terms.Aggregate((a, b) => a + b) + terms.Reverse().Aggregate((a, b) => a + b);

        Assert.Equal([2000.0 * 2003, 3 * 2000.0 * 2003], Run(k, x, [1, 3], sum));
    }

    [Fact]
    public void A_read_sees_a_write_through_a_varying_index()
    {
        Variable x = layout.Add(), result = layout.Add();
        var k = new KernelBuilder("Fibonacci", layout.Format);
        var sequence = new Variable(12);
        k.Write(sequence, [k[x], k[x]]);
        k.For(0, 10, i =>
        {
            k[sequence, i + 2] = k[sequence, i] + k[sequence, i + 1];
            k[result] = k[sequence, 11];
        });

        Assert.Equal([144, 288], Run(k, x, [1, 2], result));
    }

    private double[] Run(KernelBuilder builder, Variable input, double[] values, Variable output)
    {
        using var device = new CpuDevice();
        using ICellBatch batch = device.CreateBatch(layout, values.Length);
        batch.Begin(values.Length, output.Columns);
        batch.Write(input.Columns[0], values);
        batch.Run(builder.Build(), [], 1, CancellationToken.None);
        double[] results = new double[values.Length];
        batch.Read(output.Columns[0], results);
        return results;
    }
}
