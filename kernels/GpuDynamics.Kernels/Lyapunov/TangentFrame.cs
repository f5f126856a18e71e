namespace GpuDynamics.Kernels;

/// <summary>
/// Tangent vectors that an orbit carries along. The mean logarithms of their growth, each beyond the span of those
/// before it, are the Lyapunov exponents (Benettin, Galgani, Giorgilli and Strelcyn 1980).
/// </summary>
internal sealed class TangentFrame(CellLayout layout, int states, int count, bool isWide)
{
    /// <summary>The growth that a broken step counts for: too little to matter if it happens once, and of the right sign.</summary>
    public const double BrokenGrowth = 1;

    private readonly NumberFormat format = layout.Format;

    /// <summary>For each vector, the number of steps with an infinite slope along it, less the number in which a singular Jacobian wiped it out.</summary>
    public Variable Breaks { get; } = layout.Add(count);

    /// <summary>The vectors, one after another.</summary>
    public Variable Vectors { get; } = layout.Add(states * count);

    /// <summary>
    /// The steps between two calls of <see cref="Normalize"/>. One vector need only stay within the range of the
    /// format; several must also stay apart.
    /// </summary>
    public int Interval => count > 1 || isWide ? 1 : format.IsSingle ? 2 : 8;

    /// <summary>
    /// What is added to each component after scaling. It keeps a fading component from becoming subnormal, which is
    /// slow, and from vanishing, after which its direction could never lead again.
    /// </summary>
    public static double Trace(NumberFormat format) => Math.ScaleB(1, format.IsSingle ? -40 : -120);

    /// <summary>What is left of a vector that was wiped out but for the trace.</summary>
    public static double Residue(NumberFormat format) => Trace(format) * (format.IsSingle ? 1 << 6 : 1 << 20);

    /// <summary>A sum that is this small beside its terms is their rounding error.</summary>
    public static double Cancellation(NumberFormat format) => format.Epsilon * (format.IsSingle ? 16 : 128);

    /// <summary>The identity plus a Cauchy matrix: of full rank, and in no subspace that a symmetry could keep invariant.</summary>
    public static Lane SeedAt(int row, Lane column) => Lane.Select(Lane.Equal(column, row), 1, 0) + (1 / Lane.Fma(column, Math.Sqrt(2), row + 1.3));

    public void Seed(KernelBuilder k) => k.For(0, count, j =>
    {
        Lane column = k.ToLane(j);
        Write(k, j, i => SeedAt(i, column));
    });

    public void Push(KernelBuilder k, Func<Lane[], Lane[]> push) => k.For(0, count, j => k.Write(Vectors, j * states, push(Read(k, j))));

    /// <summary>
    /// QR by modified Gram–Schmidt. Adds the logarithms of the diagonal of R to <paramref name="growth"/>, and those that are
    /// infinite to <paramref name="breaks"/>. In plain numbers an overflow may not be the map's own, and is only flagged.
    /// </summary>
    public void Normalize(KernelBuilder k, Variable growth, Variable breaks, Variable overflowed)
    {
        Variable besideSteep = k.Flag(false);
        k.For(0, count, j =>
        {
            Variable before = k.Declare(Read(k, j));
            k.For(0, j, earlier =>
            {
                Lane[] unit = Read(k, earlier), vector = Read(k, j);
                Lane along = -Dot(unit, vector);
                Write(k, j, i => Lane.Fma(along, unit[i], vector[i]));
            });

            Mask cancelled = count > 1 ? HasCancelled(Read(k, j), k.Read(before)) : false;
            Mask steep = Number.IsSteep(LaneVector.Norm(Read(k, j)));
            k.Set(overflowed, k.Test(overflowed) | steep);
            k.Set(besideSteep, isWide ? k.Test(besideSteep) | steep : false);
            Lane length = Rescale(k, j, k.Test(besideSteep));
            Mask wiped = cancelled | (length < (count > 1 ? Residue(format) : format.SmallestNormal));
            Lane broken = Lane.Select(steep, 1, Lane.Select(wiped, -1, 0));
            k[growth, j] += Lane.Select(steep | wiped, broken * BrokenGrowth, LaneMath.Log(length));
            k[breaks, j] += broken;
        });
    }

    private static Lane Dot(Lane[] a, Lane[] b)
    {
        Lane sum = a[0] * b[0];
        for (int i = 1; i < a.Length; i++)
        {
            sum = Lane.Fma(a[i], b[i], sum);
        }

        return sum;
    }

    /// <summary>Each part is judged against itself, so that the units of the states do not matter.</summary>
    private Mask HasCancelled(Lane[] rest, Lane[] whole)
    {
        Lane residue = LaneVector.Norm(whole) * Residue(format);
        return LaneVector.All(states, i => Lane.Abs(rest[i]) <= Lane.Fma(Lane.Abs(whole[i]), Cancellation(format), residue));
    }

    /// <summary>
    /// Gives vector j the length 1, and returns the length that it had. One that was lost begins again on an axis. Beside an
    /// infinite slope the least trace in its direction would swamp a vector, so there is none, and an axis is met exactly.
    /// </summary>
    private Lane Rescale(KernelBuilder k, Count j, Mask besideSteep)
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
        Lane Exact(Lane part) => Lane.Select(Lane.Abs(part) < Cancellation(format), 0, Lane.Select(Lane.Abs(part) > 1 - Cancellation(format), Lane.CopySign(1, part), part));
        Write(k, j, i =>
        {
            Lane part = Lane.Select(kept, vector[i] * scale, Lane.Select(Lane.Equal(column, i), 1, 0));
            return Lane.Select(besideSteep, Exact(part), part + (Trace(format) / (i + 1.3)));
        });
        return length;
    }

    private Lane[] Read(KernelBuilder k, Count j) => k.Read(Vectors, j * states, states);

    private void Write(KernelBuilder k, Count j, Func<int, Lane> component) =>
        k.Write(Vectors, j * states, [.. Enumerable.Range(0, states).Select(component)]);
}
