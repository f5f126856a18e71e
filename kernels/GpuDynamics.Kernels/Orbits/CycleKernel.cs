using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Checks each candidate return: refines it to a cycle, asks whether that attracts and whether this orbit is closing
/// in on it, and reduces it to its least period.
/// </summary>
internal sealed class CycleKernel(OrbitColumns cell) : OrbitKernel("cycle", cell, 4)
{
    /// <summary>An orbit within this distance of a stable cycle may be creeping towards it.</summary>
    private const double Nearby = 0.05;

    /// <summary>
    /// Over a survey, an orbit that converges like 1/√n or faster shrinks its tangent by e to at least this power; one on an
    /// invariant curve does not. The second survey ends 1.25 times as late as the first, which gives −0.11.
    /// </summary>
    public const double Contracting = -0.05;

    /// <summary>The range of such an orbit shrinks to 1.25^(−1/2) = 0.89 of itself, or less.</summary>
    private const double Narrowing = 0.97;

    /// <summary>No candidate's round takes more steps.</summary>
    private static Count LongestPeriod => CountArgument(0);

    /// <summary>The length of the stage that <see cref="OrbitColumns.Survey"/> covers, or 0 if it holds nothing yet.</summary>
    private Lane SurveyedSteps => Argument(1);

    private Mask TrustsExactRepeats => Argument(2) > 0;

    private Lane FewestSteps => Argument(3);

    public static double[] Arguments(int phase, long step, int longestPeriod, long surveyedSteps, bool trustExactRepeats, int fewestSteps) =>
        Arguments(phase, step, longestPeriod + fewestSteps - 1, surveyedSteps, trustExactRepeats ? 1 : 0, fewestSteps);

    public Kernel Record()
    {
        Lane period = K[Cell.Candidate];
        K.If(IsOpen & (period > 0), () =>
        {
            IMonodromy monodromy = States <= KrylovMonodromy.MostDenseStates
                ? new DenseMonodromy(this, period, LongestPeriod)
                : new KrylovMonodromy(this, period, FewestSteps, LongestPeriod);
            var cycle = new CycleRefinement(this, monodromy, LongestPeriod, SurveyedSteps > 0);
            K.If(cycle.Converged, () => Examine(cycle, monodromy.Steps));
        });
        return K.Build();
    }

    private void Examine(CycleRefinement cycle, Lane period)
    {
        Lane[] weights = Array.ConvertAll(cycle.Scale, Reciprocal), away = Difference(K.Read(Cell.State), cycle.Point), moved = cycle.FirstResidual;
        Lane[] offset = LaneVector.Of(States, i => away[i] * weights[i]), predicted = cycle.Monodromy.Times(offset);
        Lane[] defect = LaneVector.Of(States, i => Fma(moved[i], weights[i], offset[i]) - predicted[i]);
        Mask steep = Map.CanBeSteep && Map.IsWide ? !(cycle.Monodromy.Norm < Number.LeastSteep(K.Format)) : false;
        Lane logRadius = Select(steep, double.PositiveInfinity, cycle.Monodromy.LogSpectralRadius()), exponent = logRadius / period;

        Mask stable = logRadius < -Tolerances.Neutral, near = stable & (cycle.CoarseLength(offset) < Nearby);

        // 1 − 1/(1 − ln ρ) is just below 1 − ρ. Rounding errors pile up over about 1/(1 − ρ) rounds, and blur the cycle.
        Lane margin = Select(stable, 1 - (1 / (1 - logRadius)), 1), blur = Tolerances.SamePoint + ((cycle.Leftover + (32.0 * K.Format.Epsilon)) / margin);
        Mask exact = Equal(LaneVector.Norm(moved), 0) & !cycle.HasRisingLow, repels = !(logRadius <= Tolerances.Neutral);
        Mask neutral = (Abs(logRadius) <= Tolerances.Neutral) & (LaneVector.Norm(moved, weights) <= Tolerances.Repeat);
        Mask landed = HasLanded(repels, exact & (TrustsExactRepeats | Equal(K[Cell.Candidate], 1)), period, exponent);
        Mask reached = landed | neutral | (stable & (exact | IsInLinearBasin(cycle, offset, defect, margin, blur))) | (near & ContractsAtRate(exponent));
        Variable creeps = K.Flag(false);
        K.If((SurveyedSteps > 0) & !landed & !neutral & (logRadius >= -10 * Tolerances.Neutral) & !repels, () => K.Set(creeps, CreepsTowards(cycle, offset)));
        Mask critical = K.Test(creeps);
        blur = Select(critical, Tolerances.CriticalBlur, blur);
        K[Cell.Pending] = Select(near, 1, 0);
        if (!Map.IsWide)
        {
            K.If(reached & LaneVector.Any(States, i => IsLost(i, K[Cell.State, i])), () => DoubtLostSlopes(cycle, period));
        }

        K.If(IsOpen & (reached | critical), () => Accept(cycle, period, Array.ConvertAll(weights, weight => weight / blur), exponent, critical));
    }

    /// <summary>A crash can take a lost state's slope to 0 with it. The cycle may then repel, if the other steps make up for that.</summary>
    private void DoubtLostSlopes(CycleRefinement cycle, Lane period)
    {
        Lane[] start = K.Read(Cell.State), lost = LaneVector.Of(States, i => Select(IsLost(i, start[i]), 1, 0));
        Lane[] image = cycle.Monodromy.Times(lost), blind = LaneVector.Of(States, i => Select(Equal(image[i], 0), lost[i], 0));
        K.If(LaneVector.Norm(blind) > 0, () =>
        {
            Variable change = K.Declare(blind), growth = K.Declare(0);
            GoRound(K.Declare(start), period, LongestPeriod, step =>
            {
                Lane[] pushed = step.Push(K.Read(change));
                Lane[] kept = LaneVector.Of(States, i => DeepLows.InLostState(IsLost(i, step.Next[i]), pushed[i], K.Format));
                Lane length = Max(LaneVector.Norm(kept), K.Format.SmallestNormal);
                K.Write(change, Array.ConvertAll(kept, part => part / length));
                K[growth] += LaneMath.Log(length);
            });
            GiveUp(K[growth] > 0, ReasonCode.Doubt);
        });
    }

    /// <summary>
    /// Whether the orbit converges like a power of n, on a cycle with a multiplier on the unit circle. The point is found only to
    /// about √ε, and so is the multiplier. A centre is told apart by the orbit's contraction.
    /// </summary>
    private Mask CreepsTowards(CycleRefinement cycle, Lane[] offset)
    {
        Lane Width(SurveyColumns survey) => LaneVector.Norm(Difference(K.Read(survey.High), K.Read(survey.Low)), Array.ConvertAll(K.Read(Cell.Unit), Reciprocal));
        Mask spiralsIn = (cycle.CoarseLength(offset) < Nearby) & (Width(Cell.Survey) < Width(Cell.PreviousSurvey) * Narrowing);
        return (K[Cell.Survey.Growth] < Contracting) & (cycle.WasSlow | spiralsIn);
    }

    /// <summary>
    /// Whether the map itself has put the orbit on a cycle that repels. Only the <see cref="CarriedTangent"/> can show that.
    /// An orbit that rounding has put there, or holds there by a state that underflowed, is closed.
    /// </summary>
    private Mask HasLanded(Mask repels, Mask exact, Lane period, Lane exponent)
    {
        if (!Map.IsWide)
        {
            GiveUp(repels & (exact | LaneVector.Any(States, i => IsLost(i, K[Cell.State, i]))), ReasonCode.Doubt);
            return false;
        }

        Variable landed = K.Flag(false);
        K.If(repels & exact, () =>
        {
            Mask grows = new CarriedTangent(this).GrowsOnCycle(period, LongestPeriod, exponent);
            K.Set(landed, !grows);
            GiveUp(grows, ReasonCode.Rounding);
        });
        return K.Test(landed);
    }

    /// <summary>
    /// Whether what the linearised map misses of one round of the orbit is under half of what it contracts. One round
    /// can be lucky, so the orbit must also be near enough for that to hold if the map bends on the scale of its states.
    /// Living and dying states are judged apart, since each kind is measured in a unit that would dwarf the other.
    /// </summary>
    private Mask IsInLinearBasin(CycleRefinement cycle, Lane[] offset, Lane[] defect, Lane margin, Lane blur)
    {
        Lane[] size = cycle.Size, floor = cycle.Floor;
        Lane[] living = LaneVector.Of(States, i => Select(size[i] > floor[i], 1, 0));
        return Holds(living, margin) & Holds(Array.ConvertAll(living, weight => 1 - weight), double.PositiveInfinity);

        Mask Holds(Lane[] chosen, Lane farthest)
        {
            Lane distance = LaneVector.Norm(offset, chosen);
            return (distance <= blur) | ((distance <= farthest) & (LaneVector.Norm(defect, chosen) <= 0.5 * margin * distance));
        }
    }

    /// <summary>
    /// Beside a bifurcation the linear basin is minute and takes ages to reach. An orbit on its way there contracts at
    /// the cycle's rate or faster, whereas one on an invariant curve round the cycle does not contract at all.
    /// </summary>
    private Mask ContractsAtRate(Lane exponent) =>
        (SurveyedSteps > 0) & (K[Cell.Survey.Growth] < Min(exponent * SurveyedSteps * 0.5, Contracting));

    /// <summary>
    /// Walks the refined cycle until it closes, which gives its least period and shows that it is admissible. The
    /// weights are such that points within distance 1 are one point.
    /// </summary>
    private void Accept(CycleRefinement cycle, Lane period, Lane[] weights, Lane exponent, Mask critical)
    {
        // A require such as x > 0 holds for a state that is dying, however far down it is.
        Lane[] flushed = cycle.Flushed, refined = cycle.Point, size = cycle.Size;
        Lane[] point = LaneVector.Of(States, i => Select(Equal(refined[i], 0), flushed[i], refined[i]));
        Variable at = K.Declare(point), peak = K.Declare(LaneVector.Filled(States, 0)), least = K.Declare(0);
        Variable walking = K.Flag(true), admissible = K.Flag(true);
        K.While(walking, LongestPeriod, done =>
        {
            IMapStep step = Step(K.Read(at), done);
            Lane steps = K.ToLane(done + 1), rounds = period / steps;
            K.Set(admissible, K.Test(admissible) & step.Feasible & IsBounded(step.Next));
            K.Write(peak, LaneVector.Peaks(step.Next, K.Read(peak)));
            K.Write(at, step.Next);
            K[least] = steps;
            Mask early = (steps < period) & Equal(rounds, Floor(rounds)) & AreOnePoint(step.Next, point, weights);
            K.Set(walking, (steps < period) & !RepeatsInEveryPhase(early, point, step.Next, done + 1, period, weights));
        });

        Mask IsZero(int state) => (K[peak, state] <= size[state] * (10 * Tolerances.Converged)) | !Equal(flushed[state], 0);
        K.If(K.Test(admissible), () =>
        {
            Mask reported = K[least] <= Cell.Problem.MaxPeriod;
            Close(Select(reported, ModeCode.Cycle, ModeCode.Unresolved), 0);
            K[Cell.Reason] = Select(reported, ReasonCode.None, ReasonCode.LongCycle);
            (K[Cell.Period], K[Cell.Extinct], K[Cell.Lyapunov]) = (Select(reported, K[least], 0), GroupsOf(IsZero), exponent);

            // At a flip the point and its image lie on either side of the cycle.
            Lane[] end = K.Read(at), across = Difference(point, end);
            K.Write(Cell.State, LaneVector.Of(States, i => Select(IsZero(i), 0, Select(critical, Fma(across[i], 0.5, end[i]), end[i]))));
        });
    }

    /// <summary>A forced orbit that is back out of phase has that period only if its whole sequence repeats from there.</summary>
    private Mask RepeatsInEveryPhase(Mask back, Lane[] point, IReadOnlyList<Lane> later, Count lag, Lane period, Lane[] weights)
    {
        if (Cell.Problem.Forcing == 1)
        {
            return back;
        }

        Variable leading = K.Declare(later), trailing = K.Declare(point), same = K.Flag(back), comparing = K.Flag(back & !IsInPhase(lag));
        K.While(comparing, LongestPeriod, done =>
        {
            IReadOnlyList<Lane> a = Step(K.Read(leading), lag + done).Next, b = Step(K.Read(trailing), done).Next;
            K.Write(leading, a);
            K.Write(trailing, b);
            K.Set(same, AreOnePoint(a, b, weights));
            K.Set(comparing, K.Test(same) & (K.ToLane(lag + done + 1) < period));
        });
        return K.Test(same);
    }

    private Mask AreOnePoint(IReadOnlyList<Lane> a, IReadOnlyList<Lane> b, Lane[] weights) =>
        LaneVector.Norm(Difference(a, b), weights) <= 1;
}
