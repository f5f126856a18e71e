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
        Lane[] unit = K.Read(Cell.Unit), peak = Cell.Survey.Peaks(K), before = Cell.PreviousSurvey.Peaks(K);
        Lane growth = K[Cell.Survey.Growth], earlier = K[Cell.PreviousSurvey.Growth];

        // A state that is still multiplying is escaping, or is a population that returns from next to nothing.
        Mask steady = LaneVector.All(States, i => peak[i] <= before[i] * Select(IsLast, 1000, 4));
        Mask IsDead(int i) => Equal(peak[i], 0) | ((peak[i] < before[i] * 0.5) & (peak[i] <= unit[i] * Select(IsLast, 1e-4, Tolerances.Dead)));
        Mask IsFading(int i) => IsDead(i) | (peak[i] < before[i] * Select(peak[i] < unit[i] * 0.03, 0.95, 0.25));
        Lane extinct = GroupsOf(IsDead);
        Mask ready = steady & (IsLast | (Equal(K[Cell.Pending], 0) & Equal(extinct, GroupsOf(IsFading))));

        Lane[] width = LaneVector.Of(States, i => K[Cell.Survey.High, i] - K[Cell.Survey.Low, i]);
        Lane extent = LaneVector.Norm(width, LaneVector.Of(States, i => Reciprocal(Max(peak[i], unit[i]))));

        // An orbit that is leaving a saddle stretches its tangent too, but all but repeats meanwhile, and is gone
        // once a rounding error has grown to the size of the states, which takes e³⁷.
        Mask lingering = (K[Cell.Gap] < extent * 1e-6) & (growth + earlier < 40);
        Mask stretched = Min(ShiftOf(survey => survey.LeastStretch), ShiftOf(survey => survey.GreatestStretch)) > ChaoticGrowth / 2;
        Mask chaotic = ready & (growth > ChaoticGrowth) & (earlier > ChaoticGrowth) & stretched & !lingering & (extent > Tolerances.SamePoint);
        Mask quasiperiodic = ready & IsNeutral(growth, earlier) & FillsOneCurve(width, extent, unit);
        Mask longCycle = ready & (growth < Contraction) & (earlier < Contraction) & (K[Cell.Gap] > 1e-4);

        Lane mode = Select(chaotic, ModeCode.Chaotic, Select(quasiperiodic, ModeCode.Quasiperiodic, Select(longCycle | IsLast, ModeCode.Unresolved, ModeCode.Open)));
        Close(mode, 0);
        K[Cell.Reason] = Select(Equal(mode, ModeCode.Unresolved), Select(longCycle, ReasonCode.LongCycle, ReasonCode.Slow), ReasonCode.None);
        K[Cell.Extinct] = Select(chaotic | quasiperiodic | longCycle, extinct, 0);
        K[Cell.Lyapunov] = Select(Equal(mode, ModeCode.Open), double.NaN, Select(chaotic, (growth + earlier) / (Steps + PreviousSteps), growth / Steps));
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
    /// Whether the orbit covered the same ranges in both stages, and drifted far enough between its returns to have
    /// gone round its curve: a return after k steps that misses by the gap moves it gap·T/k in T steps, of the 1/k of
    /// the curve that lies between neighbouring points.
    /// </summary>
    private Mask FillsOneCurve(Lane[] width, Lane extent, Lane[] unit)
    {
        SurveyColumns now = Cell.Survey, then = Cell.PreviousSurvey;
        Mask sameRanges = LaneVector.All(States, i =>
            Abs(K[now.Low, i] - K[then.Low, i]) + Abs(K[now.High, i] - K[then.High, i]) <= Fma(width[i], 0.1, unit[i] * Select(IsLast, 1e-3, Tolerances.Neutral)));
        return sameRanges & (extent > Tolerances.SamePoint) & (K[Cell.Gap] * Steps > extent * Select(IsLast, 0.02, 0.5));
    }
}
