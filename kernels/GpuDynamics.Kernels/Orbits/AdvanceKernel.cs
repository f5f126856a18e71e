using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>Takes plain steps, and then watches for some more whether the orbit comes back near where it was.</summary>
internal sealed class AdvanceKernel(OrbitColumns cell) : OrbitKernel("advance", cell, 7)
{
    /// <summary>A later return replaces an earlier one only if it is this many times nearer.</summary>
    private const double Improvement = 4;

    private static Count PlainSteps => CountArgument(0);

    private static Count WatchedSteps => CountArgument(1);

    /// <summary>The widest gap that counts as a return.</summary>
    private Lane Widest => Argument(2);

    /// <summary>A return within this gap is final.</summary>
    private Lane NearEnough => Argument(3);

    /// <summary>A probe looks ahead and leaves the orbit where it was, and its return is checked whatever came before.</summary>
    private Mask IsProbe => Argument(4) > 0;

    public static double[] Arguments(int phase, long step, int plainSteps, Watch watch) =>
        Arguments(phase, step, plainSteps, watch.Steps, watch.Widest, watch.NearEnough, watch.IsProbe ? 1 : 0, plainSteps / MostStepsInRound, plainSteps % MostStepsInRound);

    public Kernel Record()
    {
        Variable state = K.Declare(K.Read(Cell.State)), screen = K.Declare(0);
        Lane[]? peaks = Map.IsWide ? CarryTangent(state, screen) : null;
        if (peaks is null)
        {
            RepeatStep(PlainSteps, CountArgument(5), CountArgument(6), cost: 1, done => ScreenedStep(state, screen, done));
        }

        Lane[] anchor = K.Read(state), known = K.Read(Cell.Unit);
        Lane[] unit = LaneVector.Of(States, i => Select(known[i] > 0, known[i], Abs(anchor[i])));
        Lane[] weights = LaneVector.Of(States, i => 1 / Max(Size(anchor[i], unit[i], peaks?[i]), K.Format.SmallestNormal));
        K.Write(Cell.Unit, unit);

        Variable nearest = K.Declare(Widest * Improvement), period = K.Declare(0);
        K.Repeat(WatchedSteps, done =>
        {
            IMapStep step = ScreenedStep(state, screen, PlainSteps + done);
            if (Map.IsWide)
            {
                K.If(!IsProbe, () => Carry(step));
            }

            Lane gap = LaneVector.Norm(Difference(step.Next, anchor), weights);
            Mask nearer = (gap * Improvement < K[nearest]) & (K[nearest] >= NearEnough) & IsInPhase(done + 1);
            K[period] = Select(nearer, K.ToLane(done + 1), K[period]);
            K[nearest] = Select(nearer, gap, K[nearest]);
        });

        Arrive(state, screen, PlainSteps + WatchedSteps, !IsProbe);
        Nominate(K[period], K[nearest]);
        return K.Build();
    }

    /// <summary>Takes the plain steps of an orbit in wide numbers, and gives the recent peak of each state.</summary>
    private Lane[] CarryTangent(Variable state, Variable screen)
    {
        Variable peaks = K.Declare(LaneVector.Select(IsProbe, Cell.Survey.Peaks(K), Array.ConvertAll(K.Read(state), Abs)));
        K.Repeat(PlainSteps, done =>
        {
            IMapStep step = ScreenedStep(state, screen, done);
            Carry(step);
            K.Write(peaks, LaneVector.Peaks(step.Next, K.Read(peaks)));
        });
        return K.Read(peaks);
    }

    private void Carry(IMapStep step)
    {
        var carried = new CarriedTangent(this);
        K.Write(Cell.Tangent, carried.Normalised(carried.Pushed(step, K.Read(Cell.Tangent))));
    }

    /// <summary>
    /// What a state's return is measured against. One that has crashed from a recent peak is measured against itself,
    /// or else every step of its long way back would pass for a return.
    /// </summary>
    private Lane Size(Lane value, Lane unit, Lane? recentPeak)
    {
        Lane size = Max(Abs(value), unit), floor = unit * Tolerances.Floor;
        return recentPeak is { } peak ? Select((peak >= floor) & (Abs(value) < floor) & !Equal(value, 0), DeepLows.Doubling(value, K.Format), size) : size;
    }

    /// <summary>
    /// A check costs as much as hundreds of steps, so a return that was refused is not checked again until its gap has
    /// changed. After a survey, a return is checked if it is very near or the tangent shrinks, or has just begun to.
    /// </summary>
    private void Nominate(Lane period, Lane gap)
    {
        Lane refused = K[Cell.RefusedGap];
        Mask check = (period > 0) & ((gap * 2 < refused) | (gap > refused * 8));
        (K[Cell.Candidate], K[Cell.RefusedGap]) = (Select(check, period, 0), Select(check, gap, refused));
        K.If(IsProbe, () =>
        {
            Lane greatest = K[Cell.Survey.GreatestStretch], rise = greatest - K[Cell.PreviousSurvey.GreatestStretch];
            Mask shrinks = (K[Cell.Survey.Growth] < CycleKernel.Contracting) & (rise < CycleKernel.Contracting * Max(greatest - K[Cell.Survey.LeastStretch], 1));
            Mask captured = (rise > 2) & (K[Cell.Stretch] < greatest - 4);
            (K[Cell.Candidate], K[Cell.Gap], K[Cell.Pending]) = (Select(shrinks | captured | (gap < Tolerances.Close), period, 0), gap, 0);
        });
    }
}

/// <summary>How a stage looks for a near return.</summary>
/// <param name="Steps">The longest return time.</param>
/// <param name="Widest">The widest gap that counts, as a sum over the states of shares of their magnitudes.</param>
/// <param name="NearEnough">The search ends at a gap this small; 0 asks for the best return.</param>
/// <param name="IsProbe">Whether the steps are taken on a copy of the orbit.</param>
internal sealed record Watch(int Steps, double Widest, double NearEnough, bool IsProbe)
{
    public static Watch None { get; } = new(0, 0, 0, false);
}
