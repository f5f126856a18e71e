using System.Runtime.CompilerServices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// A bound map as ordinary methods in double precision, with the bits that kernels give. Each method is compiled on
/// first use and allocates nothing from then on. Several threads may share one instance, and an output may be the
/// same memory as an input. Everywhere <c>n</c> is the step number, modulo the forcing period unless the map is noisy.
/// </summary>
/// <param name="map">The map.</param>
/// <param name="code">The code of its shape. If that is wide, it takes and gives states packed as <see cref="DeepLows"/> says.</param>
/// <param name="runTimeValues">The values that its shape leaves out.</param>
[SkipLocalsInit]
internal sealed class HostMap(BoundMap map, HostCode code, double[] runTimeValues)
{
    private static readonly double Surface = DeepLows.Surface(NumberFormat.Binary64), Steep = Number.LeastSteep(NumberFormat.Binary64);

    /// <summary>A map with code of its own.</summary>
    public HostMap(BoundMap map)
        : this(map, new HostCode(map, 0), [])
    {
    }

    public BoundMap Map { get; } = map;

    /// <summary>The same map with wide numbers.</summary>
    public HostMap Wide => field ??= code.IsWide ? this : new HostMap(Map, code.Wide, runTimeValues);

    public int States { get; } = map.States.Count;

    public int Inputs { get; } = map.Inputs.Count;

    /// <summary>The length of a row of the Jacobian: one column for each state, then one for each input.</summary>
    public int Columns => States + Inputs;

    /// <summary>a − b, the short way round when <paramref name="modulus"/> is that of an angle and not 0.</summary>
    public static double Difference(double a, double b, double modulus) => modulus == 0 ? a - b : LaneMap.ShortWay(a - b, modulus).Value;

    /// <summary>Compiles <see cref="Step"/> now, and <see cref="Linearize"/> if that is wanted, so that their first use need not wait.</summary>
    public void Prepare(bool withSlopes) => _ = (code.Step, withSlopes ? code.Linearize : null);

    /// <summary>The value of n in the next step.</summary>
    public int After(int n) => Map.IsNoisy || n + 1 < Map.Forcing ? n + 1 : 0;

    /// <summary>The initial values, with angles wrapped.</summary>
    public double[] Start(ReadOnlySpan<double> inputs) => Constants(code.Start, inputs);

    /// <summary>The length of each angle's circle, and 0 for the other states.</summary>
    public double[] Moduli(ReadOnlySpan<double> inputs) => Constants(code.Moduli, inputs);

    /// <inheritdoc cref="ILaneMap.Escape"/>
    public double Escape(double? chosen, ReadOnlySpan<double> inputs) => chosen ?? Constants(code.Escape, inputs)[0];

    /// <summary>Takes one step, and tells whether <paramref name="state"/> met every <c>require</c>.</summary>
    public bool Step(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> next)
    {
        Routine routine = code.Step;
        ReadOnlySpan<double> results = Run(routine, state, n, inputs, stackalloc double[routine.Columns]);
        Copy(results[..States], next);
        return results[States] != 0;
    }

    /// <summary>Takes so many steps in place, without regard to any <c>require</c>.</summary>
    public void Iterate(Span<double> state, int n, ReadOnlySpan<double> inputs, int steps)
    {
        Routine routine = code.Step;
        Span<double> cell = stackalloc double[routine.Columns];
        ReadOnlySpan<double> next = Load(cell, state, n, inputs)[..States];
        for (int step = 0; step < steps; step++)
        {
            routine.Code(ref cell[0]);
            Copy(next, cell);
            cell[Columns + runTimeValues.Length] = n = After(n);
        }

        cell[..States].CopyTo(state);
    }

    /// <summary>The initial values, packed as <see cref="DeepLows"/> says. Orbits on the host keep their states so.</summary>
    public double[] PackedStart(ReadOnlySpan<double> inputs)
    {
        double[] values = Start(inputs);
        bool mayHaveUnderflowed = Map.States.Where((state, i) => values[i] == 0 && state.Start.Operator != Operator.Constant).Any();
        return mayHaveUnderflowed || HasDeep(values) ? Wide.Start(inputs) : values;
    }

    /// <summary>
    /// <see cref="Step"/> between packed states, which must not share memory. It takes wide numbers for those steps alone in
    /// which plain ones may have lost something.
    /// </summary>
    public bool StepPacked(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> next)
    {
        if (HasDeep(state))
        {
            return Wide.Step(state, n, inputs, next);
        }

        bool feasible = Step(state, n, inputs, next);
        for (int i = 0; i < States; i++)
        {
            if (!double.IsFinite(next[i]) || (Math.Abs(next[i]) < Surface && next[i] != state[i]))
            {
                return Wide.Step(state, n, inputs, next);
            }
        }

        return feasible;
    }

    /// <summary><see cref="Quantities"/> at a packed state. The logarithm of a deep low is then its true one.</summary>
    public void QuantitiesOfPacked(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> values)
    {
        (HasDeep(state) ? Wide : this).Quantities(state, n, inputs, values);
        if (values.Contains(double.NaN) && !HasDeep(state))
        {
            Wide.Quantities(state, n, inputs, values);
        }
    }

    /// <summary>The quantities that the map was bound with, at <paramref name="state"/>.</summary>
    public void Quantities(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> values)
    {
        Routine routine = code.Quantities;
        Run(routine, state, n, inputs, stackalloc double[routine.Columns]).CopyTo(values);
    }

    /// <summary>
    /// <see cref="Step"/>, with the exact derivatives: element <c>i * Columns + j</c> of <paramref name="jacobian"/> is
    /// that of new state i with respect to old state j, or to input j − <see cref="States"/>. A derivative is
    /// finite wherever that of the map is, even if a term overflows, and ±∞ where the map's slope is infinite.
    /// </summary>
    public bool Linearize(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> next, Span<double> jacobian)
    {
        Span<double> old = stackalloc double[States], slopes = jacobian[..(States * Columns)];
        Copy(state[..States], old);
        bool feasible = LinearizeAsKernel(old, n, inputs, next, slopes);
        if (IsGentle(slopes))
        {
            return feasible;
        }

        feasible = code.IsWide || !IsGentle(old) ? feasible : LinearizeWide(old, n, inputs, next, slopes);
        foreach (ref double slope in slopes)
        {
            slope *= Math.Abs(slope) < Steep ? 1 : double.PositiveInfinity;
        }

        return feasible;
    }

    /// <summary>Replaces a tangent by its image under the Jacobian at a packed state. This costs about two steps, however many the states are.</summary>
    public void Push(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> tangent)
    {
        Routine routine = (HasDeep(state) ? code.Wide : code).Push;
        Span<double> cell = stackalloc double[routine.Columns];
        tangent.CopyTo(cell[^(2 * States)..]);
        Run(routine, state, n, inputs, cell)[States..].CopyTo(tangent);
    }

    /// <summary><see cref="Linearize"/> with the very bits of a kernel, in which an overflow can spoil a derivative.</summary>
    public bool LinearizeAsKernel(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> next, Span<double> jacobian)
    {
        Routine routine = code.Linearize;
        ReadOnlySpan<double> results = Run(routine, state, n, inputs, stackalloc double[routine.Columns]);
        Copy(results[..States], next);
        ReadOnlySpan<double> slopes = results[(States + 1)..];
        if (slopes.Length < States * Columns)
        {
            jacobian[..(States * Columns)].Clear();
        }

        for (int i = 0; i < slopes.Length; i++)
        {
            jacobian[routine.Places[i]] = slopes[i];
        }

        return results[States] != 0;
    }

    /// <summary>Whether a state is so small that a plain number may lose it, or has been packed.</summary>
    public static bool IsDeep(double state) => Math.Abs(state) < Surface && state != 0;

    public static bool HasDeep(ReadOnlySpan<double> state)
    {
        foreach (double value in state)
        {
            if (IsDeep(value))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Most maps have so few states that a call to copy them takes longer than their step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ReadOnlySpan<double> values, Span<double> target)
    {
        const int Few = 16;
        if (values.Length > Few)
        {
            values.CopyTo(target);
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            target[i] = values[i];
        }
    }

    private static bool IsGentle(ReadOnlySpan<double> slopes)
    {
        foreach (double slope in slopes)
        {
            if (!(Math.Abs(slope) < Steep))
            {
                return false;
            }
        }

        return true;
    }

    private bool LinearizeWide(ReadOnlySpan<double> state, int n, ReadOnlySpan<double> inputs, Span<double> next, Span<double> jacobian)
    {
        // Packing would change the slopes at a deep state, so those are taken at the surface, where they are the same to many digits.
        Span<double> raised = stackalloc double[States];
        for (int i = 0; i < States; i++)
        {
            raised[i] = IsDeep(state[i]) ? Math.CopySign(Surface, state[i]) : state[i];
        }

        bool feasible = Wide.LinearizeAsKernel(raised, n, inputs, next, jacobian);
        for (int i = 0; i < States; i++)
        {
            if (IsDeep(next[i]))
            {
                Number slope = DeepLows.SlopeOfUnpack(next[i], NumberFormat.Binary64);
                foreach (ref double entry in jacobian.Slice(i * Columns, Columns))
                {
                    entry = (entry * slope).Rounded.Value;
                }

                next[i] = DeepLows.ToDouble(next[i]);
            }
        }

        return feasible;
    }

    private double[] Constants(Routine routine, ReadOnlySpan<double> inputs) =>
        Run(routine, new double[States], 0, inputs, stackalloc double[routine.Columns]).ToArray();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Run(Routine routine, scoped ReadOnlySpan<double> state, int n, scoped ReadOnlySpan<double> inputs, Span<double> cell)
    {
        Span<double> results = Load(cell, state, n, inputs);
        routine.Code(ref cell[0]);
        return results;
    }

    /// <summary>Writes the arguments of a routine into its cell, and returns the place of its results.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Load(Span<double> cell, scoped ReadOnlySpan<double> state, int n, scoped ReadOnlySpan<double> inputs)
    {
        Copy(state[..States], cell);
        Copy(inputs[..Inputs], cell[States..]);
        Copy(runTimeValues, cell[Columns..]);
        cell[Columns + runTimeValues.Length] = n;
        return cell[(Columns + runTimeValues.Length + 1)..];
    }
}
