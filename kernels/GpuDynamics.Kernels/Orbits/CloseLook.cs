using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Takes the steps of a survey's launch again and looks at every one, for what samples at the ends of strides can miss: a
/// state that is positive only between them, and one that rounding holds still. It costs as much as the survey, so most
/// orbits get only a glance of one stride, or none.
/// </summary>
internal sealed class CloseLook(OrbitKernel orbit)
{
    /// <summary>A state that moves by no more than this many times ε of itself is standing still: a step rounds several times.</summary>
    private const double Jitter = 8;

    /// <summary>A state is pinned after so many still steps. A turning point gives one, and seldom two.</summary>
    private const int PinnedSteps = 3;

    /// <summary>Steps in which a change of the still states turns into the direction that grows fastest.</summary>
    private const int Alignment = 32;

    /// <summary>Steps after those, over which its growth is measured.</summary>
    private const int TrialSteps = 64;

    /// <summary>A state that follows the others by less than this share of their changes lies on a face of its own.</summary>
    private const double Uncoupled = 1e-3;

    private KernelBuilder K => orbit.K;

    private OrbitColumns Cell => orbit.Cell;

    private int States => orbit.States;

    /// <summary>Whether a state that is not 0 differs from another value by rounding alone.</summary>
    public Mask IsStill(Lane value, Lane other) => (Abs(value - other) < Abs(value) * (Jitter * K.Format.Epsilon)) & !DeepLows.IsDeep(value);

    /// <summary>Walks from the cell's state.</summary>
    /// <param name="steps">The length of the launch.</param>
    /// <param name="end">The state after it.</param>
    /// <param name="scrutiny">How far to go.</param>
    /// <param name="lows">The lows of the stage before this launch.</param>
    public void Walk(Count steps, Lane[] end, Scrutiny scrutiny, Variable lows)
    {
        (Mask thorough, Mask lacking, Mask tries, Mask glances) = scrutiny;
        Lane[] start = K.Read(Cell.State);
        Variable at = K.Declare(start), still = K.Declare(LaneVector.Filled(States, 0)), walking = K.Flag(true), freed = K.Flag(false);
        Variable died = K.Flag(false);
        Variable change = K.Declare(LaneVector.Of(States, i => Select((thorough | lacking) & IsHeld(i, start[i], end[i]), K[Cell.Unit, i], 0)));
        K.While(walking, steps, done =>
        {
            Lane[] old = K.Read(at);
            IMapStep step = orbit.Step(old, done);
            IReadOnlyList<Lane> next = step.Next;
            K.Write(Cell.Survey.Low, LaneVector.Of(States, i => Min(next[i], K[Cell.Survey.Low, i])));
            K.Write(Cell.Survey.High, LaneVector.Of(States, i => Max(next[i], K[Cell.Survey.High, i])));
            if (orbit.Map.IsWide)
            {
                MeasureDives(old, next, lows);
            }

            K.If(LaneVector.Norm(K.Read(change)) > 0, () => FollowChange(step, old, change, died, K.ToLane(done) >= Alignment));
            Mask Stirs(int i) => (K[still, i] >= PinnedSteps) & !IsStill(next[i], old[i]);
            K.If(LaneVector.Any(States, Stirs), () =>
            {
                Mask leaves = IsFreed(step, old, Stirs);
                K.Set(freed, K.Test(freed) | leaves);
            });
            K.Write(still, LaneVector.Of(States, i => Select(IsStill(next[i], old[i]), K[still, i] + 1, 0)));
            K.Write(at, next);
            Mask follows = (LaneVector.Norm(K.Read(change)) > 0) & !K.Test(died);
            Lane length = Select(follows & tries, Alignment + TrialSteps, Select(glances, orbit.Tolerances.Stride, 1));
            K.Set(walking, thorough | (lacking & !follows) | (K.ToLane(done + 1) < length));
        });
        orbit.GiveUp(K.Test(freed), ReasonCode.Rounding);
    }

    /// <summary>
    /// Whether a state may be kept where it is by rounding: it has underflowed, or has not moved in this launch. In wide numbers
    /// nothing underflows, and the <see cref="CarriedTangent"/> tells a state that the map itself has put there.
    /// </summary>
    private Mask IsHeld(int state, Lane value, Lane end)
    {
        Mask still = IsStill(value, end);
        return orbit.Map.IsWide ? (still | Equal(value, 0)) & !Equal(K[Cell.Tangent, state], 0) : still | orbit.IsLost(state, value);
    }

    /// <summary>Pushes a change of the held states, and keeps the part in those that are still held.</summary>
    private void FollowChange(IMapStep step, Lane[] old, Variable change, Variable died, Mask counts)
    {
        Lane[] pushed = step.Push(K.Read(change)), weights = Array.ConvertAll(K.Read(Cell.Unit), orbit.Reciprocal);
        Mask Stays(int i) => IsStill(step.Next[i], old[i]) | (orbit.Map.IsWide ? Equal(step.Next[i], 0) : orbit.IsLost(i, step.Next[i]));
        Lane[] kept = LaneVector.Of(States, i => Select(Stays(i), pushed[i], 0));
        K.Set(died, K.Test(died) | Equal(LaneVector.Norm(kept), 0));
        if (!orbit.Map.IsWide)
        {
            Mask IsLost(int i) => orbit.IsLost(i, step.Next[i]);
            kept = LaneVector.Of(States, i => Select(IsLost(i), DeepLows.InLostState(true, pushed[i], K.Format), Select(Stays(i), pushed[i], 0)));
        }

        Lane length = LaneVector.Norm(kept, weights), factor = orbit.Reciprocal(length);
        K[Cell.Survey.Invasion] += Select(counts, LaneMath.Log(Max(Min(length, K.Format.Largest), K.Format.SmallestNormal)), 0);
        K.Write(change, LaneVector.Of(States, i => Select(LaneMath.IsFinite(length), kept[i] * factor, 0)));
    }

    /// <summary>
    /// Whether a pinned state starts to leave by its last bits, because its own slope is above 1 and no other state moves it. It
    /// then grows from a rounding error, whereas the true state came far nearer and would leave far later. One that leaves a
    /// cut-off jumps, or has slope 0.
    /// </summary>
    private Mask IsFreed(IMapStep step, Lane[] old, Func<int, Mask> stirs)
    {
        Variable own = K.Declare(LaneVector.Filled(States, 0)), others = K.Declare(LaneVector.Filled(States, 0));
        K.Repeat(States, j =>
        {
            Mask IsMoved(int i) => Equal(K.ToLane(j), i);
            Lane[] column = step.Push(LaneVector.Of(States, i => Select(IsMoved(i), Abs(old[i]), 0)));
            K.Write(own, LaneVector.Of(States, i => Select(IsMoved(i), column[i], K[own, i])));
            K.Write(others, LaneVector.Of(States, i => K[others, i] + Select(IsMoved(i), 0, Abs(column[i]))));
        });
        return LaneVector.Any(States, i => stirs(i) & (K[own, i] > Abs(old[i]) * (1 + orbit.Tolerances.Neutral)) & (K[others, i] < Abs(old[i]) * Uncoupled)
            & (Abs(step.Next[i] - old[i]) <= K[own, i] * (2 * Jitter * K.Format.Epsilon)));
    }

    private void MeasureDives(Lane[] old, IReadOnlyList<Lane> next, Variable lows)
    {
        for (int i = 0; i < States; i++)
        {
            Lane low = Min(next[i], K[lows, i]), now = DeepLows.Octaves(next[i], K.Format);
            K[lows, i] = low;
            K[Cell.Plunge] = Max(Select(low > 0, DeepLows.Octaves(old[i], K.Format) - now, 0), K[Cell.Plunge]);
            K[Cell.Rebound] = Max(Select(low > 0, now - DeepLows.Octaves(low, K.Format), 0), K[Cell.Rebound]);
        }
    }
}

/// <summary>How many steps of a launch a <see cref="CloseLook"/> takes again.</summary>
/// <param name="IsThorough">All of them.</param>
/// <param name="IsLacking">
/// A state is 0 or lost. If a change of it dies at once, the state is filled from elsewhere, perhaps in rare steps, and all are
/// taken. If not, it grows in proportion to itself.
/// </param>
/// <param name="Tries">Enough to measure the rate of such a state.</param>
/// <param name="Glances">One stride at least.</param>
internal sealed record Scrutiny(Mask IsThorough, Mask IsLacking, Mask Tries, Mask Glances);
