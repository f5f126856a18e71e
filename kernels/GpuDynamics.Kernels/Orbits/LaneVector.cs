namespace GpuDynamics.Kernels;

/// <summary>Short vectors of lanes, such as a state or a row of a matrix.</summary>
internal static class LaneVector
{
    public static Lane[] Of(int length, Func<int, Lane> element)
    {
        var vector = new Lane[length];
        for (int i = 0; i < length; i++)
        {
            vector[i] = element(i);
        }

        return vector;
    }

    public static Lane[] Filled(int length, Lane value) => Of(length, _ => value);

    public static Lane[] Select(Mask mask, IReadOnlyList<Lane> whereTrue, IReadOnlyList<Lane> whereFalse) =>
        Of(whereTrue.Count, i => Lane.Select(mask, whereTrue[i], whereFalse[i]));

    /// <summary>Σ aᵢbᵢ, without the terms in which b is the literal 0.</summary>
    public static Lane Dot(IReadOnlyList<Lane> a, IReadOnlyList<Lane> b)
    {
        Lane sum = 0;
        for (int i = 0; i < a.Count; i++)
        {
            sum = b[i].Is(0) ? sum : sum.Is(0) ? a[i] * b[i] : Lane.Fma(a[i], b[i], sum);
        }

        return sum;
    }

    /// <summary>Σ |aᵢ|. Unlike a maximum it lets NaN through, and unlike a sum of squares it does not underflow.</summary>
    public static Lane Norm(IReadOnlyList<Lane> a) => Norm(a, Filled(a.Count, 1));

    /// <summary>Σ |aᵢ|·wᵢ.</summary>
    public static Lane Norm(IReadOnlyList<Lane> a, IReadOnlyList<Lane> weights) => Dot(Of(a.Count, i => Lane.Abs(a[i])), weights);

    public static Mask All(int length, Func<int, Mask> holds)
    {
        Mask all = true;
        for (int i = 0; i < length; i++)
        {
            all &= holds(i);
        }

        return all;
    }

    public static Mask Any(int length, Func<int, Mask> holds) => !All(length, i => !holds(i));

    /// <summary>The greater of each peak so far and the magnitude of a new value.</summary>
    public static Lane[] Peaks(IReadOnlyList<Lane> values, IReadOnlyList<Lane> peaks) => Of(values.Count, i => Lane.Max(Lane.Abs(values[i]), peaks[i]));
}
