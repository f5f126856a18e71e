namespace GpuDynamics.Kernels;

/// <summary>
/// The instructions that a device must provide. Each has one correct result, bit for bit (but for the sign and
/// payload of a NaN), which is why all devices agree. Arithmetic is IEEE 754, rounded to nearest, with subnormals.
/// </summary>
internal enum Op
{
    /// <summary>A number, rounded to the kernel's precision.</summary>
    Constant,

    /// <summary>A mask: true when the instruction's constant is not 0.</summary>
    Truth,

    /// <summary>An argument or a loop counter, rounded to the kernel's precision.</summary>
    Uniform,

    /// <summary>The number or mask at an address.</summary>
    Load,

    /// <summary>Writes its operand to an address.</summary>
    Store,

    /// <summary>The entry of the batch's table at a whole-number index; entry 0 for an index that is NaN or out of range.</summary>
    Lookup,

    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>a·b + c, rounded once.</summary>
    Fma,
    Sqrt,

    /// <summary>Flips the sign bit.</summary>
    Negate,

    /// <summary>Clears the sign bit.</summary>
    Abs,

    /// <summary>The magnitude of a with the sign bit of b.</summary>
    CopySign,
    Floor,

    /// <summary>a &lt; b ? a : b, so a NaN in either gives b.</summary>
    Min,

    /// <summary>a &gt; b ? a : b, so a NaN in either gives b.</summary>
    Max,

    /// <summary>
    /// The greater of a and |b|, where b is cut to its first 32 bits and a is 0, ∞ or an earlier peak. A NaN is greater than any
    /// number. Integer instructions do it, which leaves the floating-point units to the map.
    /// </summary>
    Peak,

    /// <summary>The exponent field less its bias: −1023 for 0 and subnormals, 1024 for ∞ and NaN (−127 and 128 in single).</summary>
    Exponent,

    /// <summary>2ᵃ for a whole a in the range of normal numbers; 0 one below that range and ∞ one above. Undefined elsewhere.</summary>
    PowerOfTwo,

    /// <summary>
    /// a·2ᵇ, rounded once, for 1/4 ≤ |a| ≤ 4 and a whole b with |b| ≤ 2000 (240 in single); NaN when a is NaN.
    /// It equals a·2ʰ·2ᵇ⁻ʰ with h = floor(b/2). Undefined elsewhere.
    /// </summary>
    Scale,

    /// <summary>Comparisons give a mask, which is false when either side is NaN.</summary>
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,

    /// <summary>The second operand where the mask in the first is true, and the third elsewhere.</summary>
    Select,
}
