using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>Carries classified orbits further on the host, where attractors are compared. Threads may share it.</summary>
internal sealed class Tracer(BoundMap map, OrbitSettings settings, NumberFormat format)
{
    /// <summary>The steps over which the exponent of an attractor that is no cycle is averaged.</summary>
    private const int ExponentSteps = 20_000;

    public BoundMap Map => map;

    public OrbitSettings Settings => settings;

    public NumberFormat Format => format;

    public HostMap Host { get; } = new(map);

    public OrbitTolerances Tolerances { get; } = OrbitTolerances.Of(format);

    public int States => Host.States;

    public Trace From(OrbitEnd end) => new(this, end.Inputs, end.Point, end.Step);

    /// <summary>The magnitude of each state in the first two points of an orbit: the unit in which a dying state is measured.</summary>
    public double[] UnitOf(OrbitEnd end)
    {
        double[] start = Host.Start(end.Inputs), unit = new double[States];
        Host.Step(start, map.FirstStep, end.Inputs, unit);
        for (int i = 0; i < unit.Length; i++)
        {
            unit[i] = Math.Max(Math.Abs(start[i]), Math.Abs(unit[i]));
        }

        return unit;
    }

    /// <summary>Whether the forcing acts on an orbit. With an amplitude of zero it does not, and its phase is then no part of the state.</summary>
    public bool IsForced(OrbitEnd end)
    {
        const int Points = 4;
        Trace trace = From(end);
        Span<double> first = stackalloc double[States], other = stackalloc double[States];
        for (int point = 0; point < Points && map.Forcing > 1; point++, trace.Next())
        {
            Host.Step(trace.State, 0, end.Inputs, first);
            for (int n = 1; n < map.Forcing; n++)
            {
                Host.Step(trace.State, n, end.Inputs, other);
                if (!first.SequenceEqual(other))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>The largest Lyapunov exponent along an orbit, inside any linear invariant subspace that holds it.</summary>
    public double ExponentOf(OrbitEnd end)
    {
        Trace trace = From(end);
        double[] moduli = Host.Moduli(end.Inputs), jacobian = new double[States * Host.Columns], next = new double[States];
        trace.Next();
        double[] tangent = [.. trace.State.Select((value, i) => HostMap.Difference(value, end.Point[i], moduli[i]))];
        double sum = 0;
        for (int step = 0; step <= ExponentSteps; step++)
        {
            // The classifier's exponent stands for an orbit with deep lows.
            if (HostMap.HasDeep(trace.State))
            {
                return end.Lyapunov;
            }

            Host.Linearize(trace.State, trace.N, end.Inputs, next, jacobian);
            double length = 0;
            for (int i = 0; i < States; i++)
            {
                next[i] = 0;
                for (int j = 0; j < States; j++)
                {
                    next[i] += jacobian[(i * Host.Columns) + j] * tangent[j];
                }

                length += Math.Abs(next[i]);
            }

            if (!double.IsNormal(length) || !trace.Next())
            {
                return end.Lyapunov;
            }

            for (int i = 0; i < States; i++)
            {
                tangent[i] = next[i] / length;
            }

            sum += step == 0 ? 0 : Math.Log(length);
        }

        return sum / ExponentSteps;
    }
}

/// <summary>An orbit that is being followed on the host, with packed states. One that fails stays at its last good state.</summary>
internal sealed class Trace(Tracer tracer, double[] inputs, ReadOnlySpan<double> point, long step)
{
    private readonly double escape = tracer.Host.Escape(tracer.Settings.ChosenEscape, inputs);
    private double[] spare = new double[point.Length];

    public double[] State { get; private set; } = point.ToArray();

    /// <summary>The value of n in the coming step.</summary>
    public int N { get; private set; } = (int)((tracer.Map.FirstStep + step) % tracer.Map.Forcing);

    /// <summary>Takes a step, unless a <c>require</c> fails or the orbit escapes.</summary>
    public bool Next()
    {
        bool good = tracer.Host.StepPacked(State, N, inputs, spare);
        foreach (double value in spare)
        {
            good &= Math.Abs(value) <= escape;
        }

        if (good)
        {
            (State, spare, N) = (spare, State, tracer.Host.After(N));
        }

        return good;
    }

    /// <summary>Steps on until the forcing is next in the phase that it had at the start.</summary>
    public bool NextInPhase()
    {
        while (Next())
        {
            if (N == tracer.Map.FirstStep)
            {
                return true;
            }
        }

        return false;
    }
}
