using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// A counter-based generator (Salmon, Moraes, Dror and Shaw 2011): a draw is a function of the step, the replicate and a key, so it
/// needs no memory, and no order of computing can change it. Devices have no integer instructions, so the function is a Feistel
/// network on two fractions. A round squares one of them, exactly by an FMA, and adds both halves of the square to the other: the low
/// half carries a change to the higher bits, and the high half to the lower.
/// </summary>
internal static class Draws
{
    /// <summary>
    /// After four rounds, differences up to the third along either counter are even in their highest and lowest bits. One is margin.
    /// </summary>
    private const int Rounds = 5;

    /// <summary>Steps and replicates must each stay below this: the distinct values of a fraction that enters a round.</summary>
    public static long Counters(NumberFormat format) => 1L << (format.FractionBits - 1);

    /// <summary>
    /// The key of one noise under one seed: a whole number that a double holds. It follows the name, not the place in the file.
    /// </summary>
    public static double KeyOf(int seed, string name) =>
        name.Aggregate(Mixed((ulong)seed), (hash, letter) => Mixed(hash ^ letter)) >> 12;

    /// <summary>
    /// A draw, evenly spread between −1/2 and 1/2 and never 0. Its sign picks a side of a distribution, and its magnitude is the
    /// chance of a value farther out. Near 0 it has the bits of both fractions, so both tails reach 2⁻¹⁰⁵ (2⁻⁴⁷ in single).
    /// </summary>
    public static Lane Tail(Lane step, Lane replicate, double key)
    {
        NumberFormat format = step.IsLiteral ? replicate.Format : step.Format;
        double unit = 1.0 / Counters(format);
        (Lane changed, Lane read) = (replicate * unit, step * unit);
        ulong bits = (ulong)key;
        for (int round = 0; round < Rounds; round++)
        {
            // A square of at least 4 is a whole multiple of 2·unit, so all that lies below that is in its rounding error.
            bits = Mixed(bits);
            Lane root = read + (2 + ((bits >> (65 - format.FractionBits)) * unit)), square = root * root;
            Lane sum = Fma(Fma(root, root, -square), 0.5 / unit, changed - (square - Floor(square)));
            (changed, read) = (read, sum - Floor(sum));
        }

        return Fma(changed + (format.Epsilon / 2), format.Epsilon, read - 0.5);
    }

    /// <summary>One step of SplitMix64 (Steele, Lea and Flood 2014).</summary>
    private static ulong Mixed(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
