using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpuDynamics.Tests.Devices.Ptx;

/// <summary>An instruction that computes, on the bits in registers.</summary>
/// <param name="Operands">The register types of the result and the sources, as a letter each: see <see cref="PtxOperations"/>.</param>
/// <param name="Compute">The result, from up to three sources.</param>
internal sealed record PtxOperation(string Operands, Func<ulong, ulong, ulong, ulong> Compute);

/// <summary>
/// The arithmetic of the PTX that we generate. Mnemonics are whole, so one without <c>.rn</c>, or with <c>.ftz</c> or
/// <c>.approx</c>, is unknown. Operand letters: p predicate, i and l integers of 32 and 64 bits, f and d floating-point
/// numbers of those sizes, w and q either kind of those sizes.
/// </summary>
internal static class PtxOperations
{
    private static readonly Dictionary<string, PtxOperation> Known = new()
    {
        ["mov.pred"] = new("pp", (a, _, _) => a),
        ["mov.b32"] = new("ww", (a, _, _) => a),
        ["mov.b64"] = new("qq", (a, _, _) => a),
        ["not.pred"] = new("pp", (a, _, _) => a ^ 1),
        ["and.pred"] = new("ppp", (a, b, _) => a & b),
        ["or.pred"] = new("ppp", (a, b, _) => a | b),
        ["add.s32"] = new("iii", (a, b, _) => (uint)(a + b)),
        ["sub.s32"] = new("iii", (a, b, _) => (uint)(a - b)),
        ["neg.s32"] = new("ii", (a, _, _) => (uint)-(int)a),
        ["mul.lo.s32"] = new("iii", (a, b, _) => (uint)(a * b)),
        ["mad.lo.s32"] = new("iiii", (a, b, c) => (uint)((a * b) + c)),
        ["mul.wide.u32"] = new("lii", (a, b, _) => a * b),
        ["add.u64"] = new("lll", (a, b, _) => a + b),
        ["sub.u64"] = new("lll", (a, b, _) => a - b),
        ["max.s32"] = new("iii", (a, b, _) => (uint)Math.Max((int)a, (int)b)),
        ["xor.b32"] = new("iii", (a, b, _) => a ^ b),
        ["cvt.u64.u32"] = new("li", (a, _, _) => a),
        ["setp.le.u64"] = new("pll", (a, b, _) => Truth(a <= b)),
        ["and.b32"] = new("iii", (a, b, _) => a & b),
        ["shl.b32"] = new("iii", (a, b, _) => b < 32 ? (uint)a << (int)b : 0),
        ["shl.b64"] = new("lli", (a, b, _) => b < 64 ? a << (int)b : 0),
        ["shr.u32"] = new("iii", (a, b, _) => b < 32 ? a >> (int)b : 0),
        ["shr.u64"] = new("lli", (a, b, _) => b < 64 ? a >> (int)b : 0),
        ["shr.s32"] = new("iii", (a, b, _) => (uint)((int)a >> (int)Math.Min(b, 31))),
        ["cvt.u32.u32"] = new("ii", (a, _, _) => a),
        ["cvt.u32.u64"] = new("il", (a, _, _) => (uint)a),
        ["selp.b32"] = new("iiip", (a, b, c) => c != 0 ? a : b),
        ["setp.lt.s32"] = new("pii", (a, b, _) => Truth((int)a < (int)b)),
        ["setp.le.s32"] = new("pii", (a, b, _) => Truth((int)a <= (int)b)),
        ["setp.gt.s32"] = new("pii", (a, b, _) => Truth((int)a > (int)b)),
        ["setp.ge.s32"] = new("pii", (a, b, _) => Truth((int)a >= (int)b)),
    };

    static PtxOperations()
    {
        AddFloatingPoint<float>("f32", 'f');
        AddFloatingPoint<double>("f64", 'd');
    }

    public static PtxOperation Find(string mnemonic) =>
        Known.GetValueOrDefault(mnemonic) ?? throw new NotSupportedException($"Unknown PTX instruction {mnemonic}.");

    private static void AddFloatingPoint<T>(string type, char letter)
        where T : struct, IFloatingPointIeee754<T>
    {
        void Add(string stem, string operands, Func<ulong, ulong, ulong, ulong> compute) =>
            Known.Add(stem.Replace("#", type), new PtxOperation(operands.Replace('#', letter), compute));

        Add("mov.#", "##", (a, _, _) => a);
        Add("selp.#", "###p", (a, b, c) => c != 0 ? a : b);
        Add("add.rn.#", "###", (a, b, _) => Bits(As<T>(a) + As<T>(b)));
        Add("sub.rn.#", "###", (a, b, _) => Bits(As<T>(a) - As<T>(b)));
        Add("mul.rn.#", "###", (a, b, _) => Bits(As<T>(a) * As<T>(b)));
        Add("div.rn.#", "###", (a, b, _) => Bits(As<T>(a) / As<T>(b)));
        Add("fma.rn.#", "####", (a, b, c) => Bits(T.FusedMultiplyAdd(As<T>(a), As<T>(b), As<T>(c))));
        Add("sqrt.rn.#", "##", (a, _, _) => Bits(T.Sqrt(As<T>(a))));
        Add("neg.#", "##", (a, _, _) => Bits(-As<T>(a)));
        Add("abs.#", "##", (a, _, _) => Bits(T.Abs(As<T>(a))));
        Add("copysign.#", "###", (sign, size, _) => Bits(T.CopySign(As<T>(size), As<T>(sign))));
        Add("cvt.rmi.#.#", "##", (a, _, _) => Bits(T.Floor(As<T>(a))));
        Add("cvt.rn.#.s32", "#i", (a, _, _) => Bits(T.CreateChecked((int)a)));
        Add("cvt.rzi.s32.#", "i#", (a, _, _) => (uint)int.CreateChecked(As<T>(a)));
        Add("setp.lt.#", "p##", (a, b, _) => Truth(As<T>(a) < As<T>(b)));
        Add("setp.le.#", "p##", (a, b, _) => Truth(As<T>(a) <= As<T>(b)));
        Add("setp.eq.#", "p##", (a, b, _) => Truth(As<T>(a) == As<T>(b)));
    }

    private static ulong Truth(bool value) => value ? 1UL : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T As<T>(ulong bits)
        where T : struct => typeof(T) == typeof(float) ? Unsafe.BitCast<uint, T>((uint)bits) : Unsafe.BitCast<ulong, T>(bits);

    /// <summary>
    /// A GPU's NaN need not have the sign or payload of this processor's. Giving every NaN a positive sign, where x86 makes
    /// negative ones, shows up any result that depends on them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bits<T>(T value)
        where T : struct, IFloatingPointIeee754<T> => typeof(T) == typeof(float)
            ? (T.IsNaN(value) ? int.MaxValue : Unsafe.BitCast<T, uint>(value))
            : (T.IsNaN(value) ? long.MaxValue : Unsafe.BitCast<T, ulong>(value));
}
