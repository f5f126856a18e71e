using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// The base of kernels that follow the orbits in <see cref="OrbitColumns"/>. All open cells of a batch have taken the
/// same number of steps, which the first arguments give.
/// </summary>
internal abstract class OrbitKernel
{
    /// <summary>The forcing's phase, then the step number as <see cref="OrbitColumns.ClosedAt"/> holds it.</summary>
    protected const int ClockArguments = 3;

    protected const int MostStepsInRound = 4;

    /// <summary>A deep state that rises by this factor in one launch is coming back; a dying one only flickers.</summary>
    private const double Comeback = 1 << 20;

    private Lane? escape;

    protected OrbitKernel(string name, OrbitColumns cell, int ownArguments)
    {
        K = new KernelBuilder(name, cell.Layout.Format, ClockArguments + ownArguments);
        (Cell, Tolerances) = (cell, OrbitTolerances.Of(cell.Layout.Format));
        Map = cell.Problem.Map.In(K, [.. K.Read(cell.Inputs), .. K.Read(cell.Values)]);
    }

    public KernelBuilder K { get; }

    public OrbitColumns Cell { get; }

    public OrbitTolerances Tolerances { get; }

    public ILaneMap Map { get; }

    public int States => Cell.Problem.States;

    protected Mask IsOpen => Equal(K[Cell.Mode], ModeCode.Open);

    private Lane Escape => escape ??= Min(Map.Escape(Cell.Problem.Escape), K.Format.Largest);

    /// <summary>The arguments of a launch on orbits that have taken <paramref name="step"/> steps.</summary>
    public static double[] Arguments(int phase, long step, params ReadOnlySpan<double> own) =>
        [phase, step / OrbitColumns.StepUnit, step % OrbitColumns.StepUnit, .. own];

    /// <summary>A step from a state that the orbit reaches <paramref name="done"/> steps into the launch.</summary>
    public IMapStep Step(IReadOnlyList<Lane> state, Count done) =>
        Map.Step(state, Cell.Problem.Forcing == 1 ? 0 : LaneMath.Mod(K.Argument(0) + K.ToLane(done), Cell.Problem.Forcing));

    /// <summary>Moves a point on by some steps, which may differ from cell to cell. It is still the old one while a step is observed.</summary>
    public void GoRound(Variable point, Lane steps, Count most, Action<IMapStep> observe)
    {
        Variable onTheWay = K.Flag(true);
        K.While(onTheWay, most, done =>
        {
            IMapStep step = Step(K.Read(point), done);
            observe(step);
            K.Write(point, step.Next);
            K.Set(onTheWay, K.ToLane(done + 1) < steps);
        });
    }

    public Lane[] Difference(IReadOnlyList<Lane> a, IReadOnlyList<Lane> b) => LaneVector.Of(States, i => Map.Difference(i, a[i], b[i]));

    public Mask IsBounded(IReadOnlyList<Lane> state) => LaneVector.All(States, i => Abs(state[i]) <= Escape);

    /// <summary>Whether a state that once had a size now has a value that plain numbers cannot tell from 0.</summary>
    public Mask IsLost(int state, Lane value) => (Abs(value) < DeepLows.Surface(K.Format)) & (K[Cell.Unit, state] > 0);

    /// <summary>Whether a number of steps is a multiple of the forcing period.</summary>
    public Mask IsInPhase(Count steps) => Cell.Problem.Forcing == 1 ? true : Equal(LaneMath.Mod(K.ToLane(steps), Cell.Problem.Forcing), 0);

    /// <summary>1/size, and 0 for a state that has no size because it has always been zero.</summary>
    public Lane Reciprocal(Lane size) => Select(size > 0, 1 / Max(size, K.Format.SmallestNormal), 0);

    /// <summary>The bit mask of the groups all of whose states are zero.</summary>
    protected Lane GroupsOf(Func<int, Mask> isZero)
    {
        Lane bits = 0;
        for (int g = 0; g < Cell.Problem.Groups.Count; g++)
        {
            IReadOnlyList<int> group = Cell.Problem.Groups[g];
            bits += Select(LaneVector.All(group.Count, member => isZero(group[member])), 1 << g, 0);
        }

        return bits;
    }

    protected Lane Argument(int own) => K.Argument(ClockArguments + own);

    protected static Count CountArgument(int own) => Count.OfUniform(ClockArguments + own);

    /// <summary>Gives a cell its mode, <paramref name="done"/> steps into the launch.</summary>
    protected void Close(Lane mode, Lane done)
    {
        K[Cell.Mode] = mode;
        K.Write(Cell.ClosedAt, [K.Argument(1), K.Argument(2) + done]);
    }

    /// <summary>Closes the open cells of <paramref name="which"/> as unresolved.</summary>
    public void GiveUp(Mask which, int reason) => K.If(IsOpen & which, () =>
    {
        Close(ModeCode.Unresolved, 0);
        K[Cell.Reason] = reason;
    });

    /// <summary>
    /// Repeats a step. That of a small map takes less time than loading and storing its states, so several are then
    /// recorded in each round of the loop.
    /// </summary>
    /// <param name="steps">How often.</param>
    /// <param name="quadruples">The quotient of that by <see cref="MostStepsInRound"/>.</param>
    /// <param name="rest">The remainder.</param>
    /// <param name="cost">About how many plain steps one of these is worth.</param>
    /// <param name="step">Records the step that follows so many others.</param>
    protected void RepeatStep(Count steps, Count quadruples, Count rest, int cost, Action<Count> step)
    {
        int operations = cost * Cell.Problem.Map.Operations;
        int inRound = operations <= 6 ? MostStepsInRound : operations <= 16 ? 2 : 1;
        if (inRound == 1)
        {
            K.Repeat(steps, step);
            return;
        }

        K.Repeat(quadruples * (MostStepsInRound / inRound), round => K.For(0, inRound, i => step((round * inRound) + i)));
        K.Repeat(rest, done => step((quadruples * MostStepsInRound) + done));
    }

    /// <summary>
    /// Takes a step with the cheapest test that no failure can slip: <paramref name="screen"/> keeps the peak of all
    /// states, and turns infinite when a <c>require</c> fails.
    /// </summary>
    protected IMapStep ScreenedStep(Variable state, Variable screen, Count done)
    {
        IMapStep step = Step(K.Read(state), done);
        K[screen] = step.Next.Aggregate(Select(step.Feasible, K[screen], double.PositiveInfinity), Peak);
        K.Write(state, step.Next);
        return step;
    }

    /// <summary>
    /// Moves the open cells to <paramref name="state"/>, which is <paramref name="steps"/> screened steps on. A cell
    /// that the screen caught takes those steps again one by one, since its first failure decides its mode.
    /// </summary>
    protected void Arrive(Variable state, Variable screen, Count steps, Mask move)
    {
        // The peak has lost its last digits.
        K.If(IsOpen & !(K[screen] < Escape * 0.99), () => Replay(steps));

        Lane[] before = K.Read(Cell.State), after = K.Read(state);
        if (!Map.IsWide)
        {
            // A dying state would stick at the least subnormal number for ever, and some processors are slow there. One that
            // rises from that far down may have stuck, or lost its digits, on the way.
            Mask IsSubnormal(int i) => Abs(before[i]) < K.Format.SmallestNormal;
            Mask Rises(int i) => DeepLows.IsDeep(before[i]) & (Abs(after[i]) > Abs(before[i]) * Select(IsSubnormal(i), 1, Comeback));
            GiveUp(move & LaneVector.Any(States, Rises), ReasonCode.Doubt);
            after = LaneVector.Of(States, i => Select(IsSubnormal(i) & (Abs(after[i]) <= Abs(before[i])), 0, after[i]));
        }

        K.Write(Cell.State, LaneVector.Select(IsOpen & move, after, before));
    }

    private void Replay(Count steps)
    {
        Variable state = K.Declare(K.Read(Cell.State)), mode = K.Declare(ModeCode.Open), taken = K.Declare(0), going = K.Flag(true), size = K.Declare(0);
        K.While(going, steps, done =>
        {
            Lane[] old = K.Read(state);
            IMapStep step = Step(old, done);
            Mask feasible = step.Feasible, good = feasible & IsBounded(step.Next);
            K[mode] = Select(good, ModeCode.Open, Select(feasible, ModeCode.Divergent, ModeCode.Infeasible));
            (K[taken], K[size]) = (K.ToLane(done), Select(feasible, LaneVector.Norm(step.Next), 0));
            K.Write(state, LaneVector.Select(good, step.Next, old));
            K.Set(going, good);
        });

        // The failure may be that of the numbers: a term overflowed, or a state underflowed to a 0 that the model does not allow.
        Mask failed = !K.Test(going);
        Mask doubtful = Map.IsWide ? false : failed & (!LaneMath.IsFinite(K[size]) | LaneVector.Any(States, i => IsLost(i, K[state, i])));
        Close(K[mode], K[taken]);
        K[Cell.Reason] = Select(doubtful, ReasonCode.Doubt, ReasonCode.None);
        K.Write(Cell.State, LaneVector.Select(failed, K.Read(state), K.Read(Cell.State)));
    }
}
