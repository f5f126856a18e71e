using GpuDynamics.Attractors;
using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>The points of one attractor, the pushes that are admissible from each, and how they are measured.</summary>
internal sealed class ShockSpace
{
    /// <summary>
    /// How far a start is <see cref="Landing.Beside"/> its push, as a share of the push. It is below every tolerance of a search, and
    /// leaves a thousand times more of a population than the classifier takes for extinct.
    /// </summary>
    private const double Hair = 1e-9;

    /// <summary>
    /// The smallest push that is tried, as a share of the narrowest state. A set that such a push ends does not attract.
    /// </summary>
    private const double LeastShare = 1e-9;

    /// <summary>The same for the push that a point is given when the parameters jump.</summary>
    private const double JumpShare = 1e-6;

    /// <summary>The reach in the relative scale is at most a hundredfold, however rare a state is on the attractor.</summary>
    private const double FarthestRelative = 100;

    private readonly Tracer tracer;
    private readonly IReadOnlyList<StateExtent> extents;
    private readonly bool isRelative;
    private readonly double[][] points;
    private readonly long firstStep;
    private readonly bool[] isAbsent;
    private readonly double[] widths, hairs;

    public ShockSpace(
        Tracer tracer, KnownAttractor attractor, IReadOnlyList<StateExtent> extents, ResilienceSettings settings, Effort effort)
    {
        (this.tracer, Attractor, this.extents, isRelative) = (tracer, attractor, extents, settings.Scale == ShockScale.Relative);
        (points, firstStep) = attractor is KnownCycle cycle ? (Round(cycle), 0) : (Trace(effort.SetPoints), attractor.End.Step);
        (isAbsent, widths, hairs) = (new bool[States], new double[States], new double[States]);
        var jitter = new Jitter();
        double diagonal = 0;
        for (int i = 0; i < States; i++)
        {
            (double least, double most) = (points.Min(point => point[i]), points.Max(point => point[i]));
            double peak = Math.Max(-least, most), usual = Math.Max(peak, attractor.Unit[i]);
            (double low, double high) = extents[i].Range ?? (0, usual > 0 ? usual : 1);
            widths[i] = Moduli[i] > 0 ? Moduli[i] : Math.Max(high, most) - Math.Min(low, least);
            isAbsent[i] = Moduli[i] == 0 && (peak <= tracer.Tolerances.Dead * widths[i] || IsExtinct(i));
            hairs[i] = Hair * (1 + jitter.Next()) / 2;
            diagonal = double.Hypot(diagonal, !isRelative ? widths[i] : Moduli[i] > 0 ? 1 : isAbsent[i] ? 0 : widths[i] / peak);
        }

        Reach = settings.Reach ?? (isRelative ? Math.Min(Math.Max(diagonal, 2), FarthestRelative) : diagonal);
        Least = LeastShare * Math.Min(Reach, isRelative ? 1 : widths.Min());
    }

    public KnownAttractor Attractor { get; }

    /// <summary>Those of the map.</summary>
    public double[] Inputs => Attractor.End.Inputs;

    public int States => tracer.States;

    /// <summary>How many points there are. They are successive, and those of a cycle go on until it and the forcing both repeat.</summary>
    public int Points => points.Length;

    /// <summary>The size of the largest push that is tried.</summary>
    public double Reach { get; }

    /// <summary>That of the smallest.</summary>
    public double Least { get; }

    private double[] Moduli => Attractor.Moduli;

    /// <summary>A point, with deep lows packed.</summary>
    public double[] StateAt(int point) => points[point];

    /// <summary>A number of steps after which the forcing has the phase that it has at a point.</summary>
    public long StepOf(int point) => firstStep + point;

    /// <summary>The change of a state that counts as 1. It is 0 if the state cannot be pushed.</summary>
    public double UnitOf(int point, int state) =>
        !isRelative ? 1 : Moduli[state] > 0 ? Moduli[state] : isAbsent[state] ? 0 : Math.Abs(points[point][state]);

    /// <summary>The width of a state's range, in that unit.</summary>
    public double WidthOf(int point, int state) => UnitOf(point, state) is > 0 and double unit ? Math.Min(widths[state] / unit, Reach) : 0;

    /// <summary>The lowest admissible offset of a state.</summary>
    public double FloorOf(int point, int state) =>
        UnitOf(point, state) is not (> 0 and double unit) ? 0
        : extents[state].IsPopulation ? -Math.Max(points[point][state], 0) / unit
        : double.NegativeInfinity;

    /// <summary>Whether a state is a population that is there to be removed.</summary>
    public bool IsRemovable(int state) => extents[state].IsPopulation && !isAbsent[state];

    /// <summary>The admissible push that is nearest to an offset. It keeps the array.</summary>
    public Push PushBy(int point, double[] offset, Landing landing = Landing.Beside)
    {
        for (int i = 0; i < offset.Length; i++)
        {
            offset[i] = UnitOf(point, i) > 0 ? Math.Max(offset[i], FloorOf(point, i)) : 0;
        }

        return new Push(this, point, offset, landing);
    }

    /// <summary>
    /// The pushes of any size in a direction. Populations that it removes stay removed while the size allows, and the rest is scaled.
    /// </summary>
    public Func<double, Push> RayOf(int point, double[] direction)
    {
        (double[] removed, double[] free) = (new double[States], PushBy(point, [.. direction]).Offset);
        for (int i = 0; i < free.Length; i++)
        {
            (removed[i], free[i]) = free[i] == FloorOf(point, i) ? (free[i], 0.0) : (0, free[i]);
        }

        (double spent, double square) = (Push.Dot(removed, removed), Push.Dot(free, free));
        return size => PushBy(
            point,
            size * size > spent && square > 0 ? Push.Sum(removed, Math.Sqrt(((size * size) - spent) / square), free)
                : Push.Sum(new double[States], spent > 0 ? size / Math.Sqrt(spent) : 0, removed));
    }

    /// <summary>What a push adds to each state, in the model's units.</summary>
    public double[] VectorOf(Push push, bool isBeside)
    {
        double[] vector = new double[States], from = points[push.Point];
        for (int i = 0; i < vector.Length; i++)
        {
            double unit = UnitOf(push.Point, i), own = IsRemovable(i) && from[i] > 0 ? from[i] : widths[i];
            double hair = hairs[i] * (unit > 0 ? Math.Min(unit * push.Size, own) : Math.Min(push.Size, 1) * own);
            vector[i] = (unit * push.Offset[i]) + (isBeside ? hair : 0);
        }

        return vector;
    }

    /// <summary>The state in which a push lands.</summary>
    public double[] StateAfter(Push push, bool isBeside)
    {
        double[] state = VectorOf(push, isBeside), from = points[push.Point];
        for (int i = 0; i < state.Length; i++)
        {
            state[i] += from[i];
            state[i] -= Moduli[i] > 0 ? Moduli[i] * Math.Floor(state[i] / Moduli[i]) : 0;
        }

        return state;
    }

    /// <summary>A state just off a point, in no invariant subspace.</summary>
    public double[] Beside(int point) => [.. points[point].Select((value, i) =>
        value + (hairs[i] / Hair * JumpShare * (IsRemovable(i) && value > 0 ? value : widths[i])))];

    /// <summary>The smallest push that lands in a state; null if there is none.</summary>
    /// <param name="state">The state.</param>
    /// <param name="step">A number of steps after which the forcing has the phase that it has there.</param>
    /// <param name="most">How many points in that phase are compared.</param>
    public Push? PushTo(double[] state, long step, int most = int.MaxValue)
    {
        int forcing = tracer.Map.Forcing, first = (int)((((step - firstStep) % forcing) + forcing) % forcing);
        (int nearest, double least) = (-1, double.PositiveInfinity);
        for (int point = first; point < points.Length && most-- > 0; point += forcing)
        {
            double square = 0;
            for (int i = 0; i < state.Length && square < least; i++)
            {
                double part = OffsetTo(state, point, i);
                square += part * part;
            }

            (nearest, least) = square < least ? (point, square) : (nearest, least);
        }

        return nearest < 0 ? null : PushBy(nearest, [.. state.Select((_, i) => OffsetTo(state, nearest, i))]);
    }

    /// <summary>So many points that lie nearest to one, in the same phase of the forcing.</summary>
    public int[] Neighbours(int centre, int count)
    {
        var nearest = new PriorityQueue<int, double>(count + 1);
        for (int point = centre % tracer.Map.Forcing; point < points.Length; point += tracer.Map.Forcing)
        {
            double square = 0;
            for (int i = 0; i < widths.Length; i++)
            {
                double part = HostMap.Difference(points[point][i], points[centre][i], Moduli[i]) / widths[i];
                square += part * part;
            }

            if (nearest.Count < count)
            {
                nearest.Enqueue(point, -square);
            }
            else
            {
                nearest.EnqueueDequeue(point, -square);
            }
        }

        return [.. nearest.UnorderedItems.Select(item => item.Element).Order()];
    }

    /// <summary>The distance between the states in which two pushes land; infinite if the forcing is in different phases.</summary>
    public double Distance(Push a, Push b)
    {
        double[] state = StateAfter(b, isBeside: false), way = [.. a.Offset.Select((part, i) => OffsetTo(state, a.Point, i) - part)];
        return (a.Point - b.Point) % tracer.Map.Forcing == 0 ? Math.Sqrt(Push.Dot(way, way)) : double.PositiveInfinity;
    }

    /// <summary>A fatal push as users see it: the very one whose orbit was followed.</summary>
    public Shock Describe(Push push, Fate leadsTo)
    {
        double[] vector = VectorOf(push, isBeside: push.Landing == Landing.Beside);
        double[] offset = [.. vector.Select((part, i) => UnitOf(push.Point, i) is > 0 and double unit ? part / unit : 0)];
        return new Shock(Math.Sqrt(Push.Dot(offset, offset)), Array.ConvertAll(points[push.Point], DeepLows.ToDouble), vector, leadsTo)
        {
            Step = (int)((tracer.Map.FirstStep + StepOf(push.Point)) % tracer.Map.Forcing),
            Units = [.. vector.Select((_, i) => UnitOf(push.Point, i))],
        };
    }

    private double OffsetTo(double[] state, int point, int i) =>
        UnitOf(point, i) is > 0 and double unit ? HostMap.Difference(state[i], points[point][i], Moduli[i]) / unit : 0;

    private bool IsExtinct(int state) =>
        tracer.Map.Groups.Where((_, group) => ((Attractor.End.Label.ExtinctGroups >> group) & 1) != 0)
            .Any(group => group.States.Contains(state));

    private double[][] Round(KnownCycle cycle)
    {
        List<double[]> round = [];
        while (round.Count == 0 || round.Count % cycle.Period != 0 || round.Count % tracer.Map.Forcing != 0)
        {
            round.Add(cycle.Points[(cycle.Phase + round.Count) % cycle.Period]);
        }

        return [.. round];
    }

    private double[][] Trace(int count)
    {
        HostOrbit orbit = tracer.From(Attractor.End);
        List<double[]> traced = [[.. orbit.State]];
        while (traced.Count < Math.Max(count, tracer.Map.Forcing) && orbit.Advance())
        {
            traced.Add([.. orbit.State]);
        }

        return [.. traced];
    }
}
