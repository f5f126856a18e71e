using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>Carries classified orbits further on the host, where attractors are compared. Threads may share it.</summary>
internal sealed class Tracer(CompiledModel model, OrbitSettings settings, NumberFormat format)
{
    /// <summary>The steps over which the exponent of an attractor that is no cycle is averaged.</summary>
    public const int ExponentSteps = 20_000;

    public CompiledModel Model => model;

    public BoundMap Map => model.Map;

    public OrbitSettings Settings => settings;

    public NumberFormat Format => format;

    public HostMap Host => model.Host;

    public OrbitTolerances Tolerances { get; } = OrbitTolerances.Of(format);

    public int States => Host.States;

    /// <summary>The same map with the initial value of every state as a further input.</summary>
    public CompiledModel FromAnywhere => field ??= model.Relative(Map with
    {
        Inputs = [.. Map.Inputs, .. Map.States.Select(state => state.Name)],
        States =
            [.. Map.States.Select((state, i) => state with { Start = new Expression(Operator.Input, [], index: Map.Inputs.Count + i) })],
    });

    public HostOrbit From(OrbitEnd end) => From(end.Inputs, end.Point, end.Step);

    public HostOrbit From(double[] inputs, double[] point, long step) =>
        new(Host, inputs, point, (int)((Map.FirstStep + step) % Map.Forcing), settings.ChosenEscape);

    /// <summary>The magnitude of each state in the first two points of an orbit: the unit in which a dying state is measured.</summary>
    public double[] UnitOf(OrbitEnd end)
    {
        double[] start = Host.Start(end.Inputs), unit = new double[States];
        Host.Step(start, Map.FirstStep, end.Inputs, unit);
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
        HostOrbit orbit = From(end);
        Span<double> first = stackalloc double[States], other = stackalloc double[States];
        for (int point = 0; point < Points && Map.Forcing > 1; point++, orbit.Advance())
        {
            Host.Step(orbit.State, 0, end.Inputs, first);
            for (int n = 1; n < Map.Forcing; n++)
            {
                Host.Step(orbit.State, n, end.Inputs, other);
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
        HostOrbit orbit = From(end);
        double[] moduli = Host.Moduli(end.Inputs);
        orbit.Advance();
        double[] chord = [.. orbit.State.Select((value, i) => HostMap.Difference(value, end.Point[i], moduli[i]))];
        double exponent = Growth(orbit, end.Inputs, chord, (tangent, state) => HostMap.HasDeep(state) ? 0 : tangent.Sum(Math.Abs));

        // The classifier's exponent stands for an orbit that fails or has deep lows.
        return double.IsFinite(exponent) ? exponent : end.Lyapunov;
    }

    /// <summary>The mean logarithm of a tangent's growth in <see cref="ExponentSteps"/> steps; −∞ if it vanishes or the orbit fails.</summary>
    /// <param name="orbit">The orbit, which is moved on.</param>
    /// <param name="inputs">The values of its inputs.</param>
    /// <param name="tangent">The first tangent, of any length.</param>
    /// <param name="measure">The length of a tangent at a state. It may first take out parts that do not count.</param>
    public double Growth(HostOrbit orbit, double[] inputs, double[] tangent, Func<double[], double[], double> measure)
    {
        double[] jacobian = new double[States > ModelLimits.DenseStates ? 0 : States * Host.Columns], pushed = new double[States];
        double sum = 0;
        for (int step = 0; step <= ExponentSteps && double.IsFinite(sum); step++)
        {
            Push(orbit, inputs, tangent, jacobian, pushed);
            double length = !orbit.Advance() ? 0 : Array.TrueForAll(pushed, double.IsFinite) ? measure(pushed, orbit.State) : double.PositiveInfinity;
            for (int i = 0; i < States; i++)
            {
                tangent[i] = pushed[i] / length;
            }

            sum += step == 0 && double.IsNormal(length) ? 0 : Math.Log(length);
        }

        return sum / ExponentSteps;
    }

    /// <summary>The image of a tangent. A small model takes it from the whole Jacobian, whose slopes survive an overflow.</summary>
    private void Push(HostOrbit orbit, double[] inputs, double[] tangent, double[] jacobian, double[] pushed)
    {
        if (jacobian.Length == 0)
        {
            tangent.CopyTo(pushed, 0);
            Host.Push(orbit.State, orbit.Time, inputs, pushed);
            return;
        }

        Host.Linearize(orbit.State, orbit.Time, inputs, pushed, jacobian);
        for (int i = 0; i < States; i++)
        {
            pushed[i] = 0;
            for (int j = 0; j < States; j++)
            {
                pushed[i] += tangent[j] == 0 ? 0 : jacobian[(i * Host.Columns) + j] * tangent[j];
            }
        }
    }
}
