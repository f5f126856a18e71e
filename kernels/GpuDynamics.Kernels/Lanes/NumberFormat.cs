namespace GpuDynamics.Kernels;

/// <summary>The IEEE 754 format in which a kernel computes.</summary>
/// <param name="Bytes">The size of a number.</param>
/// <param name="FractionBits">The stored bits of the significand.</param>
/// <param name="Bias">The bias of the exponent field, which is also the largest exponent.</param>
internal sealed record NumberFormat(int Bytes, int FractionBits, int Bias)
{
    public static NumberFormat Binary64 { get; } = new(8, 52, 1023);

    public static NumberFormat Binary32 { get; } = new(4, 23, 127);

    public bool IsSingle => Bytes == 4;

    /// <summary>The distance from 1 to the next number.</summary>
    public double Epsilon => Math.ScaleB(1, -FractionBits);

    public double SmallestNormal => Math.ScaleB(1, 1 - Bias);

    public double Largest => IsSingle ? float.MaxValue : double.MaxValue;

    /// <summary>Adding this to a whole number k leaves k + bias in the lowest bits, ready to shift into the exponent field.</summary>
    public double ExponentShifter => Math.ScaleB(1.5, FractionBits) + Bias;
}
