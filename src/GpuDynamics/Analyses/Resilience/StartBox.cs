using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Attractors;
using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>The box of starts at each value of an axis, or at the model's own parameters.</summary>
internal sealed class StartBox
{
    private readonly Model model;
    private readonly HostMap ends;
    private readonly Func<long, double>[] coordinates;
    private readonly (double Low, double High)?[] declared;

    /// <exception cref="InputException">The axis or a range cannot be used.</exception>
    public StartBox(Model model, Axis? axis, ResilienceSettings settings, ModelCache models)
    {
        if (axis is not null && !model.IsCoefficient(model.DeclaredName(axis.Name)))
        {
            throw new InputException(
                $"Resilience is followed along a parameter, but '{axis.Name}' is a state. Its range goes among the starts.");
        }

        (this.model, Axis, Samples) = (model, axis, settings.Samples);
        Ranges = StartPattern.Ranges(model, settings.Starts, []);
        string[] axes = axis is null ? [] : [axis.Name];
        Tracer = new Tracer(models.Compile(model.Bind([.. axes, .. Sampled])), settings.OrbitSettings, NumberFormat.Binary64);
        ends = models.Compile(model.Bind(axes, [.. Ranges.SelectMany(range => new[] { range.Low, range.High })])).Host;
        coordinates = StartPattern.Sequence(Ranges.Count, Samples);
        declared = [.. model.States.Select(model.RangeOf)];
    }

    public Axis? Axis { get; }

    public int Samples { get; }

    /// <summary>How many values the parameters take.</summary>
    public int Cells => Axis?.Size ?? 1;

    public IReadOnlyList<(string Name, string Low, string High)> Ranges { get; }

    public string[] Sampled => [.. Ranges.Select(range => range.Name)];

    /// <summary>The map, whose inputs are the axis and then the sampled initial values.</summary>
    public Tracer Tracer { get; }

    /// <summary>The value of the axis in a cell, as a list of inputs.</summary>
    public double[] AxisAt(int cell) => Axis is null ? [] : [Axis.Centre(cell)];

    /// <summary>Some of a cell's starts. Every cell has its own.</summary>
    public Start[] StartsAt(int cell, int first, int count)
    {
        double[] axis = AxisAt(cell), range = EndsAt(cell);
        var starts = new Start[count];
        for (int k = 0; k < count; k++)
        {
            double[] inputs = new double[axis.Length + coordinates.Length];
            axis.CopyTo(inputs, 0);
            for (int i = 0; i < coordinates.Length; i++)
            {
                double place = coordinates[i](((long)cell * Samples) + first + k);
                inputs[axis.Length + i] = range[2 * i] + ((range[(2 * i) + 1] - range[2 * i]) * place);
            }

            starts[k] = new Start(inputs, Tracer.Host.Start(inputs));
        }

        return starts;
    }

    /// <summary>For each state, the interval that holds its range in the model and that of its starts; null if it has neither.</summary>
    public (double Low, double High)?[] ExtentsAt(int cell)
    {
        double[] range = EndsAt(cell);
        (double Low, double High)?[] extents = [.. declared];
        foreach ((int i, string name) in Sampled.Index())
        {
            int state = model.States.Index().First(entry => entry.Item == name).Index;
            (double low, double high) = extents[state] ?? (range[2 * i], range[(2 * i) + 1]);
            extents[state] = (Math.Min(low, range[2 * i]), Math.Max(high, range[(2 * i) + 1]));
        }

        return extents;
    }

    /// <summary>The two ends of each range.</summary>
    /// <exception cref="InputException">A range is empty or not finite there.</exception>
    public double[] EndsAt(int cell)
    {
        double[] range = new double[2 * Ranges.Count];
        ends.Quantities(new double[model.States.Count], 0, AxisAt(cell), range);
        for (int i = 0; i < Ranges.Count; i++)
        {
            (double low, double high) = (range[2 * i], range[(2 * i) + 1]);
            if (!(low < high && double.IsFinite(high - low)))
            {
                string place = Axis is null ? "" : FormattableString.Invariant($" at {Axis.Name} = {Axis.Centre(cell):g6}");
                throw new InputException(FormattableString.Invariant(
                    $"The range of starts of '{Ranges[i].Name}' is {(low >= high ? "empty" : "not finite")}{place}: {low:g6}:{high:g6}."));
            }
        }

        return range;
    }
}
