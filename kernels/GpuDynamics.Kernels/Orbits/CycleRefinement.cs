using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Newton's method for fᵏ(p) = p, from where the orbit stands. Each state is measured against its own peak on the
/// cycle, so the units of the model do not matter; and an error in it counts as large as it grows on the way round,
/// since a population that has crashed to 1e-20 of its peak must still be right to many digits. A state that is zero
/// because the orbit started so, or because the map put it there, is left out: such an orbit is judged inside its invariant
/// subspace. One that has only fallen out of reach of the numbers stays in, and the cycle must attract in its direction too.
/// </summary>
internal sealed class CycleRefinement
{
    /// <summary>A regular cycle is found within so many rounds, since each doubles the digits.</summary>
    private const int RegularRounds = 12;

    /// <summary>At a multiplier of exactly 1 the root is multiple, and a round gains only a half, or a third at a triple root.</summary>
    private const int MostRounds = 64;

    /// <summary>A state that the regular rounds have brought down to this share, (2/3)¹² or less, is heading for a multiple root at 0.</summary>
    private const double Vanishing = 0.01;

    /// <summary>A longer first correction leads to a cycle that this orbit is not near.</summary>
    private const double LongestCorrection = 0.25;

    private readonly OrbitKernel orbit;
    private readonly KernelBuilder k;
    private readonly int states;
    private readonly Lane[] unit;
    private readonly Variable point, floor, size, scale, firstResidual, lastResidual, lastLength, going, converged, flushed, rounds, rises;

    public CycleRefinement(OrbitKernel orbit, IMonodromy monodromy, Count longestRound, Mask isPatient)
    {
        (this.orbit, k, states) = (orbit, orbit.K, orbit.States);
        unit = k.Read(orbit.Cell.Unit);
        point = k.Declare(k.Read(orbit.Cell.State));
        floor = k.Declare(Array.ConvertAll(unit, size => size * orbit.Tolerances.Floor));
        (size, scale, firstResidual) = (k.Declare(unit), k.Declare(unit), k.Declare(LaneVector.Filled(states, 0)));
        (lastLength, going, converged) = (k.Declare(LongestCorrection), k.Flag(true), k.Flag(false));
        (flushed, rounds, rises) = (k.Declare(LaneVector.Filled(states, 0)), k.Declare(0), k.Flag(false));
        (Monodromy, lastResidual) = (monodromy, k.Declare(0));
        k.While(going, monodromy.SolvesExactly ? MostRounds : 2 * RegularRounds, round =>
        {
            k[rounds] = k.ToLane(round + 1);
            Improve(longestRound, Equal(k[rounds], 1));
            k.Set(going, k.Test(going) & (isPatient | (k[rounds] < RegularRounds)));
            k.If(k.Test(going) & (k[rounds] >= RegularRounds), DropVanishingStates);
        });
    }

    /// <summary>Whether it converged as slowly as it does to a multiple root.</summary>
    public Mask WasSlow => k[rounds] >= RegularRounds * 2 / 3;

    public Mask Converged => k.Test(converged);

    public Lane[] Point => k.Read(point);

    /// <summary>For each state that was set to 0 from a deep low, that low; 0 for the others.</summary>
    public Lane[] Flushed => k.Read(flushed);

    /// <summary>Whether one of the <see cref="Flushed"/> states is on its way up.</summary>
    public Mask HasRisingLow => k.Test(rises);

    /// <summary>The peak of each state on the cycle, or its <see cref="Floor"/> if that is more; 0 for one that is left out.</summary>
    public Lane[] Size => k.Read(size);

    /// <summary>The change of each state at the point that would change it by its size somewhere on the cycle.</summary>
    public Lane[] Scale => k.Read(scale);

    /// <summary>The least size of each state. A state that has it is next to zero on the cycle.</summary>
    public Lane[] Floor => k.Read(floor);

    /// <summary>fᵏ(x) − x for the orbit itself.</summary>
    public Lane[] FirstResidual => k.Read(firstResidual);

    /// <summary>The Jacobian of fᵏ at the point, in units of <see cref="Scale"/>.</summary>
    public IMonodromy Monodromy { get; }

    /// <summary>What the last correction may have left of the residual, in units of <see cref="Scale"/>.</summary>
    public Lane Leftover => Monodromy.SolvesExactly ? 0 : k[lastResidual];

    /// <summary>The length of a vector given in units of <see cref="Scale"/>, with dying states measured against their start.</summary>
    public Lane CoarseLength(Lane[] scaled)
    {
        Lane[] sizes = Size;
        return LaneVector.Norm(scaled, LaneVector.Of(states, i => Select(sizes[i] < unit[i], sizes[i] / unit[i], 1)));
    }

    /// <summary>
    /// A correction that all but cancels a value leaves it on its own side of zero, where the model is defined and its
    /// <c>require</c> lines hold. If the cycle does lie on the other side, the next correction goes there.
    /// </summary>
    private Lane Corrected(Lane value, Lane correction)
    {
        Lane moved = value + correction;
        return Select(Abs(moved) < Abs(value) * 0.1, CopySign(Max(Abs(moved), Abs(value) * k.Format.Epsilon), value), moved);
    }

    /// <summary>Takes such states to next to nothing, on their own side of 0. The shift of the diagonal would stall them on the way.</summary>
    private void DropVanishingStates()
    {
        Lane[] now = Point, first = k.Read(orbit.Cell.State);
        double nothing = k.Format.Epsilon * k.Format.Epsilon;
        k.Write(point, LaneVector.Of(states, i => Select(Abs(now[i]) < Abs(first[i]) * Vanishing, first[i] * nothing, now[i])));
    }

    /// <summary>Sets to 0 the states that stay far down all the way round. Packed, they would seem neither to grow nor to fall.</summary>
    private void FlushDeepLows(Count longestRound)
    {
        Lane[] from = Point;
        Variable at = k.Declare(from), peak = k.Declare(Array.ConvertAll(from, Abs)), dipped = k.Declare(LaneVector.Filled(states, 0));
        orbit.GoRound(at, Monodromy.Steps, longestRound, step =>
        {
            k.Write(dipped, LaneVector.Of(states, i => Select(DeepLows.IsDeep(k[at, i]) | DeepLows.IsDeep(step.Next[i]), 1, k[dipped, i])));
            k.Write(peak, LaneVector.Peaks(step.Next, k.Read(peak)));
        });

        Mask IsDown(int i) => (k[dipped, i] > 0) & (k[peak, i] < Max(unit[i] * orbit.Tolerances.Dead, DeepLows.Surface(k.Format))) & !Equal(from[i], 0);
        k.Set(rises, k.Test(rises) | LaneVector.Any(states, i => IsDown(i) & (Abs(k[at, i]) > Abs(from[i]))));
        k.Write(flushed, LaneVector.Of(states, i => Select(IsDown(i), from[i], k[flushed, i])));
        k.Write(point, LaneVector.Of(states, i => Select(IsDown(i), 0, from[i])));
    }

    /// <summary>Whether a state that is 0 all round the cycle is so in the map, and not just in its numbers.</summary>
    private Mask IsTrulyZero(int state) =>
        orbit.Map.IsWide ? Equal(k[orbit.Cell.Tangent, state], 0) & Equal(k[flushed, state], 0) : Equal(unit[state], 0);

    private void Improve(Count longestRound, Mask first)
    {
        if (orbit.Map.IsWide)
        {
            FlushDeepLows(longestRound);
        }

        Lane[] from = Point;
        (Lane[] image, Lane[] peak, Lane[] gain) = Monodromy.GoRound(from);
        Lane[] residual = orbit.Difference(image, from), least = Floor;
        k.Write(firstResidual, LaneVector.Select(first, residual, FirstResidual));

        // An orbit that rests at the origin has no subspace to be judged in, and gets the exponent of the whole space.
        Mask atOrigin = Equal(LaneVector.Norm(peak), 0);
        least = LaneVector.Of(states, i => Select(first & Equal(peak[i], 0) & IsTrulyZero(i), Select(atOrigin, 1, 0), least[i]));
        k.Write(floor, least);
        k.Write(size, LaneVector.Of(states, i => Max(peak[i], least[i])));
        Lane[] scales = LaneVector.Of(states, i => k[size, i] / gain[i]), weights = Array.ConvertAll(scales, orbit.Reciprocal);
        k.Write(scale, scales);

        Lane[] correction = Monodromy.Correction(residual, scales, weights);
        k[lastResidual] = LaneVector.Norm(residual, weights);

        // An orbit that repeats already is its own best point. Where a total is conserved, a correction would slide it to another total.
        Mask settled = k[lastResidual] <= Select(first, orbit.Tolerances.Repeat, orbit.Tolerances.Rounding);
        Mask done = settled | (LaneVector.Norm(correction) <= orbit.Tolerances.Converged);
        Lane length = CoarseLength(correction);
        k.Write(point, LaneVector.Of(states, i => Select(settled, from[i], Corrected(from[i], correction[i] * scales[i]))));
        k.Set(converged, done);

        Mask repels = Abs(Monodromy.MeanMultiplier) > 2;
        k.Set(going, !done & !repels & (length < Max(k[lastLength], orbit.Tolerances.Converged)));
        k[lastLength] = length;
    }
}
