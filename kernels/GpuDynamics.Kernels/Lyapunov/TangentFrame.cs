namespace GpuDynamics.Kernels;

/// <summary>
/// Tangent vectors that an orbit carries along. The mean logarithms of their growth, each beyond the span of those
/// before it, are the Lyapunov exponents (Benettin, Galgani, Giorgilli and Strelcyn 1980).
/// </summary>
internal sealed class TangentFrame(CellLayout layout, int states, int count)
{
    private readonly NumberFormat format = layout.Format;

    /// <summary>The vectors, one after another.</summary>
    public Variable Vectors { get; } = layout.Add(states * count);

    /// <summary>
    /// The steps between two calls of <see cref="Normalize"/>. One vector need only stay within the range of the
    /// format; several must also stay apart.
    /// </summary>
    public int Interval => count > 1 ? 1 : format.IsSingle ? 2 : 8;

    /// <summary>
    /// What is added to each component after scaling. It keeps a fading component from becoming subnormal, which is
    /// slow, and from vanishing, after which its direction could never lead again.
    /// </summary>
    private double Trace => Math.ScaleB(1, format.IsSingle ? -40 : -120);

    /// <summary>The identity plus a Cauchy matrix: of full rank, and in no subspace that a symmetry could keep invariant.</summary>
    public void Seed(KernelBuilder k) => k.For(0, count, j =>
    {
        Lane column = k.ToLane(j);
        Write(k, j, i => Lane.Select(Lane.Equal(column, i), 1, 0) + (1 / Lane.Fma(column, Math.Sqrt(2), i + 1.3)));
    });

    public void Push(KernelBuilder k, IMapStep step) => k.For(0, count, j => k.Write(Vectors, j * states, step.Push(Read(k, j))));

    /// <summary>QR by modified Gram–Schmidt. Adds the logarithms of the diagonal of R to <paramref name="growth"/>.</summary>
    public void Normalize(KernelBuilder k, Variable growth) => k.For(0, count, j =>
    {
        k.For(0, j, earlier =>
        {
            Lane[] unit = Read(k, earlier), vector = Read(k, j);
            Lane along = -Dot(unit, vector);
            Write(k, j, i => Lane.Fma(along, unit[i], vector[i]));
        });
        Lane length = Rescale(k, j);
        k[growth, j] += LaneMath.Log(LaneMath.Clamp(length, format.SmallestNormal, format.Largest));
    });

    private static Lane Dot(Lane[] a, Lane[] b)
    {
        Lane sum = a[0] * b[0];
        for (int i = 1; i < a.Length; i++)
        {
            sum = Lane.Fma(a[i], b[i], sum);
        }

        return sum;
    }

    /// <summary>Gives vector j the length 1, and returns the length that it had. One that was lost begins again on an axis.</summary>
    private Lane Rescale(KernelBuilder k, Count j)
    {
        // The sum of magnitudes goes first, since it cannot underflow as squares do.
        Lane[] vector = Read(k, j);
        Lane length = vector.Skip(1).Aggregate(Lane.Abs(vector[0]), (sum, part) => sum + Lane.Abs(part)), scale = 1 / length;
        Mask kept = (length >= format.SmallestNormal) & (length <= format.Largest);
        if (states > 1)
        {
            Lane[] scaled = [.. vector.Select(part => part * scale)];
            Lane rest = Lane.Sqrt(Dot(scaled, scaled));
            (vector, length, scale) = (scaled, Lane.Select(kept, length * rest, length), 1 / rest);
        }

        Lane column = k.ToLane(j);
        Write(k, j, i => Lane.Select(kept, vector[i] * scale, Lane.Select(Lane.Equal(column, i), 1, 0)) + (Trace / (i + 1.3)));
        return length;
    }

    private Lane[] Read(KernelBuilder k, Count j) => k.Read(Vectors, j * states, states);

    private void Write(KernelBuilder k, Count j, Func<int, Lane> component) =>
        k.Write(Vectors, j * states, [.. Enumerable.Range(0, states).Select(component)]);
}
