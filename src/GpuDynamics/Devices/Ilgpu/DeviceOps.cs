using System.Numerics;
using System.Runtime.CompilerServices;
using ILGPU.IR.Intrinsics;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>
/// The operations that emitted kernels call, each in C# (which ILGPU's CPU accelerator runs), PTX and OpenCL C. They
/// are opaque to ILGPU, whose own arithmetic is not exact: it reassociates constants, leaves products and sums free
/// to be fused, inverts comparisons without regard to NaN, and swaps the arguments of CopySign.
/// </summary>
internal static class DeviceOps
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("add.rn.f{bits} {d}, {a}, {b}", "{a} + {b}")]
    public static T Add<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => a + b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("sub.rn.f{bits} {d}, {a}, {b}", "{a} - {b}")]
    public static T Subtract<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => a - b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("mul.rn.f{bits} {d}, {a}, {b}", "{a} * {b}")]
    public static T Multiply<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => a * b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("div.rn.f{bits} {d}, {a}, {b}", "{a} / {b}")]
    public static T Divide<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => a / b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("fma.rn.f{bits} {d}, {a}, {b}, {c}", "fma({a}, {b}, {c})")]
    public static T Fma<T>(T a, T b, T c) where T : struct, IFloatingPointIeee754<T> => T.FusedMultiplyAdd(a, b, c);

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("sqrt.rn.f{bits} {d}, {a}", "sqrt({a})")]
    public static T Sqrt<T>(T a) where T : struct, IFloatingPointIeee754<T> => T.Sqrt(a);

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("neg.f{bits} {d}, {a}", "-{a}")]
    public static T Negate<T>(T a) where T : struct, IFloatingPointIeee754<T> => -a;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("abs.f{bits} {d}, {a}", "fabs({a})")]
    public static T Abs<T>(T a) where T : struct, IFloatingPointIeee754<T> => T.Abs(a);

    /// <summary>PTX takes the sign from its first source.</summary>
    [IntrinsicImplementation, MethodImpl(Inline), Spelling("copysign.f{bits} {d}, {b}, {a}", "copysign({a}, {b})")]
    public static T CopySign<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => T.CopySign(a, b);

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("cvt.rmi.f{bits}.f{bits} {d}, {a}", "floor({a})")]
    public static T Floor<T>(T a) where T : struct, IFloatingPointIeee754<T> => T.Floor(a);

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("setp.lt.f{bits} {d}, {a}, {b}", "{a} < {b}")]
    public static bool Less<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => a < b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("setp.le.f{bits} {d}, {a}, {b}", "{a} <= {b}")]
    public static bool LessOrEqual<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => a <= b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("setp.eq.f{bits} {d}, {a}, {b}", "{a} == {b}")]
    public static bool Equal<T>(T a, T b) where T : struct, IFloatingPointIeee754<T> => a == b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("and.pred {d}, {a}, {b}", "{a} & {b}")]
    public static bool And(bool a, bool b) => a & b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("or.pred {d}, {a}, {b}", "{a} | {b}")]
    public static bool Or(bool a, bool b) => a | b;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("not.pred {d}, {a}", "!{a}")]
    public static bool Not(bool a) => !a;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("selp.f{bits} {d}, {b}, {c}, {a}", "{a} ? {b} : {c}")]
    public static T Select<T>(bool a, T b, T c) where T : struct => a ? b : c;

    /// <summary>
    /// Every assignment to a variable passes through here. ILGPU's OpenCL C would lose the sign of a constant −0, and
    /// after a loop in which one variable takes another's value it would read that other one round too old.
    /// </summary>
    [IntrinsicImplementation, MethodImpl(Inline), Spelling("mov.f{bits} {d}, {a}", "{a}")]
    public static T Copy<T>(T a) where T : struct => a;

    /// <inheritdoc cref="Copy"/>
    [IntrinsicImplementation, MethodImpl(Inline), Spelling("mov.pred {d}, {a}", "{a}")]
    public static bool CopyMask(bool a) => a;

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("cvt.rn.f{bits}.s32 {d}, {a}", "convert_{real}_rte({a})")]
    public static T FromWhole<T>(int a) where T : struct, IFloatingPointIeee754<T> => T.CreateTruncating(a);

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("cvt.rzi.s32.f{bits} {d}, {a}", "convert_int({a})")]
    public static int ToWhole<T>(T a) where T : struct, IFloatingPointIeee754<T> => int.CreateTruncating(a);

    /// <summary>The first 32 bits.</summary>
    [IntrinsicImplementation, MethodImpl(Inline)]
    [Spelling("mov.b{bits} {t}, {a}; shr.u{bits} {t}, {t}, {low}; cvt.u32.u{bits} {d}, {t}", "as_int((uint)(as_{word}({a}) >> {low}))")]
    public static int HighWord<T>(T a) where T : struct =>
        typeof(T) == typeof(float) ? Unsafe.BitCast<T, int>(a) : (int)(Unsafe.BitCast<T, long>(a) >> 32);

    /// <summary>The number with these first 32 bits, and no others.</summary>
    [IntrinsicImplementation, MethodImpl(Inline)]
    [Spelling("cvt.u{bits}.u32 {t}, {a}; shl.b{bits} {t}, {t}, {low}; mov.b{bits} {d}, {t}", "as_{real}(({word})as_uint({a}) << {low})")]
    public static T FromHighWord<T>(int a) where T : struct => typeof(T) == typeof(float) ? Unsafe.BitCast<int, T>(a) : Unsafe.BitCast<long, T>((long)a << 32);

    [IntrinsicImplementation, MethodImpl(Inline), Spelling("max.s32 {d}, {a}, {b}", "max({a}, {b})")]
    public static int MaxWhole(int a, int b) => a > b ? a : b;

    /// <summary>Adds to the exponent field.</summary>
    [IntrinsicImplementation, MethodImpl(Inline)]
    [Spelling(
        "cvt.u64.u32 {s}, {b}; shl.b64 {s}, {s}, 52; mov.b64 {t}, {a}; add.u64 {t}, {t}, {s}; mov.b64 {d}, {t}",
        "as_double(as_ulong({a}) + ((ulong)as_uint({b}) << 52))")]
    public static double AddOctaves(double a, int b) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(a) + ((long)b << 52));

    /// <summary>Whether the bits of <paramref name="a"/> are those of <paramref name="b"/> or of one of the next <paramref name="c"/> integers.</summary>
    [IntrinsicImplementation, MethodImpl(Inline)]
    [Spelling("mov.b64 {t}, {a}; sub.u64 {t}, {t}, {b}; setp.le.u64 {d}, {t}, {c}", "as_ulong({a}) - {b} <= {c}")]
    public static bool BitsWithin(double a, long b, long c) => (ulong)(BitConverter.DoubleToInt64Bits(a) - b) <= (ulong)c;

    /// <summary>The number whose sign and exponent field are the lowest bits of <paramref name="a"/>.</summary>
    [IntrinsicImplementation, MethodImpl(Inline)]
    [Spelling("mov.b{bits} {t}, {a}; shl.b{bits} {t}, {t}, {fraction}; mov.b{bits} {d}, {t}", "as_{real}(as_{word}({a}) << {fraction})")]
    public static T FromLowBits<T>(T a) where T : struct =>
        typeof(T) == typeof(float)
            ? Unsafe.BitCast<uint, T>(Unsafe.BitCast<T, uint>(a) << 23)
            : Unsafe.BitCast<ulong, T>(Unsafe.BitCast<T, ulong>(a) << 52);
}

/// <summary>
/// How an operation is written in device code. {a}, {b} and {c} are its operands, {d} its result, and {s} and {t} spare
/// integer registers. {bits}, {low}, {fraction}, {real} and {word} are 64, 32, 52, double and ulong, or 32, 0, 23, float and uint.
/// </summary>
/// <param name="ptx">Instructions, separated by semicolons.</param>
/// <param name="openCl">An expression.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SpellingAttribute(string ptx, string openCl) : Attribute
{
    public string Ptx { get; } = ptx;

    public string OpenCl { get; } = openCl;
}
