using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Finds the orbits in plain numbers whose exponents only wide numbers can give. A population that dies for good is not among
/// them, so that extinction costs nothing.
/// </summary>
internal sealed class LossWatch(CellLayout layout, int states)
{
    /// <summary>A state that rises by this factor above its low is coming back; a dying one only flickers.</summary>
    public const double Comeback = 1 << 20;

    /// <summary>The steps over which a lost state's growth is measured, after a quarter as many that align it.</summary>
    private const int TrialSteps = 256;

    private readonly NumberFormat format = layout.Format;

    /// <summary>The least magnitude but 0 that each state has had at the end of a round; ∞ for one that has always been 0.</summary>
    public Variable Lowest { get; } = layout.Add(states);

    /// <summary>
    /// A state that is below this and still shrinking is set to 0, while products with it are still normal numbers:
    /// subnormal ones take many times as long on some processors.
    /// </summary>
    private double Negligible => Math.ScaleB(1, format.IsSingle ? -80 : -800);

    /// <summary>
    /// A tangent shrinks with its state. From this low it would drown in the trace that <see cref="TangentFrame"/> adds, and a
    /// run of N steps that ends there would be off by 44/N.
    /// </summary>
    public static double Dip(NumberFormat format) => Math.ScaleB(1, format.IsSingle ? -30 : -64);

    /// <summary>The lows that follow from a state.</summary>
    public static Lane Lower(Lane value, Lane lowest) => Select(Equal(value, 0), lowest, Min(Abs(value), lowest));

    /// <summary>Drops the negligible states at the end of a round, and tells whether one has come back from a dip.</summary>
    public Mask EndRound(KernelBuilder k, Variable state, Lane[] before)
    {
        Lane[] now = k.Read(state), lowest = k.Read(Lowest);
        k.Write(Lowest, LaneVector.Of(states, i => Lower(now[i], lowest[i])));
        k.Write(state, LaneVector.Of(states, i => Select((Abs(now[i]) <= Abs(before[i])) & (Abs(before[i]) < Negligible), 0, now[i])));
        return LaneVector.Any(states, i => (lowest[i] < Dip(format)) & (Abs(now[i]) > lowest[i] * Comeback));
    }

    /// <summary>Whether a state has underflowed that would grow again where the orbit now is.</summary>
    public Mask IsInvaded(KernelBuilder k, ILaneMap map, Mask open, Lane[] state, Lane time)
    {
        Variable at = k.Declare(state), n = k.Declare(time), growth = k.Declare(0);
        Variable change = k.Declare(LaneVector.Of(states, i => Select(IsLost(k, i, state[i]), 1, 0))), going = k.Flag(open & (LaneVector.Norm(k.Read(change)) > 0));
        k.While(going, TrialSteps * 5 / 4, done =>
        {
            IMapStep step = map.Step(k.Read(at), k[n]);
            Lane[] pushed = step.Push(k.Read(change));
            Lane[] kept = LaneVector.Of(states, i => DeepLows.InLostState(IsLost(k, i, step.Next[i]), pushed[i], format));
            Mask lives = LaneVector.Norm(kept) > 0;
            Lane length = Max(LaneVector.Norm(kept), format.SmallestNormal);
            k[growth] = Select(lives, k[growth] + Select(k.ToLane(done) >= TrialSteps / 4, LaneMath.Log(length), 0), 0);
            k.Write(change, Array.ConvertAll(kept, part => part / length));
            k.Write(at, step.Next);
            k[n] = map.After(k[n]);
            k.Set(going, lives);
        });
        return !(k[growth] <= 0);
    }

    /// <summary>
    /// Takes the steps of an orbit that has failed again, to its first failure, and tells whether that may be the numbers' own: a term
    /// overflowed, or a state underflowed to a 0 that the model does not allow.
    /// </summary>
    public Mask FailsInDoubt(KernelBuilder k, ILaneMap map, Mask failed, (Lane[] State, Lane Time) from, Count steps, Lane escape)
    {
        Variable at = k.Declare(from.State), n = k.Declare(from.Time), going = k.Flag(failed), doubt = k.Flag(failed);
        k.While(going, steps, _ =>
        {
            Lane[] old = k.Read(at);
            IMapStep step = map.Step(old, k[n]);
            Mask good = step.Feasible & LaneVector.All(states, i => Abs(step.Next[i]) <= escape);
            k.Set(doubt, (step.Feasible & !LaneMath.IsFinite(LaneVector.Norm(step.Next))) | LaneVector.Any(states, i => IsLost(k, i, old[i])));
            k.Write(at, step.Next);
            k[n] = map.After(k[n]);
            k.Set(going, good);
        });
        return k.Test(doubt);
    }

    /// <summary>Whether some state that once had a size now has a value that plain numbers cannot tell from 0.</summary>
    public Mask HasLost(KernelBuilder k, Lane[] state) => LaneVector.Any(states, i => IsLost(k, i, state[i]));

    private Mask IsLost(KernelBuilder k, int state, Lane value) => (Abs(value) < DeepLows.Surface(format)) & (k[Lowest, state] <= format.Largest);
}
