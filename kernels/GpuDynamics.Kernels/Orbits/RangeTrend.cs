using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>How the range of each state has changed from the previous survey to this one. Ratios are in octaves, so that they hold at any depth.</summary>
internal sealed class RangeTrend
{
    /// <summary>When the budget is spent, a falling state below this share of its unit counts as dead. No figure could show it.</summary>
    public const double Negligible = 1e-4;

    /// <summary>A state below this share of its unit is rare, and any steady fall of it may be the way out.</summary>
    private const double Rare = 0.03;

    /// <summary>
    /// The share of a range by which its ends may move outward between surveys of one curve. N samples miss a smooth extreme by
    /// about (π/N)²/4 of the range, and the first surveys take 58: this is twice that for each end.
    /// </summary>
    private const double SamplingError = 3e-3;

    /// <summary>The share of a range by which its ends may move at all. Near a resonance the samples are far less even.</summary>
    private const double RangeDrift = 0.1;

    /// <summary>From this many octaves below its unit, a thousandth, a state's lows are followed by their depth.</summary>
    private const double Deep = 10;

    /// <summary>
    /// Lows that get deeper by this factor are not those of one attractor. On the way into a heteroclinic cycle depth grows in
    /// proportion to time, and each late stage ends at least 1.4 times as late as the one before.
    /// </summary>
    private const double Deepening = 1.1;

    /// <summary>Between the lows of such a cycle the depth falls back for a while, but no longer above this, 10⁻³⁰.</summary>
    private const double Abyss = 100;

    /// <summary>An orbit that lingers by a saddle takes at least this many steps for its fall; a crash takes one or two.</summary>
    private const double GradualFall = 8;

    private readonly OrbitKernel orbit;
    private readonly KernelBuilder k;
    private readonly SurveyColumns now, then;
    private readonly Mask isLast;
    private readonly Lane[] unit, peak, before, rise;

    public RangeTrend(OrbitKernel orbit, Mask isLast)
    {
        (this.orbit, k, now, then, this.isLast) = (orbit, orbit.K, orbit.Cell.Survey, orbit.Cell.PreviousSurvey, isLast);
        (unit, peak, before) = (k.Read(orbit.Cell.Unit), now.Peaks(k), then.Peaks(k));
        rise = LaneVector.Of(States, i => Select(Equal(peak[i], before[i]), 0, Log2(peak[i]) - Log2(before[i])));
    }

    /// <summary>The sum of the ranges, each as a share of its state's size.</summary>
    public Lane Extent => LaneVector.Norm(LaneVector.Of(States, Width), LaneVector.Of(States, i => orbit.Reciprocal(Max(peak[i], unit[i]))));

    /// <summary>
    /// Whether no peak has risen fourfold, or in the end a thousandfold, which rare bursts can do. A state that is still
    /// multiplying is escaping, or is a population that returns from next to nothing.
    /// </summary>
    public Mask IsSteady => LaneVector.All(States, i => rise[i] <= Select(isLast, 10, 2));

    /// <summary>Whether both surveys covered the same ranges, apart from states that are all but 0.</summary>
    public Mask HasSameRanges => !Widens & LaneVector.All(States, i => Abs(k[now.Low, i] - k[then.Low, i]) + Abs(k[now.High, i] - k[then.High, i])
        <= Fma(Width(i), RangeDrift, unit[i] * Select(isLast, 10 * Negligible, orbit.Tolerances.Neutral)));

    /// <summary>Whether the deepest low of the states that are not dying has got deeper.</summary>
    public Mask LowsDeepen => Deepens(i => !IsDead(i));

    /// <summary>Whether, in wide numbers, states sink ever deeper, gradually, and yet rise again. A state may fall for longer than a stage.</summary>
    public Mask VisitsSaddles =>
        (Deepens(_ => true) | (Depth(now, _ => true) > Abyss)) & (k[orbit.Cell.Rebound] >= Deep) & (k[orbit.Cell.Plunge] * GradualFall < Depth(now, _ => true));

    private int States => orbit.States;

    /// <summary>Whether the orbit spirals outward: no end of a range has moved in, and one has moved out by more than chance.</summary>
    private Mask Widens
    {
        get
        {
            Lane Down(int i) => k[then.Low, i] - k[now.Low, i];
            Lane Up(int i) => k[now.High, i] - k[then.High, i];
            Lane Room(int i) => Select(k[now.Low, i] > 0, Min(k[now.Low, i], Width(i)), Width(i));
            Lane Spread(int i) => (Down(i) * orbit.Reciprocal(Room(i))) + (Up(i) * orbit.Reciprocal(Width(i)));
            Mask Counts(int i) => Width(i) > unit[i] * Negligible;
            return LaneVector.All(States, i => !Counts(i) | ((Down(i) >= 0) & (Up(i) >= 0)))
                & LaneVector.Any(States, i => Counts(i) & (Spread(i) > SamplingError));
        }
    }

    /// <summary>
    /// Whether a state is 0, or is next to nothing and its peak has halved. One that was common a stage ago may only have
    /// crashed, and one that ends the stage at its peak is coming back.
    /// </summary>
    public Mask IsDead(int i)
    {
        Mask tiny = (peak[i] <= unit[i] * Select(isLast, Negligible, orbit.Tolerances.Dead)) & (isLast | (before[i] <= unit[i] * Rare));
        return Equal(peak[i], 0) | (tiny & (rise[i] < -1) & (Abs(k[orbit.Cell.State, i]) < peak[i]));
    }

    /// <summary>Whether a state may yet die: its peak has fallen to a quarter, or by 5% if it is rare.</summary>
    public Mask IsFading(int i) => IsDead(i) | (rise[i] < Select(peak[i] < unit[i] * Rare, Math.Log2(0.95), -2));

    private Lane Width(int i) => k[now.High, i] - k[now.Low, i];

    private Lane Log2(Lane value) => orbit.Map.IsWide ? DeepLows.Log2(value, k.Format) : LaneMath.Log(Abs(value)) * (1 / Math.Log(2));

    private Mask Deepens(Func<int, Mask> counts) => Depth(now, counts) > Max(Depth(then, counts) * Deepening, Deep);

    /// <summary>The most octaves by which a positive state lay below its unit.</summary>
    private Lane Depth(SurveyColumns survey, Func<int, Mask> counts)
    {
        Lane depth = 0;
        for (int i = 0; i < States; i++)
        {
            depth = Max(Select(counts(i) & (k[survey.Low, i] > 0), Log2(unit[i]) - Log2(k[survey.Low, i]), 0), depth);
        }

        return depth;
    }
}
