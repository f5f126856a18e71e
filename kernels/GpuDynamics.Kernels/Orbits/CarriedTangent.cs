using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// The tangent that an orbit in wide numbers carries from its start. It tells how the orbit came to lie exactly on a set that
/// repels. A start in an invariant subspace has a tangent in that subspace, and a threshold or cut-off that puts the orbit there
/// wipes out the part across it. Rounding does neither: it drops the orbit's last bits and leaves the tangent as it was.
/// </summary>
internal sealed class CarriedTangent(OrbitKernel orbit)
{
    /// <summary>A start that repeats exactly after so few steps was placed on its cycle; rounding needs dozens to shift out its bits.</summary>
    private const int Placed = 4;

    /// <summary>Steps in which a tangent turns into the direction that grows fastest, and as many again to measure that growth.</summary>
    private const int TrialSteps = 128;

    private KernelBuilder K => orbit.K;

    private int States => orbit.States;

    /// <summary>The least magnitude of a part that is not 0. Below it a part could underflow, and pass for one that was wiped out.</summary>
    private double Faintest => K.Format.SmallestNormal / K.Format.Epsilon;

    /// <summary>
    /// The chord to the next point lies in every linear invariant subspace that holds the orbit. Cohorts that take turns lie
    /// in one subspace at even steps and in another at odd ones, so the chord is cut down to that of this step.
    /// </summary>
    public Lane[] Chord(Lane[] state, Count done)
    {
        IReadOnlyList<Lane> next = orbit.Step(state, done).Next, later = orbit.Step(next, done + 1).Next;
        Lane[] chord = orbit.Difference(next, state), inTurn = LaneVector.Of(States, i => Select(Equal(state[i], 0) & Equal(later[i], 0), 0, chord[i]));
        return LaneVector.Select(LaneVector.Norm(inTurn) > 0, inTurn, chord);
    }

    /// <summary>The tangent at the start.</summary>
    public Lane[] Seed(Lane[] start)
    {
        Variable at = K.Declare(start), repeats = K.Flag(false);
        K.Repeat(Placed, done => K.Write(at, orbit.Step(K.Read(at), done).Next));
        Variable anchor = K.Declare(K.Read(at));
        K.Repeat(Placed, done =>
        {
            K.Write(at, orbit.Step(K.Read(at), done + Placed).Next);
            K.Set(repeats, K.Test(repeats) | (orbit.IsInPhase(done + 1) & LaneVector.All(States, i => Equal(K[at, i], K[anchor, i]))));
        });
        return LaneVector.Select(K.Test(repeats), LaneVector.Filled(States, 0), Normalised(Chord(start, 0)));
    }

    /// <summary>
    /// A tangent after a step. In wide numbers a part that has faded beside the others can cancel to 0 in a sum with them, so
    /// one that vanishes is pushed again without them.
    /// </summary>
    public Lane[] Pushed(IMapStep step, Lane[] tangent)
    {
        Lane[] pushed = step.Push(tangent);
        if (!orbit.Map.IsWide || States == 1)
        {
            return pushed;
        }

        Lane[] vanished = LaneVector.Of(States, i => Select(Equal(pushed[i], 0), tangent[i], 0));
        Variable result = K.Declare(pushed);
        K.If(LaneVector.Norm(vanished) > 0, () =>
        {
            Lane[] alone = step.Push(vanished);
            K.Write(result, LaneVector.Of(States, i => Select(Equal(vanished[i], 0), pushed[i], alone[i])));
        });
        return K.Read(result);
    }

    public Lane[] Normalised(Lane[] tangent) => Shortened(tangent, LaneVector.Norm(tangent));

    /// <summary>A tangent over its length, with no part lost. One that is not finite is 0.</summary>
    public Lane[] Shortened(Lane[] tangent, Lane length)
    {
        Lane factor = orbit.Reciprocal(length);
        return LaneVector.Of(States, i =>
            Select(Equal(tangent[i], 0) | !LaneMath.IsFinite(tangent[i]), 0, CopySign(Max(Abs(tangent[i]) * factor, Faintest), tangent[i])));
    }

    /// <summary>
    /// Whether the tangent grows on the repelling cycle where the orbit stands, which has that exponent. Its parts are first
    /// brought to one order of magnitude, since the one that counts has shrunk as far as the orbit's distance from the cycle.
    /// </summary>
    public Mask GrowsOnCycle(Lane period, Count longestPeriod, Lane exponent)
    {
        Lane half = -Floor(-TrialSteps / period) * period;
        Lane[] significands = Array.ConvertAll(K.Read(orbit.Cell.Tangent), part => ((Number)part).Parts().Significand);
        Variable at = K.Declare(K.Read(orbit.Cell.State)), tangent = K.Declare(significands), growth = K.Declare(0), going = K.Flag(true);
        K.While(going, (longestPeriod + TrialSteps) * 2, done =>
        {
            IMapStep step = orbit.Step(K.Read(at), done);
            Lane[] pushed = Pushed(step, K.Read(tangent));
            Lane length = LaneVector.Norm(pushed), steps = K.ToLane(done + 1);
            K.Write(at, step.Next);
            K.Write(tangent, Shortened(pushed, length));
            K[growth] += Select(steps > half, LaneMath.Log(Max(length, K.Format.SmallestNormal)), 0);
            K.Set(going, steps < half * 2);
        });
        return K[growth] > Min(exponent * half * 0.5, 1);
    }
}
