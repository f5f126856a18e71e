using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Tests.Devices;

namespace GpuDynamics.Tests.Kernels;

/// <summary>Random loops that overwrite what they read, with more live values than there are registers.</summary>
public class RegisterPressureTests
{
    private const int Rounds = 3, Cells = 70;

    [SkippableTheory]
    [InlineData("cpu-512")]
    [InlineData("cpu-256")]
    [InlineData("cpu-128")]
    [InlineData("cpu-interpreted")]
    public void A_kernel_gives_what_plain_arithmetic_gives(string device)
    {
        foreach ((int seed, int values, int operations) in (ReadOnlySpan<(int, int, int)>)[(1, 2, 3), (2, 3, 12), (3, 5, 40), (4, 9, 90), (5, 12, 30), (6, 40, 300), (7, 70, 1500)])
        {
            var layout = new CellLayout(NumberFormat.Binary64);
            Variable state = layout.Add(values);
            var k = new KernelBuilder("pressure", layout.Format);
            k.Repeat(Rounds, round => k.Write(state, Scramble(k.Read(state), k.ToLane(round), seed, operations)));

            var random = new Random(seed);
            double[][] expected = [.. Enumerable.Range(0, Cells).Select(_ => Enumerable.Range(0, values).Select(_ => random.NextDouble() - 0.5).ToArray())];
            using ICellBatch batch = TestDevices.Get(device).CreateBatch(layout, Cells);
            batch.Begin(Cells, state.Columns);
            Array.ForEach(state.Columns, column => batch.Write(column, Array.ConvertAll(expected, cell => cell[column])));
            batch.Run(k.Build(), [], 1, CancellationToken.None);

            for (int round = 0; round < Rounds; round++)
            {
                expected = Array.ConvertAll(expected, cell => Array.ConvertAll(Scramble([.. cell], round, seed, operations), lane => lane.Value));
            }

            double[] found = new double[Cells];
            foreach (int column in state.Columns)
            {
                batch.Read(column, found);
                Assert.Equal(Array.ConvertAll(expected, cell => cell[column]), found);
            }
        }
    }

    /// <summary>The same seed gives the same operations, whether the lanes are recorded or literal.</summary>
    private static Lane[] Scramble(Lane[] state, Lane round, int seed, int operations)
    {
        var random = new Random(seed);
        List<Lane> pool = [.. state];
        List<Mask> masks = [state[0] < state[1]];
        Lane Any() => pool[random.Next(2) == 0 ? random.Next(pool.Count) : ^1];
        for (int i = 0; i < operations; i++)
        {
            masks.Add(random.Next(3) == 0 ? masks[random.Next(masks.Count)] | !(Any() <= Any()) : Any() < Any());
            pool.Add(random.Next(5) switch
            {
                0 => Lane.Fma(Any(), random.NextDouble(), Any() * 0.3),
                1 => Any() / (2 + Lane.Abs(Any())),
                2 => Lane.Select(masks[random.Next(masks.Count)], Any(), Any()),
                3 => (Any() - Any()) * 0.5,
                _ => Lane.Fma(round, 0.01, Lane.Min(Any(), Any())),
            });
        }

        return Array.ConvertAll(state, _ => random.Next(3) == 0 ? state[random.Next(state.Length)] : pool[random.Next(pool.Count)]);
    }
}
