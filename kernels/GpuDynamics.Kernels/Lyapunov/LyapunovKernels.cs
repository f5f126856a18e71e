namespace GpuDynamics.Kernels;

/// <summary>Kernels that follow each cell's orbit for a given number of rounds, with or without its tangent vectors.</summary>
internal sealed class LyapunovKernels
{
    /// <summary>The steps in a round. A <c>require</c> is tested at every step, and the escape bound after every round.</summary>
    public const int Round = 8;

    /// <summary>The values of <see cref="Status"/>. An orbit in doubt is to be run again in wide numbers.</summary>
    public const double Open = 0, Failed = 1, Settled = 2, Doubt = 3;

    private readonly MapSource source;
    private readonly TangentFrame frame;
    private readonly double? escape;
    private readonly LossWatch? losses;
    private readonly DeepMetric? metric;

    /// <param name="format">The precision.</param>
    /// <param name="size">How many inputs, run-time values and states the map has, and how many exponents are wanted.</param>
    /// <param name="escape">The magnitude past which an orbit is divergent, if the user chose one.</param>
    /// <param name="source">The map.</param>
    /// <param name="isWide">Whether that map is in wide numbers.</param>
    public LyapunovKernels(
        NumberFormat format, (int Inputs, int Values, int States, int Exponents) size, double? escape, MapSource source, bool isWide)
    {
        (Layout, this.escape, this.source) = (new CellLayout(format), escape, source);
        Values = Layout.Add(size.Values);
        (Inputs, Origin, State, Marked, Time) = (Layout.Add(size.Inputs), Layout.Add(size.States), Layout.Add(size.States), Layout.Add(size.States), Layout.Add());
        (Status, Growth, Means) = (Layout.Add(), Layout.Add(size.Exponents), Layout.Add(size.Exponents));
        frame = new TangentFrame(Layout, size.States, size.Exponents, isWide);
        (losses, metric) = (isWide ? null : new LossWatch(Layout, size.States), isWide ? new DeepMetric(Layout, size.States) : null);
    }

    public bool IsWide => metric is not null;

    public CellLayout Layout { get; }

    public Variable Inputs { get; }

    public Variable Values { get; }

    /// <summary>The first state, where it is not the model's. It is packed as <see cref="DeepLows"/> says.</summary>
    public Variable Origin { get; }

    public Variable State { get; }

    /// <summary>The state after the last launch of <see cref="RecordAdvance"/> that was told to mark it.</summary>
    public Variable Marked { get; }

    /// <summary>The step number modulo the forcing period.</summary>
    public Variable Time { get; }

    /// <summary>Whether the orbit is open, has broken a <c>require</c> or escaped, or has settled on a cycle whose exponents are known.</summary>
    public Variable Status { get; }

    /// <summary>For each tangent vector, the logarithm of its growth over the rounds that counted.</summary>
    public Variable Growth { get; }

    /// <summary>The exponents of a settled orbit; see <see cref="CycleWatch"/>.</summary>
    public Variable Means { get; }

    /// <inheritdoc cref="TangentFrame.Breaks"/>
    public Variable Breaks => frame.Breaks;

    /// <summary>Sets every column from the inputs. Its arguments are the first value of n, 1 to start at <see cref="Origin"/>, and 1 after a scouting run.</summary>
    public Kernel RecordStart()
    {
        var k = new KernelBuilder("LyapunovStart", Layout.Format, 3);
        Mask moved = k.Argument(1) > 0;
        ILaneMap map = source.In(k, [.. k.Read(Inputs), .. k.Read(Values)]);
        Lane[] start = LaneVector.Select(moved, k.Read(Origin), map.Start);
        metric?.Begin(k, LaneVector.Peaks(map.Step(map.Start, k.Argument(0)).Next, LaneVector.Peaks(map.Start, Array.ConvertAll(start, Lane.Abs))), k.Read(State), k.Argument(2) > 0);
        k.Write(State, start);
        k.Write(Marked, LaneVector.Select(k.Argument(2) > 0, k.Read(Marked), start));
        (k[Time], k[Status]) = (k.Argument(0), IsWide ? Open : Lane.Select(moved & LaneVector.Any(start.Length, i => DeepLows.IsDeep(start[i])), Doubt, Open));
        if (losses is not null)
        {
            k.Write(losses.Lowest, Array.ConvertAll(start, value => LossWatch.Lower(value, double.PositiveInfinity)));
        }

        k.Write(Growth, new Lane[Growth.Length]);
        k.Write(Means, new Lane[Means.Length]);
        k.Write(Breaks, new Lane[Breaks.Length]);
        frame.Seed(k);
        return k.Build();
    }

    /// <summary>Moves the state alone. Its arguments are the number of rounds, 1 in an orbit's last launch, 1 to mark the state, and 1 while scouting.</summary>
    public Kernel RecordAdvance()
    {
        var k = new KernelBuilder("LyapunovAdvance", Layout.Format, 4);
        Rounds(k, k.Argument(3) > 0, (map, alive, _) => k.Repeat(Round, _ => Step(k, map, alive, k.Argument(3) > 0)));
        k.Write(Marked, LaneVector.Select(k.Argument(2) > 0, k.Read(State), k.Read(Marked)));
        return k.Build();
    }

    /// <summary>Moves the tangent vectors too. Its arguments are the number of rounds, a window at most, 1 in the last launch, and 1 if their growth counts.</summary>
    /// <param name="isWeighted">
    /// Whether rounds count with a <see cref="SmoothWeight"/>. Two more arguments are the rounds done and all rounds.
    /// </param>
    public Kernel RecordMeasure(bool isWeighted)
    {
        var k = new KernelBuilder("LyapunovMeasure", Layout.Format, isWeighted ? 5 : 3);

        // A launch sums its own growth first, so that single precision does not add small terms to a large total.
        Variable growth = k.Declare(new Lane[Growth.Length]), breaks = k.Declare(new Lane[Growth.Length]), overflowed = k.Flag(false);
        var watch = new CycleWatch(k, State, Time, Growth.Length);
        Rounds(k, false, (map, alive, round) =>
        {
            Variable inRound = k.Declare(new Lane[Growth.Length]);
            k.Repeat(Round / frame.Interval, _ =>
            {
                k.Repeat(frame.Interval, _ =>
                {
                    Lane[] old = k.Read(State);
                    IMapStep step = Step(k, map, alive, false);
                    frame.Push(k, tangent => metric?.Push(k, step, old, tangent) ?? step.Push(tangent));
                });
                frame.Normalize(k, inRound, breaks, overflowed);
            });
            watch.Observe(map, round, k.Read(inRound));
            Lane weight = isWeighted ? SmoothWeight.Of(k.Argument(3) + k.ToLane(round), k.Argument(4)) : 1;
            k.Write(growth, [.. k.Read(growth).Zip(k.Read(inRound), (total, more) => total + (weight * more))]);
        });

        Mask open = Lane.Equal(k[Status], Open), settled = watch.Conclude(Means, Round) & open, counts = k.Argument(2) > 0;
        k[Status] = Lane.Select(open & (IsWide ? false : k.Test(overflowed)), Doubt, Lane.Select(settled, Settled, k[Status]));
        k.Write(Growth, LaneVector.Of(Growth.Length, j => Lane.Select(counts, k[Growth, j] + k[growth, j], k[Growth, j])));
        k.Write(Breaks, LaneVector.Of(Breaks.Length, j => Lane.Select(settled, k[breaks, j], Lane.Select(counts, k[Breaks, j] + k[breaks, j], 0))));
        return k.Build();
    }

    private void Rounds(KernelBuilder k, Mask scouting, Action<ILaneMap, Variable, Count> body)
    {
        ILaneMap map = source.In(k, [.. k.Read(Inputs), .. k.Read(Values)]);
        Lane bound = Lane.Min(map.Escape(escape), Layout.Format.Largest);
        Variable alive = k.Flag(true), doubt = k.Flag(Lane.Equal(k[Status], Doubt)), first = k.Declare(k.Read(State)), firstTime = k.Declare(k[Time]);
        k.Repeat(Count.OfUniform(0), round =>
        {
            Lane[] before = k.Read(State);
            body(map, alive, round);
            k.Set(alive, k.Test(alive) & LaneVector.All(before.Length, i => Lane.Abs(k[State, i]) <= bound));
            metric?.EndRound(k, k.Read(State), scouting);
            if (losses is not null)
            {
                k.Set(doubt, k.Test(doubt) | (losses.EndRound(k, State, before) & k.Test(alive)));
            }
        });

        if (losses is not null)
        {
            Mask failsInDoubt = losses.FailsInDoubt(k, map, !k.Test(alive), (k.Read(first), k[firstTime]), Count.OfUniform(0) * Round, bound);
            k.Set(doubt, k.Test(doubt) | failsInDoubt);
            Mask invaded = losses.IsInvaded(k, map, k.Test(alive) & (k.Argument(1) > 0), k.Read(State), k[Time]);
            k.Set(doubt, k.Test(doubt) | invaded);
        }

        k[Status] = Lane.Select(k.Test(doubt), Doubt, Lane.Select(k.Test(alive), Open, Failed));
    }

    private IMapStep Step(KernelBuilder k, ILaneMap map, Variable alive, Mask scouting)
    {
        IMapStep step = map.Step(k.Read(State), k[Time]);
        k.Write(State, metric is null ? step.Next : LaneVector.Select(scouting, step.Next, metric.Hold(k, step.Next)));
        k.Set(alive, k.Test(alive) & step.Feasible);
        if (map.After(k[Time]) is { IsLiteral: false } next)
        {
            k[Time] = next;
        }

        return step;
    }
}
