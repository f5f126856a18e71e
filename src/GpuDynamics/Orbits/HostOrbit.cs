using GpuDynamics.Compilation;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>
/// One orbit, stepped on the host with the bits that a device gives. Its states are packed as <see cref="Kernels.DeepLows"/> says.
/// One that fails stays at its last good state.
/// </summary>
/// <param name="map">The map.</param>
/// <param name="inputs">The values of its inputs.</param>
/// <param name="start">The first state.</param>
/// <param name="time">The value of n at that state.</param>
/// <param name="chosenEscape">The magnitude past which the orbit ends, if the user chose one.</param>
internal sealed class HostOrbit(HostMap map, double[] inputs, ReadOnlySpan<double> start, int time, double? chosenEscape)
{
    private readonly double escape = map.Escape(chosenEscape, inputs);
    private double[] next = new double[start.Length];

    /// <summary>Where the orbit stands. The next step overwrites the array.</summary>
    public double[] State { get; private set; } = start.ToArray();

    /// <summary>The value of n in the coming step.</summary>
    public int Time { get; private set; } = time;

    /// <summary>The steps taken so far.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether the step that it could not take leads past the escape bound.</summary>
    public bool Escapes { get; private set; }

    /// <summary>Whether every state is a number within the escape bound, which only the first can fail to be.</summary>
    public bool IsBounded => IsWithinBound(State);

    /// <summary>Takes a step, unless the present state breaks a <c>require</c> or the orbit escapes.</summary>
    public bool Advance()
    {
        if ((Steps == 0 && !IsBounded) || !map.StepPacked(State, Time, inputs, next) || (Escapes = !IsWithinBound(next)))
        {
            return false;
        }

        (State, next, Time) = (next, State, map.After(Time));
        Steps++;
        return true;
    }

    /// <summary>Takes so many steps, and tells whether the orbit lasted that long.</summary>
    public bool Advance(long steps, CancellationToken cancellationToken)
    {
        for (long step = 0; step < steps; step++)
        {
            Scheduler.GiveWay(cancellationToken);
            if (!Advance())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Steps on until the forcing is next in the phase that the map starts in.</summary>
    public bool AdvanceToPhase()
    {
        while (Advance())
        {
            if (Time == map.Map.FirstStep)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The quantities of the same model, bound with the same inputs: at the present state, or at that to which it <see cref="Escapes"/>.</summary>
    public void Read(HostMap quantities, Span<double> values) =>
        quantities.QuantitiesOfPacked(Escapes ? next : State, Escapes ? map.After(Time) : Time, inputs, values);

    private bool IsWithinBound(double[] state)
    {
        foreach (double value in state)
        {
            if (!(Math.Abs(value) <= escape))
            {
                return false;
            }
        }

        return true;
    }
}
