namespace GpuDynamics.Kernels;

/// <summary>
/// A whole number that is the same in every cell: a constant plus multiples of arguments and loop counters. It
/// bounds loops and indexes arrays.
/// </summary>
internal sealed class Count
{
    private Count(int constant, CountTerm[] terms) => (Constant, Terms) = (constant, terms);

    public int Constant { get; }

    public CountTerm[] Terms { get; }

    public bool IsConstant => Terms.Length == 0;

    public static implicit operator Count(int constant) => new(constant, []);

    public static Count operator +(Count a, Count b) => new(a.Constant + b.Constant, [.. a.Terms, .. b.Terms]);

    public static Count operator *(Count a, int factor) =>
        new(a.Constant * factor, Array.ConvertAll(a.Terms, term => term with { Factor = term.Factor * factor }));

    public static Count OfUniform(int slot) => new(0, [new CountTerm(slot, 1)]);

    /// <summary>Whether the two differ by a constant alone.</summary>
    public bool MovesWith(Count other)
    {
        bool same = Terms.Length == other.Terms.Length;
        for (int i = 0; same && i < Terms.Length; i++)
        {
            same = Terms[i] == other.Terms[i];
        }

        return same;
    }

    public int Evaluate(ReadOnlySpan<double> uniforms)
    {
        int sum = Constant;
        foreach (CountTerm term in Terms)
        {
            sum += term.Factor * (int)uniforms[term.Slot];
        }

        return sum;
    }
}

internal sealed record CountTerm(int Slot, int Factor);
