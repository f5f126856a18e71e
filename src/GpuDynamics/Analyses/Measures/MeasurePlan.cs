using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Measures;

/// <summary>Statistics that one run of an orbit keeps, and the map with their quantities.</summary>
/// <param name="Model">The map.</param>
/// <param name="Statistics">One for each of the <paramref name="Measures"/>, and then the two means that centre each turning.</param>
/// <param name="Measures">The number of each measure among all.</param>
internal sealed record TallyPlan(CompiledModel Model, Statistic[] Statistics, int[] Measures);

/// <summary>
/// Measures, checked and compiled. They fall into three kinds, each with a run of its own, so that no value depends on what else is
/// asked for: statistics after the transient, events from the start, and exponents.
/// </summary>
internal sealed class MeasurePlan
{
    /// <summary>
    /// A map that shifts out a bit in each step has lost them all after 53, so the classifier sees that within so many steps. It takes
    /// them even if the transient is shorter.
    /// </summary>
    private const int ShortestSearch = 144;

    /// <param name="model">The map.</param>
    /// <param name="plane">Its axes; null for the one orbit of its own values.</param>
    /// <param name="settings">What is measured.</param>
    /// <param name="bench">The engine's.</param>
    /// <exception cref="InputException">A measure or a setting does not fit the model.</exception>
    public MeasurePlan(Model model, Plane? plane, MeasureSettings settings, Workbench bench)
    {
        string[] inputs = plane is null ? [] : [plane.X.Name, plane.Y.Name];
        (Span, Format, Measures) = (settings.Span, bench.Format, Measure.Read(settings.Of, model, inputs));
        Span.Noise.Check(model, plane?.Axes ?? [], Span.Steps, Format);
        Budget = new OrbitSettings { Steps = Span.Steps, ChosenEscape = Span.ChosenEscape }.For(model);
        BoundMap bare = model.BindDrawn(inputs, null, Span.Noise.EachRun);
        Replication = new Replication(Measures.Length, Span.Noise.Replicates, bare.IsNoisy);
        long orbits = (plane?.Cells ?? 1) * Replication.Runs;
        Bare = bench.Models.Compile(bare, orbits);
        Averages = Tallied(measure => !measure.IsEvent && !measure.IsOfSpectrum);
        Events = Tallied(measure => measure.IsEvent);
        Exponents = Measures.Max(measure => measure.ExponentsIn(model));
        Places = Array.ConvertAll(Measures, measure => measure.ExponentsIn(model) - 1);
        int searched = Math.Max(Span.Skipped, Math.Min(Span.Steps, ShortestSearch));
        CycleSearch = bare.IsNoisy || Averages is null ? null : new OrbitClassifier(Bare, Budget, Format, until: searched);

        TallyPlan? Tallied(Func<Measure, bool> isOwn)
        {
            Measure[] own = [.. Measures.Where(isOwn)];
            string[] centres = [.. own.Where(measure => measure.Arguments.Length == 2).SelectMany(measure => measure.Arguments)];
            BoundMap map = model.BindDrawn(inputs, [.. own.SelectMany(measure => measure.Arguments), .. centres], Span.Noise.EachRun);
            bool[] isAngle =
                [.. own.SelectMany(measure => measure.Arguments.Select(_ => measure is { Kind: MeasureKind.Rotation, Arguments: [_] }))];
            map = map with { Quantities = [.. map.Quantities.Select((q, i) => isAngle.ElementAtOrDefault(i) ? TurnsOf(q, map) : q)] };
            return own.Length == 0 ? null : new TallyPlan(
                bench.Models.Compile(map, orbits),
                [.. own.Select(StatisticOf), .. centres.Select(_ => Statistic.Mean)],
                Array.ConvertAll(own, measure => Array.IndexOf(Measures, measure)));
        }
    }

    public Measure[] Measures { get; }

    public LyapunovSettings Span { get; }

    public OrbitSettings Budget { get; }

    public NumberFormat Format { get; }

    public Replication Replication { get; }

    /// <summary>The map without quantities.</summary>
    public CompiledModel Bare { get; }

    public TallyPlan? Averages { get; }

    public TallyPlan? Events { get; }

    /// <summary>Finds the orbits that reach a cycle within the transient, which then need one lap of it and no more.</summary>
    public OrbitClassifier? CycleSearch { get; }

    /// <summary>How many exponents are needed.</summary>
    public int Exponents { get; }

    /// <summary>For each measure of the spectrum, the place of the last exponent that it reads.</summary>
    public int[] Places { get; }

    /// <inheritdoc cref="Planes.PlaneJob.Cost"/>
    public double Cost =>
        Replication.Runs * ((Averages is null ? 0.0 : 1) + (Events is null ? 0 : 1) + (LyapunovAnalysis.CostOfExponent * Exponents));

    private static Statistic StatisticOf(Measure measure) => measure.Kind switch
    {
        MeasureKind.Sd => Statistic.Deviation,
        MeasureKind.Min => Statistic.Least,
        MeasureKind.Max => Statistic.Greatest,
        MeasureKind.Rotation when measure.Arguments.Length == 2 => Statistic.Turning,
        MeasureKind.Ever or MeasureKind.First => Statistic.First,
        _ => Statistic.Mean,
    };

    /// <summary>What a step adds to a state before that is wrapped, in turns of its circle. A past value turns as its state does.</summary>
    private static Expression TurnsOf(Expression state, BoundMap map)
    {
        BoundState angle = map.States[state.Index];
        for (int lag = 0; lag < map.States.Count && angle.Next.Operator == Operator.State; lag++)
        {
            (state, angle) = (angle.Next, map.States[angle.Next.Index]);
        }

        (Expression lift, Expression? length) = angle.Next.Operator == Operator.Mod
            ? (angle.Next.Operands[0], angle.Next.Operands[1])
            : (angle.Next, angle.Modulus);
        var advance = new Expression(Operator.Subtract, [lift, state]);
        return length is null ? advance : new Expression(Operator.Divide, [advance, length]);
    }
}
