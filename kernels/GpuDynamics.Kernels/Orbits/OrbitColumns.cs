namespace GpuDynamics.Kernels;

/// <summary>What the classifier keeps of each cell from one kernel to the next.</summary>
internal sealed class OrbitColumns(OrbitProblem problem, CellLayout layout)
{
    /// <summary><see cref="ClosedAt"/> counts steps in these units and a remainder, so that single precision holds both exactly.</summary>
    public const int StepUnit = 1 << 16;

    public OrbitProblem Problem { get; } = problem;

    public CellLayout Layout { get; } = layout;

    public Variable Inputs { get; } = layout.Add(problem.Inputs);

    public Variable Values { get; } = layout.Add(problem.Values);

    /// <summary>Where the orbit stands. A cycle leaves its refined point here, and a failed orbit its last good state.</summary>
    public Variable State { get; } = layout.Add(problem.States);

    /// <summary>The magnitude that each state had at the start: the unit in which a dying state is measured.</summary>
    public Variable Unit { get; } = layout.Add(problem.States);

    /// <summary>A <see cref="ModeCode"/>. A cell is closed once it is not 0, and no kernel changes a closed cell's results.</summary>
    public Variable Mode { get; } = layout.Add();

    public Variable Period { get; } = layout.Add();

    /// <summary>The extinct groups as a bit mask.</summary>
    public Variable Extinct { get; } = layout.Add();

    public Variable Lyapunov { get; } = layout.Add();

    /// <summary>A <see cref="ReasonCode"/>.</summary>
    public Variable Reason { get; } = layout.Add();

    /// <summary>The step to which <see cref="State"/> belongs in a closed cell.</summary>
    public Variable ClosedAt { get; } = layout.Add(2);

    /// <summary>The return time that is worth checking, or 0.</summary>
    public Variable Candidate { get; } = layout.Add();

    /// <summary>How near the orbit came back in the last watch, in units of its states.</summary>
    public Variable Gap { get; } = layout.Add();

    /// <summary>The gap of the last candidate that was checked in vain.</summary>
    public Variable RefusedGap { get; } = layout.Add();

    /// <summary>1 if the last check found a stable cycle nearby and could not show that the orbit reaches it.</summary>
    public Variable Pending { get; } = layout.Add();

    public Variable Tangent { get; } = layout.Add(problem.States);

    /// <summary>The logarithm of the length that the tangent would have by now without renormalisation.</summary>
    public Variable Stretch { get; } = layout.Add();

    /// <summary>The first state at each step of a survey's first stride, or at two steps of the stage of averages.</summary>
    public Variable Anchors { get; } = layout.Add(OrbitTolerances.Of(layout.Format).Stride);

    /// <summary>How near the first state has come to one of the <see cref="Anchors"/> at the end of a stride. Between them those pairs have every lag. The averages look at every step.</summary>
    public Variable Echo { get; } = layout.Add();

    /// <summary>+∞ if the tangent met an infinite slope in this stage, and else negative if a flat branch wiped it out.</summary>
    public Variable Breaks { get; } = layout.Add();

    /// <summary>In wide numbers, the most octaves by which a state has fallen in one step of the stage.</summary>
    public Variable Plunge { get; } = layout.Add();

    /// <summary>In wide numbers, the most octaves by which a state has risen above its low in the stage.</summary>
    public Variable Rebound { get; } = layout.Add();

    public SurveyColumns Survey { get; } = new(layout, problem.States);

    public SurveyColumns PreviousSurvey { get; } = new(layout, problem.States);

    /// <summary>The weighted sum of each state's square in the stage of averages, which ends before the surveys begin, and borrows their columns.</summary>
    public Variable Trend => Survey.Low;
}

/// <summary>What was seen of an orbit during one stage.</summary>
internal sealed class SurveyColumns(CellLayout layout, int states)
{
    /// <summary>The largest Lyapunov exponent, as a weighted mean, times the length of the stage.</summary>
    public Variable Growth { get; } = layout.Add();

    public Variable Low { get; } = layout.Add(states);

    public Variable High { get; } = layout.Add(states);

    public Variable LeastStretch { get; } = layout.Add();

    public Variable GreatestStretch { get; } = layout.Add();

    /// <summary>The logarithm of the growth of a small change in the states that stood still.</summary>
    public Variable Invasion { get; } = layout.Add();

    public Variable[] All => [Growth, Low, High, LeastStretch, GreatestStretch, Invasion];

    /// <summary>The greatest magnitude of each state.</summary>
    public Lane[] Peaks(KernelBuilder k) => LaneVector.Of(states, i => Lane.Max(Lane.Abs(k[Low, i]), Lane.Abs(k[High, i])));
}
