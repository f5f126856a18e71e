using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// A large model's M, known only by its products with vectors, so that it costs what the model's graph costs. Each question is
/// put to H, its projection on a few such products (Arnoldi 1951). A round spans several periods, which leaves few multipliers
/// that are not next to 0.
/// </summary>
internal sealed class KrylovMonodromy : IMonodromy
{
    /// <summary>Up to so many states the whole matrix costs less.</summary>
    public const int MostDenseStates = 32;

    /// <summary>The order of H.</summary>
    private const int Order = 12;

    /// <summary>The most projections in one search for the spectral radius.</summary>
    private const int MostRestarts = 8;

    /// <summary>
    /// A vector without structure that has shrunk by e to this power had a part below 10⁻⁶ along any multiplier that does not
    /// contract. Among n states that happens with a chance of about 10⁻⁶·√n.
    /// </summary>
    private const double Decisive = 14;

    /// <summary>Two estimates of ln ρ agree within this share, which is a few times the error of <see cref="LaneMatrix.LogSpectralRadius"/>.</summary>
    private const double Agreement = 3e-3;

    private readonly OrbitKernel orbit;
    private readonly KernelBuilder k;
    private readonly int states;
    private readonly Count longestRound;
    private readonly Variable point, scale, weight;
    private readonly LaneMatrix basis, projection;

    /// <param name="orbit">The kernel.</param>
    /// <param name="period">The candidate's period.</param>
    /// <param name="fewestSteps">A round takes at least so many steps.</param>
    /// <param name="longestRound">It cannot then take more than these.</param>
    public KrylovMonodromy(OrbitKernel orbit, Lane period, Lane fewestSteps, Count longestRound)
    {
        (this.orbit, k, states, this.longestRound) = (orbit, orbit.K, orbit.States, longestRound);
        (Steps, point, scale, weight) = (-Floor(-fewestSteps / period) * period, new(states), new(states), new(states));
        (basis, projection) = (new LaneMatrix(k, Order, states), new LaneMatrix(k, Order, Order));
    }

    public Lane Steps { get; }

    public bool SolvesExactly => false;

    public Lane MeanMultiplier => projection.MeanOfDiagonal;

    public Lane Norm => projection.Norm();

    /// <summary>
    /// The fewest steps in a round for an orbit of some age. An old one converges slowly, and a longer round spreads its
    /// multipliers apart. On rings of patches, rounds four times as long decided no more cells, and took twice the time.
    /// </summary>
    public static int FewestSteps(long age) => (int)Math.Clamp(age / 64, 1, 32);

    /// <summary>An error in a state that keeps its sign is taken to grow as the state does, as that of a population would.</summary>
    public (Lane[] Image, Lane[] Peak, Lane[] Gain) GoRound(Lane[] from)
    {
        k.Write(point, from);
        Variable at = k.Declare(from), low = k.Declare(from), high = k.Declare(from);
        orbit.GoRound(at, Steps, longestRound, step =>
        {
            k.Write(low, LaneVector.Of(states, i => Min(step.Next[i], k[low, i])));
            k.Write(high, LaneVector.Of(states, i => Max(step.Next[i], k[high, i])));
        });
        Lane[] peak = LaneVector.Of(states, i => Max(k[high, i], -k[low, i]));
        return (k.Read(at), peak, LaneVector.Of(states, i => Select(((k[low, i] > 0) | (k[high, i] < 0)) & !DeepLows.IsDeep(from[i]), peak[i] / Abs(from[i]), 1)));
    }

    /// <summary>The solution within the space of the residual and its images, by the full orthogonalisation method (Saad 1981).</summary>
    public Lane[] Correction(Lane[] residual, Lane[] scales, Lane[] weights)
    {
        k.Write(scale, scales);
        k.Write(weight, weights);
        Lane length = Project(LaneVector.Of(states, i => residual[i] * weights[i]));
        var system = new LaneMatrix(k, Order, Order + 1);
        k.Repeat(Order, row =>
        {
            system.SetRow(row, [.. projection.Row(row), 0]);
            system[row, row] -= 1 + orbit.Tolerances.Shift;
        });
        system[0, Order] = -length;
        return InStates(system.Solve());
    }

    public Lane[] Times(Lane[] vector)
    {
        Variable tangent = k.Declare(LaneVector.Of(states, i => vector[i] * k[scale, i]));
        orbit.GoRound(k.Declare(k.Read(point)), Steps, longestRound, step => k.Write(tangent, step.Push(k.Read(tangent))));
        return LaneVector.Of(states, i => k[tangent, i] * k[weight, i]);
    }

    /// <summary>
    /// Projects again and again, each time from the last one's highest power of M. At the edge of a dense band of multipliers
    /// the error falls as 1/t, so an estimate that has not settled is raised by t times its last change, unless it shows contraction even so.
    /// </summary>
    public Lane LogSpectralRadius()
    {
        Variable start = k.Declare(LaneVector.Of(states, Unstructured)), growth = k.Declare(0), estimate = k.Declare(double.NaN), doubt = k.Declare(0), going = k.Flag(true);
        k.While(going, MostRestarts, done =>
        {
            Project(k.Read(start));
            k.Write(start, InStates(HighestPower(growth)));
            Lane better = projection.LogSpectralRadius(orbit.Tolerances.Squarings), change = Abs(better - k[estimate]);
            Mask agrees = change <= Fma(Abs(better), Agreement, orbit.Tolerances.Neutral / 2), decided = k[growth] * LaneMath.Sign(better) > Decisive;
            Mask ends = agrees | (decided & (k.ToLane(done) > 0)) | !LaneMath.IsFinite(better);
            (k[estimate], k[doubt]) = (better, Select(ends, 0, change * k.ToLane(done + 1)));
            k.Set(going, !ends);
        });
        return k[estimate] + Select(k[doubt] * 2 < -k[estimate], 0, k[doubt]);
    }

    /// <summary>A quadratic Weyl sequence, which has a like share of every wavelength along a ring of patches.</summary>
    private static Lane Unstructured(int state) => ((state + 1.0) * (state + 1) * Math.Sqrt(2) % 1) - 0.45;

    /// <summary>A vector's Euclidean length, safe from underflow, and its direction.</summary>
    private (Lane Length, Lane[] Direction) Polar(Lane[] vector)
    {
        Lane sum = LaneVector.Norm(vector), shrink = orbit.Reciprocal(sum);
        Lane[] shrunk = Array.ConvertAll(vector, part => part * shrink);
        Lane length = Sqrt(LaneVector.Dot(shrunk, shrunk)), factor = orbit.Reciprocal(length);
        return (sum * length, Array.ConvertAll(shrunk, part => part * factor));
    }

    /// <summary>Builds the basis and H from a vector, and gives its length. A product that adds only rounding errors ends the basis with zeros.</summary>
    private Lane Project(Lane[] first)
    {
        Variable vector = k.Declare(first), lengths = new(Order), before = k.Declare(0);
        k.Repeat(Order, row => projection.SetRow(row, LaneVector.Filled(Order, 0)));
        k.Repeat(Order, j =>
        {
            (Lane length, Lane[] direction) = Polar(k.Read(vector));
            Mask isNoise = length < k[before] * (Math.Sqrt(k.Format.Epsilon) / 4);
            direction = LaneVector.Select(isNoise, LaneVector.Filled(states, 0), direction);
            k[lengths, j] = Select(isNoise, 0, length);
            basis.SetRow(j, direction);
            Lane[] image = Times(direction);
            k.Write(vector, image);
            k[before] = LaneVector.Norm(image) * (1 / Math.Sqrt(states));

            // The second pass removes what rounding left after the first.
            k.Repeat(2, _ => k.Repeat(j + 1, i =>
            {
                Lane[] along = basis.Row(i), rest = k.Read(vector);
                Lane share = LaneVector.Dot(along, rest);
                projection[i, j] += share;
                k.Write(vector, LaneVector.Of(states, state => Fma(-share, along[state], rest[state])));
            }));
        });
        k.Repeat(Order - 1, j => projection[j + 1, j] = k[lengths, j + 1]);
        return k[lengths, 0];
    }

    /// <summary>The direction of Hᵐ⁻¹e₁, which is exactly that of Mᵐ⁻¹ times the first vector. The logarithm of its growth is added to a sum.</summary>
    private Lane[] HighestPower(Variable growth)
    {
        Variable power = k.Declare(LaneVector.Of(Order, i => i == 0 ? 1 : 0));
        k.Repeat(Order - 1, _ =>
        {
            (Lane length, Lane[] direction) = Polar(projection.Times(k.Read(power)));
            k[growth] += LaneMath.Log(length);
            k.Write(power, direction);
        });
        return k.Read(power);
    }

    private Lane[] InStates(Lane[] coordinates)
    {
        Variable shares = k.Declare(coordinates), sum = k.Declare(LaneVector.Filled(states, 0));
        k.Repeat(Order, j => k.Write(sum, LaneVector.Of(states, i => Fma(k[shares, j], basis[j, i], k[sum, i]))));
        return k.Read(sum);
    }
}
