using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Tells chaos from quasiperiodicity in the orbits that have found no cycle, from the surveys of the last two stages.
/// Its thresholds are on the growth g = λT of a tangent during a stage of T steps, so they tighten as stages lengthen.
/// </summary>
internal sealed class VerdictKernel(OrbitColumns cell) : OrbitKernel("verdict", cell, 5)
{
    /// <summary>Growth beyond this in both stages is exponential: shear and transients give less than 3.</summary>
    private const double ChaoticGrowth = 4;

    /// <summary>Growth within this of zero, or of what shear gives, is no growth.</summary>
    private const double NoGrowth = 0.1;

    /// <summary>An orbit that contracts this much in both stages has arrived on a cycle too long to be found.</summary>
    private const double Contraction = -5;

    /// <summary>A tangent whose length swings by more than e to this power can match by chance, as on a long cycle.</summary>
    private const double CalmSwing = 4;

    /// <summary>A stage must be this long before such a match is believed.</summary>
    private const double ConvincingSteps = 2900;

    /// <summary>Seasons stretch and shrink a tangent by turns. The weighted mean of fewer than this many does not cancel that.</summary>
    public const int FewestSeasons = 8;

    /// <summary>A rounding error grows to the size of the states in e³⁷, so an orbit has left any saddle after this growth.</summary>
    private const double Departure = 40;

    /// <summary>Any return as near as this may be that of an orbit on its way out from a saddle. While there are stages left, waiting settles it.</summary>
    private const double NearReturn = 1e-2;

    /// <summary>In the end, an orbit by a saddle returns to within this share of its extent, which a chaotic one does once in millions of steps.</summary>
    private const double Lingering = 1e-6;

    /// <summary>A return nearer than this is that of an orbit still creeping towards a short cycle, and says nothing of a long one.</summary>
    private const double NoReturn = 1e-4;

    /// <summary>Growth of a change in the still states that is no rounding error of its own sum.</summary>
    private const double AnyInvasion = 0.01;

    /// <summary>Such growth in both stages shows that those states are held on a set that repels.</summary>
    private const double SureInvasion = ChaoticGrowth / 2;

    private Lane Steps => Argument(0);

    private Lane PreviousSteps => Argument(1);

    /// <summary>The growth of a tangent that lengthens linearly with its age, as on the invariant curves of a conservative map.</summary>
    private Lane Shear => Argument(2);

    private Lane PreviousShear => Argument(3);

    private Mask IsLast => Argument(4) > 0;

    public static double[] Arguments(int phase, long step, (long Steps, double Shear) survey, (long Steps, double Shear) previous, bool isLast) =>
        Arguments(phase, step, survey.Steps, previous.Steps, survey.Shear, previous.Shear, isLast ? 1 : 0);

    public Kernel Record()
    {
        // A budget too short for surveys leaves nothing to judge by.
        GiveUp(Equal(Steps, 0), ReasonCode.Slow);
        K.If(IsOpen, Judge);
        return K.Build();
    }

    private void Judge()
    {
        var ranges = new RangeTrend(this, IsLast);
        Lane growth = K[Cell.Survey.Growth], earlier = K[Cell.PreviousSurvey.Growth], extent = ranges.Extent, extinct = GroupsOf(ranges.IsDead);
        Lane invasion = K[Cell.Survey.Invasion], earlierInvasion = K[Cell.PreviousSurvey.Invasion];
        GiveUp(Map.IsWide ? Min(invasion, earlierInvasion) > SureInvasion : Max(invasion, earlierInvasion) > AnyInvasion, Map.IsWide ? ReasonCode.Rounding : ReasonCode.Doubt);

        Mask settled = Equal(K[Cell.Pending], 0) & Equal(extinct, GroupsOf(ranges.IsFading)) & (Steps >= FewestSeasons * Cell.Problem.Forcing);
        Mask ready = ranges.IsSteady & (IsLast | settled) & !(invasion > SureInvasion), regular = ready & !ranges.LowsDeepen;

        // An orbit that is leaving a saddle stretches its tangent too, but all but repeats meanwhile.
        Mask lingering = (K[Cell.Gap] < Select(IsLast, extent * Lingering, NearReturn)) & (growth + earlier < Departure);
        Mask stretched = Min(ShiftOf(survey => survey.LeastStretch), ShiftOf(survey => survey.GreatestStretch)) > ChaoticGrowth / 2;
        Mask chaotic = ready & (growth > ChaoticGrowth) & (earlier > ChaoticGrowth) & stretched & !lingering & (extent > Tolerances.SamePoint);
        Mask neutral = regular & IsNeutral(growth, earlier) & ranges.HasSameRanges & GoesRound(extent), repeats = RepeatsExactly(neutral & !chaotic);
        Mask quasiperiodic = neutral & !repeats;
        Mask longCycle = repeats | (regular & (growth < Contraction) & (earlier < Contraction) & (K[Cell.Gap] > NoReturn));

        Lane mode = Select(chaotic, ModeCode.Chaotic, Select(quasiperiodic, ModeCode.Quasiperiodic, Select(longCycle | IsLast, ModeCode.Unresolved, ModeCode.Open)));
        Lane otherwise = Map.IsWide ? Select(ranges.VisitsSaddles, ReasonCode.Saddle, ReasonCode.Slow) : Select(ranges.LowsDeepen, ReasonCode.Doubt, ReasonCode.Slow);
        K.If(IsOpen, () =>
        {
            Close(mode, 0);
            K[Cell.Reason] = Select(Equal(mode, ModeCode.Unresolved), Select(longCycle, ReasonCode.LongCycle, otherwise), ReasonCode.None);
            K[Cell.Extinct] = Select(chaotic | quasiperiodic | longCycle, extinct, 0);
            Lane measured = Select(chaotic, (growth + earlier) / (Steps + PreviousSteps), growth / Steps);
            Mask hasNone = Equal(mode, ModeCode.Open) | Equal(K[Cell.Reason], ReasonCode.Saddle);
            K[Cell.Lyapunov] = Select(hasNone, double.NaN, Select(Equal(K[Cell.Breaks], 0), measured, K[Cell.Breaks] * double.PositiveInfinity));
        });
    }

    /// <summary>
    /// Whether a neutral orbit is back to within rounding after more steps than the longest period reported. Only one whose first
    /// state has come back so near during the stage is walked on to see.
    /// </summary>
    private Mask RepeatsExactly(Mask neutral)
    {
        Lane[] start = K.Read(Cell.State), peaks = Cell.Survey.Peaks(K), weights = LaneVector.Of(States, i => Reciprocal(Max(peaks[i], K[Cell.Unit, i])));
        Variable at = K.Declare(start), period = K.Declare(0), walking = K.Flag(neutral & (K[Cell.Echo] * weights[0] <= Tolerances.Recurrence));
        K.While(walking, CountArgument(0), done =>
        {
            IReadOnlyList<Lane> next = Step(K.Read(at), done).Next;
            Mask back = (LaneVector.Norm(Difference(next, start), weights) <= Tolerances.Recurrence) & IsInPhase(done + 1);
            K.Write(at, next);
            K[period] = Select(back, K.ToLane(done + 1), 0);
            K.Set(walking, !back);
        });
        return K[period] > Cell.Problem.MaxPeriod;
    }

    private Lane ShiftOf(Func<SurveyColumns, Variable> measure) => K[measure(Cell.Survey)] - K[measure(Cell.PreviousSurvey)];

    private Mask IsNeutral(Lane growth, Lane earlier)
    {
        // Beside a resonance an orbit creeps round its curve, and a mean over a few such rounds is noisy. But the tangent's
        // length then swings between the same extremes in each round, whereas any exponent would shift them by g.
        Lane swing = K[Cell.Survey.GreatestStretch] - K[Cell.Survey.LeastStretch];
        Lane shift = Max(Abs(ShiftOf(survey => survey.LeastStretch)), Abs(ShiftOf(survey => survey.GreatestStretch)));
        Mask bounded = ((Abs(growth) < NoGrowth) & (Abs(earlier) < 1)) | (shift < Min(Fma(swing, 0.05, NoGrowth), 2.5 * NoGrowth));
        Mask sheared = (Abs(growth - Shear) < NoGrowth) & (Abs(earlier - PreviousShear) < PreviousShear * 0.25);
        Mask faint = IsLast & (growth > -3 * NoGrowth) & (growth < Shear + 1);
        return ((swing < CalmSwing) & (bounded | sheared | faint)) | ((IsLast | (Steps > ConvincingSteps)) & (bounded | sheared));
    }

    /// <summary>
    /// Whether the orbit drifted far enough between its returns to have gone half round its curve, or in the end a fiftieth: a return
    /// after k steps that misses by the gap moves it gap·T/k in T steps, of the 1/k of the curve that lies between neighbouring points.
    /// </summary>
    private Mask GoesRound(Lane extent) => (extent > Tolerances.SamePoint) & (K[Cell.Gap] * Steps > extent * Select(IsLast, 0.02, 0.5));
}
