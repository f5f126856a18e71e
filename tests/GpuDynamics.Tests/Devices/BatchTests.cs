using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using static GpuDynamics.Tests.Devices.KernelRun;

namespace GpuDynamics.Tests.Devices;

/// <summary>The contract of a batch, on every device.</summary>
public class BatchTests
{
    [SkippableTheory]
    [MemberData(nameof(TestDevices.InBothPrecisions), MemberType = typeof(TestDevices))]
    public void Retired_cells_keep_their_results_and_their_places(string device, Precision precision)
    {
        var countdown = new Countdown(precision.Format());
        using ICellBatch batch = TestDevices.Get(device, precision).CreateBatch(countdown.Layout, 1000);

        countdown.Verify(batch, cells: 1000, seed: 1);
        countdown.Verify(batch, cells: 257, seed: 2);
        countdown.Verify(batch, cells: 1, seed: 3);
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.All), MemberType = typeof(TestDevices))]
    public async Task Batches_of_one_device_work_side_by_side(string device)
    {
        var countdown = new Countdown(NumberFormat.Binary64);
        IDevice shared = TestDevices.Get(device);

        await Task.WhenAll(Enumerable.Range(0, 3).Select(seed => Task.Run(() =>
        {
            using ICellBatch batch = shared.CreateBatch(countdown.Layout, 600);
            countdown.Verify(batch, cells: 600 - seed, seed);
        })));
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.All), MemberType = typeof(TestDevices))]
    public void A_cancelled_run_throws(string device)
    {
        var countdown = new Countdown(NumberFormat.Binary64);
        using ICellBatch batch = TestDevices.Get(device).CreateBatch(countdown.Layout, 10);
        batch.Begin(10, []);

        Assert.ThrowsAny<OperationCanceledException>(() => batch.Run(countdown.Tick, [], 1, new CancellationToken(canceled: true)));
    }

    [SkippableTheory]
    [MemberData(nameof(TestDevices.InBothPrecisions), MemberType = typeof(TestDevices))]
    public void The_trial_orbits_end_as_on_the_CPU(string device, Precision precision) =>
        Assert.Null(new DeviceTrial(precision.Format()).Compare(TestDevices.Get(device, precision), TestDevices.Reference));

    /// <summary>Each cell adds up its own number once a round, and closes after as many rounds as it was given.</summary>
    private sealed class Countdown
    {
        private const int MostRounds = 6;
        private readonly Variable closed, left, number, sum;

        public Countdown(NumberFormat format)
        {
            Layout = new CellLayout(format);
            (closed, left, number, sum) = (Layout.Add(), Layout.Add(), Layout.Add(), Layout.Add());
            var k = new KernelBuilder("countdown", format);
            (k[sum], k[left]) = (k[sum] + k[number], k[left] - 1);
            k[closed] = Lane.Select(k[left] > 0, 0, -k[sum]);
            Tick = k.Build();
        }

        public CellLayout Layout { get; }

        public Kernel Tick { get; }

        public void Verify(ICellBatch batch, int cells, int seed)
        {
            // None closes in the first round, and in the second a whole run of neighbours does.
            var random = new Random(seed);
            double[] rounds = Numbers(cells, cell => cell is >= 200 and < 520 ? 2 : random.Next(2, MostRounds + 1));
            batch.Begin(cells, [sum.Columns[0], left.Columns[0]]);
            batch.Write(left.Columns[0], rounds);
            batch.Write(number.Columns[0], Numbers(cells, cell => cell + 1));
            batch.Write(sum.Columns[0], new double[cells]);
            for (int round = 1; round <= MostRounds + 1; round++)
            {
                batch.Run(Tick, [], 1, CancellationToken.None);
                batch.Retire(closed.Columns[0], [sum.Columns[0], number.Columns[0], left.Columns[0]]);

                Assert.Equal(rounds.Count(given => given > round), batch.Open);
                Assert.Equal(Numbers(cells, cell => (cell + 1) * Math.Min(round, rounds[cell])), batch.Column(sum.Columns[0], cells));
                Assert.Equal(Numbers(cells, cell => Math.Max(0, rounds[cell] - round)), batch.Column(left.Columns[0], cells));
            }
        }
    }
}
