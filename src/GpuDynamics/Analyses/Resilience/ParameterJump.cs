using GpuDynamics.Attractors;
using GpuDynamics.Compilation;
using GpuDynamics.Orbits;
using GpuDynamics.Text;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>A sudden change of some parameters. Those that are tied to them follow.</summary>
internal sealed class ParameterJump
{
    private readonly StartBox box;
    private readonly HostMap values;
    private readonly string[] names;

    /// <summary>1 if the axis stays an input after the jump; 0 if there is none, or if it jumps itself.</summary>
    private readonly int axes;

    /// <exception cref="InputException">A change is not NAME=EXPR for a parameter, or its value is not finite somewhere.</exception>
    public ParameterJump(Model model, IReadOnlyList<string> changes, StartBox box, ModelCache models)
    {
        (string Name, string Expression)[] read = [.. changes.Select(text => Read(model, text))];
        (this.box, names) = (box, Array.ConvertAll(read, change => change.Name));
        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new InputException($"'{repeated}' is given two values to jump to.");
        }

        string[] axis = box.Axis is null ? [] : [model.DeclaredName(box.Axis.Name)], kept = [.. axis.Except(names)];
        axes = kept.Length;
        values = models.Compile(model.Bind(axis, Array.ConvertAll(read, change => change.Expression))).Host;
        Tracer = new Tracer(
            models.Compile(model.Without(names).Bind([.. kept, .. names, .. box.Sampled])), box.Tracer.Settings, box.Tracer.Format);
        for (int cell = 0; cell < box.Cells; cell++)
        {
            if (Array.FindIndex(ValuesAt(cell), value => !double.IsFinite(value)) is >= 0 and int broken)
            {
                string place = box.Axis is null ? "" : FormattableString.Invariant($" at {box.Axis.Name} = {box.Axis.Centre(cell):g6}");
                throw new InputException($"The value of '{names[broken]}' after the jump is not finite{place}.");
            }
        }
    }

    /// <summary>The map after the jump.</summary>
    public Tracer Tracer { get; }

    /// <summary>What turns the inputs of the box's map in a cell into those of the map after the jump.</summary>
    public Func<double[], double[]> InputsAt(int cell)
    {
        double[] axis = box.AxisAt(cell), changed = [.. axis[..axes], .. ValuesAt(cell)];
        return before => [.. changed, .. before.AsSpan(axis.Length)];
    }

    /// <summary>The parameter of one change, as the model spells it, and its new value.</summary>
    public static (string Name, string Expression) Read(Model model, string text)
    {
        if (text.Split('=', 2) is not [string left, string expression] || string.IsNullOrWhiteSpace(left))
        {
            throw new InputException($"A jump is written NAME=EXPR, such as h=0.3 or h=2*h, and not {Printable.Quoted(text)}.");
        }

        string name = model.DeclaredName(left.Trim());
        if (!model.IsCoefficient(name))
        {
            throw new InputException(
                $"Only a parameter can jump, and '{name}' is a state. The shocks along it tell how far it may be moved.");
        }

        // This refuses an expression that reads a state.
        model.Evaluate(expression);
        return (name, expression);
    }

    private double[] ValuesAt(int cell)
    {
        double[] changed = new double[names.Length];
        values.Quantities(new double[values.States], 0, box.AxisAt(cell), changed);
        return changed;
    }
}
