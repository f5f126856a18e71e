using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// How tangents are measured along an orbit in wide numbers. A state that has crashed and will return counts by its logarithm,
/// so that a run may end in a crash. One that is dying counts as it is, since its rate of decline is one of the exponents.
/// A scouting run over all the steps finds which is which.
/// </summary>
internal sealed class DeepMetric(CellLayout layout, int states)
{
    /// <summary>A dying state ends at least this share of its greatest depth below its peak.</summary>
    private const double StillDown = 0.75;

    private readonly NumberFormat format = layout.Format;
    private readonly Variable peak = layout.Add(states), lowest = layout.Add(states), round = layout.Add();

    /// <summary>While scouting, the last round in which each state had not crashed; afterwards that, or ∞ for a state that is not dying.</summary>
    private readonly Variable lastUp = layout.Add(states);

    /// <summary>Where a dying state is held: out of the model's way, and far enough above the surface not to be packed in one step.</summary>
    private double Held => Math.ScaleB(1, format.IsSingle ? -40 : -300);

    /// <summary>Begins the scouting run, or ends it at <paramref name="end"/> and begins the one that measures. Peaks start at the <paramref name="usual"/> sizes.</summary>
    public void Begin(KernelBuilder k, IReadOnlyList<Lane> usual, Lane[] end, Mask scouted)
    {
        Lane Depth(int i, Lane value) => DeepLows.Log2(k[peak, i], format) - DeepLows.Log2(value, format);
        Mask IsDying(int i) => (k[lastUp, i] * 2 < k[round]) & (Depth(i, end[i]) >= Depth(i, k[lowest, i]) * StillDown);
        k.Write(lastUp, LaneVector.Of(states, i => Select(scouted, Select(IsDying(i), k[lastUp, i], double.PositiveInfinity), 0)));
        k.Write(peak, LaneVector.Of(states, i => Select(scouted, k[peak, i], Abs(usual[i]))));
        k.Write(lowest, LaneVector.Filled(states, double.PositiveInfinity));
        k[round] = 0;
    }

    public void EndRound(KernelBuilder k, Lane[] state, Mask scouting)
    {
        k[round] += 1;
        k.Write(peak, LaneVector.Select(scouting, LaneVector.Peaks(state, k.Read(peak)), k.Read(peak)));
        k.Write(lowest, LaneVector.Of(states, i => LossWatch.Lower(state[i], k[lowest, i])));
        k.Write(lastUp, LaneVector.Of(states, i => Select(scouting & (Abs(state[i]) >= k[peak, i] * DeepLows.Crashed), k[round], k[lastUp, i])));
    }

    /// <summary>A state with its dying parts held up, where their slopes are those at 0 and a <c>require</c> such as x &gt; 0 still holds.</summary>
    public Lane[] Hold(KernelBuilder k, IReadOnlyList<Lane> state) =>
        LaneVector.Of(states, i => Select(IsGone(k, i) & !Equal(state[i], 0) & (Abs(state[i]) < Held), CopySign(Held, state[i]), state[i]));

    /// <summary>A step's Jacobian, between tangents in this metric.</summary>
    public Lane[] Push(KernelBuilder k, IMapStep step, Lane[] old, Lane[] tangent)
    {
        Lane[] pushed = step.Push(LaneVector.Of(states, i => tangent[i] * Unit(k, i, old[i])));
        return LaneVector.Of(states, i => LaneMath.Clamp(pushed[i] / Unit(k, i, step.Next[i]), -Number.Steepest(format), Number.Steepest(format)));
    }

    private Mask IsGone(KernelBuilder k, int state) => k[round] > k[lastUp, state];

    /// <summary>The change of a packed state that has length 1.</summary>
    private Lane Unit(KernelBuilder k, int state, Lane value) => Select(
        IsGone(k, state) | Equal(value, 0), 1, Min(DeepLows.Doubling(value, format) / Max(k[peak, state] * DeepLows.Crashed, DeepLows.Surface(format)), 1));
}
