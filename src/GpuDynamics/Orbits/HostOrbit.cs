using GpuDynamics.Compilation;

namespace GpuDynamics.Orbits;

/// <summary>One orbit, stepped on the host with the bits that a device gives. Its states are packed as <see cref="Kernels.DeepLows"/> says.</summary>
/// <param name="map">The map.</param>
/// <param name="inputs">The values of its inputs.</param>
/// <param name="start">The first state.</param>
/// <param name="time">The value of n at that state.</param>
/// <param name="chosenEscape">The magnitude past which the orbit ends, if the user chose one.</param>
internal sealed class HostOrbit(HostMap map, double[] inputs, double[] start, int time, double? chosenEscape)
{
    private readonly double escape = map.Escape(chosenEscape, inputs);
    private double[] next = new double[start.Length];

    /// <summary>Where the orbit stands. The next step overwrites the array.</summary>
    public double[] State { get; private set; } = [.. start];

    /// <summary>The step number modulo the forcing period.</summary>
    public int Time { get; private set; } = time;

    /// <summary>The steps taken so far.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether every state is a number within the escape bound.</summary>
    public bool IsBounded
    {
        get
        {
            foreach (double value in State)
            {
                if (!(Math.Abs(value) <= escape))
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>The orbit from the initial values of a map that has no inputs.</summary>
    public static HostOrbit From(HostMap map, double? chosenEscape) => new(map, [], map.PackedStart([]), map.Map.FirstStep, chosenEscape);

    /// <summary>Takes a step, unless the present state has escaped or breaks a <c>require</c>.</summary>
    public bool Advance()
    {
        if (!IsBounded || !map.StepPacked(State, Time, inputs, next))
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
            cancellationToken.ThrowIfCancellationRequested();
            if (!Advance())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The quantities at the present state, of the same model bound with the same inputs.</summary>
    public void Read(HostMap quantities, Span<double> values) => quantities.QuantitiesOfPacked(State, Time, inputs, values);
}
