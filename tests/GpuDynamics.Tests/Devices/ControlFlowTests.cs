using GpuDynamics.Kernels;
using static GpuDynamics.Tests.Devices.KernelRun;

namespace GpuDynamics.Tests.Devices;

/// <summary>Loops, flags, indexed variables and tables on every device. All values are small whole numbers, and so exact.</summary>
public class ControlFlowTests
{
    public static TheoryData<string, Precision> Devices => TestDevices.InBothPrecisions;

    [SkippableTheory]
    [MemberData(nameof(Devices))]
    public void Each_cell_leaves_a_loop_at_its_own_round(string device, Precision precision)
    {
        var layout = new CellLayout(precision.Format());
        Variable number = layout.Add(), untouched = layout.Add(), rounds = layout.Add(), odd = layout.Add();
        var k = new KernelBuilder("collatz", layout.Format, arguments: 1);
        (k[rounds], k[odd]) = (0, 0);
        Variable going = k.Flag(k[number] > 1);
        k.While(going, Count.OfUniform(0), round =>
        {
            Lane half = k[number] * 0.5;
            k[number] = half;
            k.If(Lane.Floor(half) < half, () => (k[number], k[odd]) = ((6 * half) + 1, k[odd] + 1));
            k[rounds] = k.ToLane(round + 1);
            k.Set(going, k[number] > 1);
        });
        k.While(k.Flag(false), 5, _ => k[untouched] = -1);
        k.Repeat(Count.OfUniform(0) + -40, _ => k[untouched] = -2);

        double[][] columns = Once(TestDevices.Get(device, precision), layout, k.Build(), [Numbers(203, i => i), Numbers(203, i => 7 * i)], [40]);

        (int End, int Rounds, int Odd)[] expected = [.. Enumerable.Range(0, 203).Select(start => Collatz(start, 40))];
        Assert.Equal(expected.Select(cell => (double)cell.End), columns[0]);
        Assert.Equal(Numbers(203, i => 7 * i), columns[1]);
        Assert.Equal(expected.Select(cell => (double)cell.Rounds), columns[2]);
        Assert.Equal(expected.Select(cell => (double)cell.Odd), columns[3]);
    }

    [SkippableTheory]
    [MemberData(nameof(Devices))]
    public void Variables_that_trade_values_leave_one_loop_and_enter_the_next_intact(string device, Precision precision)
    {
        var layout = new CellLayout(precision.Format());
        Variable ring = layout.Add(3), pair = layout.Add(2);
        var k = new KernelBuilder("trade", layout.Format, arguments: 1);
        k.Write(pair, [0, k[ring, 0]]);
        for (int loop = 0; loop < 2; loop++)
        {
            k.Repeat(Count.OfUniform(0), _ =>
            {
                k.Write(ring, [k[ring, 1], k[ring, 2], k[ring, 0]]);
                k.Write(pair, [k[pair, 1], k[pair, 0] + k[pair, 1]]);
            });
        }

        double[][] inputs = [Numbers(37, i => i), Numbers(37, i => 100 + i), Numbers(37, i => 200 + i)];
        double[][] columns = Once(TestDevices.Get(device, precision), layout, k.Build(), inputs, [5]);

        // Ten rounds turn the ring by one place, and give the tenth and eleventh Fibonacci numbers.
        Assert.Equal([inputs[1], inputs[2], inputs[0], Numbers(37, i => 55 * i), Numbers(37, i => 89 * i)], columns);
    }

    [SkippableTheory]
    [MemberData(nameof(Devices))]
    public void Counters_index_a_kernels_own_matrix_and_the_cells_columns(string device, Precision precision)
    {
        const int N = 9;
        var layout = new CellLayout(precision.Format());
        Variable seed = layout.Add(), sums = layout.Add(N), corner = layout.Add();
        var matrix = new Variable(N * N);
        var k = new KernelBuilder("matrix", layout.Format, arguments: 2);
        k.For(0, N, i => k.For(0, N, j => k[matrix, (i * N) + j] = k[seed] + (10 * k.ToLane(i)) + k.ToLane(j)));
        k.For(0, N, j =>
        {
            k[sums, j] = k.Argument(1);
            k.For(j + 1, N, i => k[sums, j] += k[matrix, (i * N) + j]);
        });
        k[corner] = k[matrix, Count.OfUniform(0)] + k[matrix, 1] + k[sums, N - 1];

        double[][] columns = Once(TestDevices.Get(device, precision), layout, k.Build(), [Numbers(150, cell => cell)], [(N * N) - 1, 0.5]);

        for (int j = 0; j < N; j++)
        {
            Assert.Equal(Numbers(150, cell => 0.5 + Enumerable.Range(j + 1, N - j - 1).Sum(i => cell + (10 * i) + j)), columns[1 + j]);
        }

        Assert.Equal(Numbers(150, cell => (2 * cell) + 88 + 1 + 0.5), columns[^1]);
    }

    [SkippableTheory]
    [MemberData(nameof(Devices))]
    public void A_lookup_outside_the_table_gives_its_first_entry(string device, Precision precision)
    {
        var layout = new CellLayout(precision.Format());
        Variable index = layout.Add(), entry = layout.Add();
        var k = new KernelBuilder("lookup", layout.Format);
        k[entry] = k.Lookup(k[index]);
        double[] indices = [0, 1, 2, 3, -0.0, 4, -1, 1e10, -1e10, 4294967297, double.NaN, double.PositiveInfinity, double.NegativeInfinity];

        double[][] columns = Once(TestDevices.Get(device, precision), layout, k.Build(), [indices], table: [10, 11, 12, 13]);

        Assert.Equal([10, 11, 12, 13, 10, 10, 10, 10, 10, 10, 10, 10, 10], columns[1]);
    }

    private static (int End, int Rounds, int Odd) Collatz(int number, int limit)
    {
        int rounds = 0, odd = 0;
        for (; number > 1 && rounds < limit; rounds++)
        {
            odd += number % 2;
            number = number % 2 == 0 ? number / 2 : (3 * number) + 1;
        }

        return (number, rounds, odd);
    }
}
