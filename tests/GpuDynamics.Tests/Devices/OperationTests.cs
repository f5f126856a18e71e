using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Tests.Devices;

/// <summary>Every instruction on every device, against the host's own arithmetic.</summary>
public class OperationTests
{
    private static readonly double[] Constants = [-0.0, 0, 3, 1e22, 0.1, -1e-40, 5e-324, double.NegativeInfinity, double.NaN];

    /// <summary>A GPU compares with a constant by the bits. These are exact in both precisions.</summary>
    private static readonly double[] Bounds = [0, -0.0, 1, -2.5, double.PositiveInfinity, double.NaN];

    /// <summary>
    /// The inputs are three arbitrary numbers, an exponent for PowerOfTwo, and a fraction and an exponent for Scale. Unless
    /// a case has a rule of its own in single precision, rounding its value in double gives the right one (Figueroa, 1995).
    /// </summary>
    private static readonly Case[] Cases =
    [
        new("a + b", x => x[0] + x[1]),
        new("a - b", x => x[0] - x[1]),
        new("a * b", x => x[0] * x[1]),
        new("a / b", x => x[0] / x[1]),
        new("fma", x => Lane.Fma(x[0], x[1], x[2]), x => MathF.FusedMultiplyAdd(x[0], x[1], x[2])),
        new("a * b + c, not fused", x => (x[0] * x[1]) + x[2], x => (x[0] * x[1]) + x[2]),
        new("(a + 1e6) + 0.1, not regrouped", x => x[0] + 1e6 + 0.1, x => x[0] + 1e6f + 0.1f),
        new("a / 3, not by a reciprocal", x => x[0] / 3),
        new("a + 0, not dropped", x => x[0] + 0.0),
        new("a * -0", x => x[0] * -0.0),
        new("sqrt", x => Lane.Sqrt(x[0])),
        new("-a", x => -x[0]),
        new("abs", x => Lane.Abs(x[0])),
        new("copy sign", x => Lane.CopySign(x[0], Lane.Select(Lane.Equal(x[1], x[1]), x[1], 1))),
        new("floor", x => Lane.Floor(x[0])),
        new("min", x => Lane.Min(x[0], x[1])),
        new("max", x => Lane.Max(x[0], x[1])),
        new("peak", x => Lane.Peak(Lane.Peak(0, x[0]), x[1]), x => MathF.Max(MathF.Abs(x[0]), MathF.Abs(x[1]))),
        new("exponent", x => Lane.Exponent(x[0]), x => ((BitConverter.SingleToInt32Bits(x[0]) >> 23) & 0xFF) - 127),
        new("power of two", x => Lane.PowerOfTwo(x[3]), x => x[3] == -127 ? 0 : MathF.ScaleB(1, (int)x[3])),
        new("scale", x => Lane.Scale(x[4], x[5])),
        new("a < b", x => Bit(x[0] < x[1])),
        new("a <= b", x => Bit(x[0] <= x[1])),
        new("a == b", x => Bit(Lane.Equal(x[0], x[1]))),
        new("not a < b", x => Bit(!(x[0] < x[1]))),
        new("and", x => Bit((x[0] < x[1]) & (x[1] <= x[2]))),
        new("or", x => Bit((x[0] < x[1]) | !(x[1] <= x[2]))),
        new("select", x => Lane.Select(x[0] > 0, x[1], x[2])),
        .. Bounds.Select(bound => new Case($"comparisons with {bound}", x =>
            Bit(x[0] < bound) + (2 * Bit(x[0] <= bound)) + (4 * Bit(Lane.Equal(x[0], bound))) + (8 * Bit(x[0] >= bound)) + (16 * Bit(x[0] > bound)))),
        .. Bounds.Select(bound => new Case($"min and max with {bound}", x => Lane.Max(-bound, Lane.Min(x[0], bound)))),
        .. Constants.Select(constant => new Case($"the constant {constant}", _ => constant)),
        .. Constants.Select(constant => new Case($"a choice of the constant {constant}", x => Lane.Select(x[0] > 0, constant, x[1]))),
    ];

    [SkippableTheory]
    [MemberData(nameof(TestDevices.InBothPrecisions), MemberType = typeof(TestDevices))]
    public void Every_operation_gives_its_one_correct_result(string device, Precision precision)
    {
        NumberFormat format = precision.Format();
        (CellLayout layout, Kernel kernel) = Record(format);
        double[][] cells = Inputs(format);
        double[][] columns = KernelRun.Once(TestDevices.Get(device, precision), layout, kernel, [.. Enumerable.Range(0, 6).Select(i => Array.ConvertAll(cells, cell => cell[i]))]);

        Assert.Empty(
            from i in Enumerable.Range(0, Cases.Length)
            from cell in Enumerable.Range(0, cells.Length)
            let expected = Cases[i].Expected(cells[cell], format)
            where !DeviceTrial.SameBits(expected, columns[6 + i][cell])
            select $"{Cases[i].Name} of {string.Join(", ", cells[cell])} is {expected}, not {columns[6 + i][cell]}");
    }

    [Fact]
    public void The_cases_cover_every_operation_that_computes()
    {
        IEnumerable<Op> used = Record(NumberFormat.Binary64).Kernel.Instructions.Select(instruction => instruction.Op);

        Assert.Equal([Op.Truth, Op.Uniform, Op.Lookup], Enum.GetValues<Op>().Except(used));
    }

    private static Lane Bit(Mask mask) => Lane.Select(mask, 1, 0);

    private static (CellLayout Layout, Kernel Kernel) Record(NumberFormat format)
    {
        var layout = new CellLayout(format);
        Variable inputs = layout.Add(6), outputs = layout.Add(Cases.Length);
        var k = new KernelBuilder("operations", format);
        Lane[] x = k.Read(inputs);
        k.Write(outputs, Array.ConvertAll(Cases, item => item.Compute(x)));
        return (layout, k.Build());
    }

    private static double[][] Inputs(NumberFormat format)
    {
        var random = new Random(3);
        double tiny = format.SmallestNormal, epsilon = format.Epsilon;
        double[] sizes = [0, tiny * epsilon, tiny * (1 - epsilon), tiny, 0.5, 1 - (epsilon / 2), 1, 1 + epsilon, 2.5, 3, (0.5 / epsilon) + 0.5, 1 / epsilon, format.Largest, double.PositiveInfinity, double.NaN];
        double[] special = [.. sizes, .. sizes.Select(size => -size)];
        int reach = format.IsSingle ? 240 : 2000;

        double Round(double value) => format.IsSingle ? (float)value : value;
        double Any() => format.IsSingle ? BitConverter.Int32BitsToSingle((int)random.NextInt64()) : BitConverter.Int64BitsToDouble(random.NextInt64() << 1);
        double Moderate() => Round((random.NextDouble() * 8) - 4);
        double[] Cell(double a, double b, double c, int i) =>
            [a, b, c, (i % ((2 * format.Bias) + 2)) - format.Bias, i % 50 == 0 ? double.NaN : Round(Math.CopySign(0.25 + (3.75 * random.NextDouble()), Moderate())), random.Next(-reach, reach + 1)];

        (double A, double B, double C)[] triples =
        [
            .. from a in special from b in special select (a, b, special[random.Next(special.Length)]),
            .. Enumerable.Range(0, 500).Select(_ => (Any(), Any(), Any())),
            .. Enumerable.Range(0, 500).Select(_ => (Moderate(), Moderate(), Moderate())),
            .. Enumerable.Range(0, 301).Select(_ => (Round(Moderate() * tiny), Moderate(), Round(Moderate() * tiny))),
        ];
        return [.. triples.Select((triple, i) => Cell(triple.A, triple.B, triple.C, i))];
    }

    private sealed record Case(string Name, Func<Lane[], Lane> Compute, Func<float[], float>? InSingle = null)
    {
        public double Expected(double[] inputs, NumberFormat format)
        {
            double exact = Compute(Array.ConvertAll(inputs, input => (Lane)input)).Value;
            return !format.IsSingle ? exact : InSingle?.Invoke(Array.ConvertAll(inputs, input => (float)input)) ?? (float)exact;
        }
    }
}
