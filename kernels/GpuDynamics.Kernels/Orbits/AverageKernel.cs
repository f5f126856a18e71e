using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Shows an invariant curve early and without a tangent. It takes plain steps, and measures the trend of each state's square: its
/// sum under a smooth weight that is odd about the middle of the stage. On a smooth curve such weighted Birkhoff averages
/// converge very fast (Das et al. 2017), so the trend vanishes to many digits. Under chaos it does so to one or two, and a spiral,
/// a drift or an invasion leaves one. An orbit that does not pass loses nothing, and goes on to the surveys.
/// </summary>
internal sealed class AverageKernel(OrbitColumns cell) : OrbitKernel("average", cell, 5)
{
    /// <summary>No launch may cross from one of so many equal parts of the stage into the next.</summary>
    public const int Parts = 4;

    /// <summary>
    /// A square may change by this share of itself over the stage. An orbit that is locking on a long cycle changes it least: on planes
    /// of a neuron, a predator with its prey and two coupled delay maps, about 1 cell in 10,000 passed wrongly at 10⁻⁷, and none at this.
    /// </summary>
    private const double Steady = 1e-9;

    /// <summary>The first state's square may change by this share of the square of its nearest return.</summary>
    private const double ShareOfReturn = 0.1;

    /// <summary>What rounding can add to a trend, as a share of the square.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The integral of t times the weight (2t − 1)(4t(1 − t))⁸ from 0 to 1, which is 4⁸·8!²/(38·17!).</summary>
    private const double UnitTrend = 32768.0 / (38 * 109395);

    private static Count Steps => CountArgument(0);

    private Lane StepsDone => Argument(1);

    private Lane StepsInStage => Argument(2);

    public static double[] Arguments(int phase, long step, int steps, long stepsDone, long stepsInStage) =>
        Arguments(phase, step, steps, stepsDone, stepsInStage, steps / MostStepsInRound, steps % MostStepsInRound);

    public Kernel Record()
    {
        Lane[] first = Observed(K.Read(Cell.State));
        Lane anchor = Begin(first[0]), pace = 1 / StepsInStage;
        Variable state = K.Declare(K.Read(Cell.State)), screen = K.Declare(0);
        RepeatStep(Steps, CountArgument(3), CountArgument(4), cost: 1, done =>
        {
            Lane[] seen = Observed(ScreenedStep(state, screen, done).Next);
            Lane time = (StepsDone + K.ToLane(done) + 0.5) * pace, bump = Bump(time), weight = bump * bump * Fma(time, 2, -1);
            K.Write(Cell.Trend, LaneVector.Of(States, i => Fma(seen[i] * weight, seen[i], K[Cell.Trend, i])));
            K[Cell.Echo] = Min(Abs(seen[0] - anchor), K[Cell.Echo]);
        });
        Arrive(state, screen, Steps, true);
        K.If(IsOpen & (StepsDone + K.ToLane(Steps) >= StepsInStage), () => Judge(first, Observed(K.Read(Cell.State))));
        return K.Build();
    }

    /// <summary>(4t(1 − t))⁴, which has three derivatives of 0 at t = 0 and t = 1.</summary>
    private static Lane Bump(Lane t)
    {
        Lane arch = 4 * t * (1 - t), square = arch * arch;
        return square * square;
    }

    /// <summary>The states, with each angle made a smooth function of its circle.</summary>
    private Lane[] Observed(IReadOnlyList<Lane> state) => LaneVector.Of(States, i => Map.Moduli[i] is { } length ? Bump(state[i] * (1 / length)) : state[i]);

    /// <summary>
    /// Gives the value whose return this launch watches for. Mostly that is the stage's first, to which any cycle of up to three quarters
    /// comes back. The last quarter has its own, for an orbit that was still on its way to a cycle, and may leave no trend.
    /// </summary>
    private Lane Begin(Lane now)
    {
        Mask isFirst = Equal(StepsDone, 0);
        Lane quarters = StepsDone * Parts;
        K.Write(Cell.Trend, LaneVector.Select(isFirst, LaneVector.Filled(States, 0), K.Read(Cell.Trend)));
        K[Cell.Echo] = Select(isFirst, double.PositiveInfinity, K[Cell.Echo]);
        K.Write(Cell.Anchors, [Select(isFirst, now, K[Cell.Anchors, 0]), Select(quarters <= StepsInStage * 3, now, K[Cell.Anchors, 1])]);
        return Select(quarters >= StepsInStage * 3, K[Cell.Anchors, 1], K[Cell.Anchors, 0]);
    }

    /// <summary>
    /// The first state must also never have come back as near as the root of its trend. That rules out a cycle, and asks of a small
    /// curve as many digits as of a large one. A state that stands still may be held by rounding, and one that has become 0 may
    /// have underflowed, so both are left to the surveys.
    /// </summary>
    private void Judge(Lane[] first, Lane[] last)
    {
        Lane Size(int i) => Map.Moduli[i] is null ? Max(first[i] * first[i], last[i] * last[i]) : 1;
        Lane Change(int i) => Abs(K[Cell.Trend, i]) * (1 / (StepsInStage * UnitTrend));
        Mask IsAbsent(int i) => Equal(K[Cell.Unit, i], 0) & Equal(K[Cell.Trend, i], 0) & Equal(K[Cell.State, i], 0);
        Mask IsSteady(int i) => (Change(i) < Size(i) * Steady) & (Abs(last[i] - first[i]) > Abs(last[i]) * Steady);
        Mask neverReturns = Fma(Size(0), Rounding, Change(0)) < K[Cell.Echo] * K[Cell.Echo] * ShareOfReturn;
        K.If(neverReturns & LaneVector.All(States, i => IsSteady(i) | IsAbsent(i)), () =>
        {
            Close(ModeCode.Quasiperiodic, K.ToLane(Steps));
            (K[Cell.Extinct], K[Cell.Lyapunov]) = (GroupsOf(IsAbsent), 0);
        });
    }
}
