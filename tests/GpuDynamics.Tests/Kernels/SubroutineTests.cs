using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Tests.Devices;

namespace GpuDynamics.Tests.Kernels;

public class SubroutineTests
{
    /// <summary>One entry takes a step of Collatz's sequence, and the other uses a value of that step. Cells leave the loop at different times.</summary>
    [SkippableTheory]
    [MemberData(nameof(TestDevices.All), MemberType = typeof(TestDevices))]
    public void Calls_give_what_plain_arithmetic_gives(string device)
    {
        const int Cells = 150;
        Variable given = new(1) { IsPassed = true }, taken = new(1) { IsPassed = true };
        Lane half = 0;
        var collatz = new Subroutine(
            "collatz",
            NumberFormat.Binary64,
            k => k[taken] = Lane.Select(Lane.Equal(half = k[given] * 0.5, Lane.Floor(half)), half, (k[given] * 3) + 1),
            k => k[taken] = k[given] + half);

        var layout = new CellLayout(NumberFormat.Binary64);
        Variable number = layout.Add(), sum = layout.Add();
        var caller = new KernelBuilder("caller", layout.Format);
        Lane Call(int entry, Lane value)
        {
            caller[given] = value;
            caller.Call(collatz, entry);
            return caller[taken];
        }

        caller[sum] = 0;
        Variable going = caller.Flag(true);
        caller.While(going, 1000, _ =>
        {
            Lane next = Call(0, caller[number]);
            (caller[sum], caller[number]) = (Call(1, caller[sum]), next);
            caller.Set(going, next > 1);
        });

        using ICellBatch batch = TestDevices.Get(device).CreateBatch(layout, Cells);
        double[] starts = [.. Enumerable.Range(2, Cells).Select(start => (double)start)], sums = new double[Cells];
        batch.Begin(Cells, sum.Columns);
        batch.Write(number.Columns[0], starts);
        batch.Run(caller.Build(), [], 1000, CancellationToken.None);
        batch.Read(sum.Columns[0], sums);

        static double SumOfHalves(double n) => n == 1 ? 0 : (n / 2) + SumOfHalves(n % 2 == 0 ? n / 2 : (3 * n) + 1);
        Assert.Equal(starts.Select(SumOfHalves), sums);
    }
}
