using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>What <see cref="TallyKernels"/> know of a model.</summary>
/// <param name="Map">The map.</param>
/// <param name="Reader">The same map, for its quantities: those of each statistic in turn.</param>
/// <param name="Inputs">How many values vary from cell to cell. The last is the replicate, if the map is noisy.</param>
/// <param name="Values">How many are the same in every cell, but are given at run time.</param>
/// <param name="States">The number of states.</param>
/// <param name="Forcing">The forcing period.</param>
/// <param name="IsNoisy">Whether the map draws noise.</param>
internal sealed record TallyProblem(
    MapSource Map, Func<IReadOnlyList<Lane>, ILaneMap> Reader, int Inputs, int Values, int States, int Forcing, bool IsNoisy);

/// <summary>
/// Kernels that keep statistics of quantities along each cell's orbit: either events alone, or no event. All open cells have taken
/// the same number of steps, so weights are the same in every cell, and are computed once for all.
/// </summary>
internal sealed class TallyKernels
{
    /// <summary>The values of <see cref="Status"/>. An orbit is done once all its events have happened.</summary>
    public const double Open = 0, Failed = 1, Done = 2, Doubt = 3;

    /// <summary>The arguments of a launch. The last two are read only where steps count.</summary>
    private const int Steps = 0, Time = 1, Replicate = 2, IsLast = 3, StepsCounted = 4, StepsToCount = 5, Arguments = 6;

    private readonly TallyProblem problem;
    private readonly double? escape;
    private readonly Statistic[] statistics;
    private readonly Variable state, weight, carried;
    private readonly LossWatch? losses;

    public TallyKernels(TallyProblem problem, Statistic[] statistics, double? escape, NumberFormat format, bool isWide)
    {
        (this.problem, this.statistics, this.escape, Layout) = (problem, statistics, escape, new CellLayout(format));
        (Values, Inputs, Status, Results) =
            (Layout.Add(problem.Values), Layout.Add(problem.Inputs), Layout.Add(), Layout.Add(statistics.Length));
        (state, Lap, weight) = (Layout.Add(problem.States), Layout.Add(2), Layout.Add());
        Tallies = Array.ConvertAll(statistics, statistic => Tally.Of(statistic, Layout));
        carried = Layout.Add(1 + Tallies.Sum(tally => tally.Sums.Length));
        losses = isWide ? null : new LossWatch(Layout, problem.States);
    }

    public CellLayout Layout { get; }

    public Variable Values { get; }

    public Variable Inputs { get; }

    public Variable Status { get; }

    /// <summary>Each statistic so far; NaN for none.</summary>
    public Variable Results { get; }

    public Tally[] Tallies { get; }

    /// <summary>Where the orbit stands. For <see cref="RecordLap"/>, a point of the cycle.</summary>
    public Variable Point => state;

    /// <summary>For <see cref="RecordLap"/>, the value of n at that point, and the steps after which both repeat.</summary>
    public Variable Lap { get; }

    private bool HasEvents => statistics[0] == Statistic.First;

    /// <summary>The arguments of <see cref="RecordAdvance"/> and <see cref="RecordObserve"/>.</summary>
    public static double[] ArgumentsOf(int steps, int time, double replicate, bool isLast, int counted, int toCount) =>
        [steps, time, replicate, isLast ? 1 : 0, counted, toCount];

    /// <summary>Puts each orbit at its initial values or, if its argument is 1, leaves it at <see cref="Point"/>.</summary>
    public Kernel RecordStart()
    {
        var k = new KernelBuilder("TallyStart", Layout.Format, 1);
        Lane[] start = LaneVector.Select(k.Argument(0) > 0, k.Read(state), problem.Reader([.. k.Read(Inputs), .. k.Read(Values)]).Start);
        k.Write(state, start);
        k[Status] = Open;
        if (losses is not null)
        {
            k.Write(losses.Lowest, Array.ConvertAll(start, value => LossWatch.Lower(value, double.PositiveInfinity)));
        }

        return k.Build();
    }

    /// <summary>Takes steps that do not count, if any, and begins the tallies where they end.</summary>
    /// <param name="sharesDraws">Whether the replicate is an argument, so that each draw is computed once for all cells.</param>
    public Kernel RecordAdvance(bool sharesDraws)
    {
        var k = new KernelBuilder("TallyAdvance", Layout.Format, Arguments);
        var launch = new Launch(this, k, sharesDraws);
        k.Repeat(Count.OfUniform(Steps), done => launch.Step(done));
        Begin(k, launch.Reader.Step(k.Read(state), launch.TimeAfter(Count.OfUniform(Steps))));
        launch.End(needsEveryState: false);
        return k.Build();
    }

    /// <summary>Takes steps, and tallies the state after each.</summary>
    /// <inheritdoc cref="RecordAdvance" path="/param"/>
    public Kernel RecordObserve(bool sharesDraws)
    {
        var k = new KernelBuilder("TallyObserve", Layout.Format, Arguments);
        var launch = new Launch(this, k, sharesDraws);
        Variable sums = k.Declare(new Lane[carried.Length]);
        k.Repeat(Count.OfUniform(Steps), done =>
        {
            // Under noise smooth weights gain nothing, and would add to the sampling error.
            Lane index = k.Argument(StepsCounted) + k.ToLane(done);
            Lane share = problem.IsNoisy || HasEvents ? 1 : SmoothWeight.Of(index, k.Argument(StepsToCount));
            IReadOnlyList<Lane> next = launch.Step(done);
            Observe(k, launch.Reader.Step(next, launch.TimeAfter(done + 1)), sums, new TalliedStep([], share, index + 1, launch.IsAlive));
        });
        Conclude(k, sums);

        // An event, or a value that is not finite, may be due to a 0 that is only an underflow.
        Mask Happened(int i) => LaneMath.IsFinite(k[Results, i]);
        Mask isDone = HasEvents ? LaneVector.All(Tallies.Length, Happened) : false;
        Mask needsEveryState = HasEvents ? LaneVector.Any(Tallies.Length, Happened) : !LaneVector.All(Tallies.Length, Happened);
        launch.End(needsEveryState, isDone);
        return k.Build();
    }

    /// <summary>
    /// Tallies one lap of a cycle, with equal weights. Its argument is the longest lap. It leaves a cell in doubt as it is.
    /// </summary>
    public Kernel RecordLap()
    {
        var k = new KernelBuilder("TallyLap", Layout.Format, 1);
        Lane[] values = [.. k.Read(Inputs), .. k.Read(Values)];
        (ILaneMap map, ILaneMap reader) = (problem.Map.In(k, values), problem.Reader(values));
        Begin(k, reader.Step(k.Read(state), k[Lap, 0]));
        Variable sums = k.Declare(new Lane[carried.Length]), going = k.Flag(true);
        k.While(going, Count.OfUniform(0), done =>
        {
            IReadOnlyList<Lane> next = map.Step(k.Read(state), k[Lap, 0]).Next;
            k.Write(state, next);
            k[Lap, 0] = map.After(k[Lap, 0]);
            Observe(k, reader.Step(next, k[Lap, 0]), sums, new TalliedStep([], 1, 0, true));
            k.Set(going, k.ToLane(done + 1) < k[Lap, 1]);
        });
        Conclude(k, sums);
        k[Status] = losses is null ? Open : k[Status];
        return k.Build();
    }

    private IEnumerable<(Tally Tally, TalliedStep TalliedStep)> Samples(IMapStep at, TalliedStep common)
    {
        (Lane[] quantities, int first) = ([.. at.Quantities], 0);
        foreach ((Tally tally, Statistic statistic) in Tallies.Zip(statistics))
        {
            yield return (tally, common with { Values = quantities[first..(first += Tally.QuantitiesOf(statistic))] });
        }
    }

    private void Begin(KernelBuilder k, IMapStep at)
    {
        foreach ((Tally tally, TalliedStep sample) in Samples(at, new TalliedStep([], 0, 0, true)))
        {
            tally.Begin(k, sample);
            k.Write(tally.Sums, new Lane[tally.Sums.Length]);
        }

        k[weight] = 0;
        k.Write(carried, new Lane[carried.Length]);
        k.Write(Results, LaneVector.Of(Tallies.Length, i => HasEvents ? Tallies[i].Result(k, []) : double.NaN));
    }

    /// <summary>Adds a step's terms to the launch's own <paramref name="sums"/>, of which the first is that of the weights.</summary>
    private void Observe(KernelBuilder k, IMapStep at, Variable sums, TalliedStep common)
    {
        Lane[] terms = [1, .. Samples(at, common).SelectMany(pair => pair.Tally.Terms(k, pair.TalliedStep))];
        k.Write(sums, LaneVector.Of(terms.Length, i => Fma(common.Weight, terms[i], k[sums, i])));
    }

    /// <summary>Adds a launch's sums to the totals by Kahan's rule, without which single precision would stall in a long run.</summary>
    private void Conclude(KernelBuilder k, Variable sums)
    {
        int place = 0;
        foreach (Variable totals in Tallies.Select(tally => tally.Sums).Prepend(weight))
        {
            for (int i = 0; i < totals.Length; i++, place++)
            {
                Lane more = k[sums, place] + k[carried, place], total = k[totals, i] + more;
                k[carried, place] = Select(LaneMath.IsFinite(total), more - (total - k[totals, i]), 0);
                k[totals, i] = total;
            }
        }

        k.Write(Results, Array.ConvertAll(Tallies, tally => tally.Result(k, Array.ConvertAll(k.Read(tally.Sums), sum => sum / k[weight]))));
    }

    /// <summary>The steps of one launch, and what becomes of the orbits that fail in them.</summary>
    private sealed class Launch
    {
        private readonly TallyKernels cell;
        private readonly KernelBuilder k;
        private readonly ILaneMap map;
        private readonly Lane bound;
        private readonly Variable alive, first;

        public Launch(TallyKernels cell, KernelBuilder k, bool sharesDraws)
        {
            Lane[] inputs = k.Read(cell.Inputs);
            Lane[] values = [.. sharesDraws ? [.. inputs[..^1], k.Argument(Replicate)] : inputs, .. k.Read(cell.Values)];
            (this.cell, this.k, map, Reader) = (cell, k, cell.problem.Map.In(k, values), cell.problem.Reader(values));
            bound = Min(map.Escape(cell.escape), k.Format.Largest);
            (alive, first) = (k.Flag(true), k.Declare(k.Read(cell.state)));
        }

        public ILaneMap Reader { get; }

        /// <summary>Whether every state before the present one was within the escape bound and met every <c>require</c>.</summary>
        public Mask IsAlive => k.Test(alive);

        public Lane TimeAfter(Count steps)
        {
            Lane time = k.Argument(Time) + k.ToLane(steps);
            return cell.problem.IsNoisy ? time : cell.problem.Forcing == 1 ? 0 : LaneMath.Mod(time, cell.problem.Forcing);
        }

        public IReadOnlyList<Lane> Step(Count done)
        {
            Lane[] old = k.Read(cell.state);
            IMapStep step = map.Step(old, TimeAfter(done));
            k.Write(cell.state, step.Next);
            k.Set(alive, IsAlive & step.Feasible & IsBounded(old));
            return step.Next;
        }

        /// <summary>Gives each cell its status.</summary>
        /// <param name="needsEveryState">Whether a state that plain numbers have lost would put the results in doubt.</param>
        /// <param name="isDone">Whether no further step can change them.</param>
        public void End(Mask needsEveryState, Mask isDone = default)
        {
            Mask good = IsAlive & IsBounded(k.Read(cell.state)), doubt = false;
            if (cell.losses is { } losses)
            {
                doubt = (losses.EndRound(k, cell.state, k.Read(first)) & good) | (needsEveryState & losses.HasLost(k, k.Read(cell.state)));
                doubt |= losses.FailsInDoubt(k, map, !good & !isDone, (k.Read(first), TimeAfter(0)), Count.OfUniform(Steps), bound);
                doubt |= losses.IsInvaded(
                    k, map, good & !isDone & (k.Argument(IsLast) > 0), k.Read(cell.state), TimeAfter(Count.OfUniform(Steps)));
            }

            k[cell.Status] = Select(doubt, Doubt, Select(isDone, Done, Select(good, Open, Failed)));
        }

        private Mask IsBounded(Lane[] state) => LaneVector.All(state.Length, i => Abs(state[i]) <= bound);
    }
}
