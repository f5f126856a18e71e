namespace GpuDynamics.Kernels;

/// <summary>Kernels that follow each cell's orbit for a given number of rounds, with or without its tangent vectors.</summary>
internal sealed class LyapunovKernels
{
    /// <summary>The steps in a round. A <c>require</c> is tested at every step, and the escape bound after every round.</summary>
    public const int Round = 8;

    /// <summary>The values of <see cref="Status"/>.</summary>
    public const double Open = 0, Failed = 1, Settled = 2;

    private readonly Func<IReadOnlyList<Lane>, ILaneMap> mapOf;
    private readonly TangentFrame frame;
    private readonly double escape;

    /// <param name="format">The precision.</param>
    /// <param name="size">How many inputs and states the map has, and how many exponents are wanted.</param>
    /// <param name="escape">An orbit fails once a state is larger than this.</param>
    /// <param name="mapOf">The map, for the inputs of a cell.</param>
    public LyapunovKernels(NumberFormat format, (int Inputs, int States, int Exponents) size, double escape, Func<IReadOnlyList<Lane>, ILaneMap> mapOf)
    {
        (Layout, this.escape, this.mapOf) = (new CellLayout(format), Math.Min(escape, format.Largest), mapOf);
        (Inputs, State, Time) = (Layout.Add(size.Inputs), Layout.Add(size.States), Layout.Add());
        (Status, Growth, Means) = (Layout.Add(), Layout.Add(size.Exponents), Layout.Add(size.Exponents));
        frame = new TangentFrame(Layout, size.States, size.Exponents);
        (Start, Advance, Measure) = (RecordStart(), RecordAdvance(), RecordMeasure());
    }

    public CellLayout Layout { get; }

    public Variable Inputs { get; }

    public Variable State { get; }

    /// <summary>The step number modulo the forcing period.</summary>
    public Variable Time { get; }

    /// <summary>Whether the orbit is open, has broken a <c>require</c> or escaped, or has settled on a cycle whose exponents are known.</summary>
    public Variable Status { get; }

    /// <summary>For each tangent vector, the logarithm of its growth over the rounds that counted.</summary>
    public Variable Growth { get; }

    /// <summary>The exponents of a settled orbit; see <see cref="CycleWatch"/>.</summary>
    public Variable Means { get; }

    /// <summary>Sets every column from the inputs. Its argument is the first value of n.</summary>
    public Kernel Start { get; }

    /// <summary>Moves the state alone. Its argument is the number of rounds.</summary>
    public Kernel Advance { get; }

    /// <summary>Moves the tangent vectors too. Its arguments are the number of rounds, a window at most, and 1 if their growth counts.</summary>
    public Kernel Measure { get; }

    /// <summary>
    /// A state that is below this and still shrinking is set to 0, while products with it are still normal numbers:
    /// subnormal ones take many times as long on some processors.
    /// </summary>
    public static double NegligibleIn(NumberFormat format) => Math.ScaleB(1, format.IsSingle ? -80 : -800);

    private Kernel RecordStart()
    {
        var k = new KernelBuilder("LyapunovStart", Layout.Format, 1);
        k.Write(State, mapOf(k.Read(Inputs)).Start);
        (k[Time], k[Status]) = (k.Argument(0), Open);
        k.Write(Growth, new Lane[Growth.Length]);
        k.Write(Means, new Lane[Means.Length]);
        frame.Seed(k);
        return k.Build();
    }

    private Kernel RecordAdvance()
    {
        var k = new KernelBuilder("LyapunovAdvance", Layout.Format, 1);
        Rounds(k, (map, alive, _) => k.Repeat(Round, _ => Step(k, map, alive)));
        return k.Build();
    }

    private Kernel RecordMeasure()
    {
        var k = new KernelBuilder("LyapunovMeasure", Layout.Format, 2);

        // A launch sums its own growth first, so that single precision does not add small terms to a large total.
        Variable growth = k.Declare(new Lane[Growth.Length]);
        var watch = new CycleWatch(k, State, Time, Growth.Length);
        Rounds(k, (map, alive, round) =>
        {
            Variable inRound = k.Declare(new Lane[Growth.Length]);
            k.Repeat(Round / frame.Interval, _ =>
            {
                k.Repeat(frame.Interval, _ => frame.Push(k, Step(k, map, alive)));
                frame.Normalize(k, inRound);
            });
            watch.Observe(map, round, k.Read(inRound));
            k.Write(growth, [.. k.Read(growth).Zip(k.Read(inRound), (total, more) => total + more)]);
        });
        k[Status] = Lane.Select(watch.Conclude(Means, Round) & Lane.Equal(k[Status], Open), Settled, k[Status]);
        k.Write(Growth, [.. k.Read(Growth).Zip(k.Read(growth), (total, more) => Lane.Select(k.Argument(1) > 0, total + more, total))]);
        return k.Build();
    }

    private void Rounds(KernelBuilder k, Action<ILaneMap, Variable, Count> body)
    {
        ILaneMap map = mapOf(k.Read(Inputs));
        Variable alive = k.Flag(true);
        k.Repeat(Count.OfUniform(0), round =>
        {
            Lane[] before = k.Read(State);
            body(map, alive, round);
            for (int i = 0; i < before.Length; i++)
            {
                Lane size = Lane.Abs(k[State, i]), earlier = Lane.Abs(before[i]);
                k.Set(alive, k.Test(alive) & (size <= escape));
                k[State, i] = Lane.Select((size <= earlier) & (earlier < NegligibleIn(Layout.Format)), 0, k[State, i]);
            }
        });
        k[Status] = Lane.Select(k.Test(alive), Open, Failed);
    }

    private IMapStep Step(KernelBuilder k, ILaneMap map, Variable alive)
    {
        IMapStep step = map.Step(k.Read(State), k[Time]);
        k.Write(State, step.Next);
        k.Set(alive, k.Test(alive) & step.Feasible);
        if (map.After(k[Time]) is { IsLiteral: false } next)
        {
            k[Time] = next;
        }

        return step;
    }
}
