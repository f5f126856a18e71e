using GpuDynamics.Kernels;

namespace GpuDynamics.Devices;

/// <summary>
/// A few orbits that show within a moment whether a device rounds as the CPU does. They are chaotic,
/// so that one wrong bit anywhere changes the end entirely, or they decay into subnormal numbers, or they overflow.
/// </summary>
internal sealed class DeviceTrial
{
    private const int CheckedCells = 300;
    private const int Steps = 256;

    private readonly CellLayout layout;
    private readonly Variable rate, state, escaped;

    public DeviceTrial(NumberFormat format)
    {
        layout = new CellLayout(format);
        (rate, state, escaped) = (layout.Add(), layout.Add(5), layout.Add());
        var k = new KernelBuilder("trial", format, arguments: 2);
        k.If(k.Argument(0) > 0, () => k.Write(state, [0.1, 0.1, 0.7, 0.7, k.Argument(1)]));
        k.Repeat(Steps, _ => k.Write(state, Step(k[rate], k.Read(state))));
        k[escaped] = Lane.Select(Lane.Abs(k[state, 0]) < 10, 0, 1);
        Kernel = k.Build();
    }

    public Kernel Kernel { get; }

    /// <summary>How a device's results differ from the reference's; null if they do not.</summary>
    public string? Compare(IDevice device, IDevice reference)
    {
        double[] found = Orbits(device), expected = Orbits(reference);
        int wrong = found.Zip(expected).Count(pair => !SameBits(pair.First, pair.Second));
        return wrong == 0 ? null : $"{wrong} of {expected.Length} numbers on test orbits differ from the CPU's";
    }

    /// <summary>Equality of bits, except that all NaNs are alike.</summary>
    public static bool SameBits(double a, double b) =>
        BitConverter.DoubleToInt64Bits(a) == BitConverter.DoubleToInt64Bits(b) || (double.IsNaN(a) && double.IsNaN(b));

    /// <summary>The Hénon map, the Maynard Smith–Slatkin map with exponent 4.5, the Ricker map, and a population that dies out.</summary>
    private static Lane[] Step(Lane a, Lane[] s)
    {
        Lane square = s[2] * s[2];
        return
        [
            (-a * s[0] * s[0]) + 1 + s[1],
            0.3 * s[0],
            6 * a * s[2] / Lane.Fma(square * square, Lane.Sqrt(s[2]), 1),
            s[3] * LaneMath.Exp((2.5 * a) - (1.1 * s[3])),
            s[4] * a * 0.7,
        ];
    }

    private double[] Orbits(IDevice device)
    {
        using ICellBatch batch = device.CreateBatch(layout, CheckedCells);
        var ends = new List<double>();
        for (int first = 0; first < CheckedCells; first += batch.Capacity)
        {
            int cells = Math.Min(batch.Capacity, CheckedCells - first);
            batch.Begin(cells, state.Columns);
            batch.Write(rate.Columns[0], [.. Enumerable.Range(first, cells).Select(cell => 1.2 + (cell * 37 % CheckedCells * 0.001))]);
            batch.Run(Kernel, [1, layout.Format.SmallestNormal], Steps, CancellationToken.None);
            batch.Retire(escaped.Columns[0], [.. rate.Columns, .. state.Columns]);
            batch.Run(Kernel, [0, 0], Steps, CancellationToken.None);
            double[][] columns = Array.ConvertAll(state.Columns, _ => new double[cells]);
            for (int i = 0; i < columns.Length; i++)
            {
                batch.Read(state.Columns[i], columns[i]);
            }

            ends.AddRange(Enumerable.Range(0, cells).SelectMany(cell => columns.Select(column => column[cell])));
        }

        return [.. ends];
    }
}
