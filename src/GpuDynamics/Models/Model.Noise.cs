using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics;

// The maps of a model with noise.
public sealed partial class Model
{
    /// <summary>The names of the noises, in the order of their declaration.</summary>
    public IReadOnlyList<string> Noises => field ??= [.. Scope.Noises.Select(noise => noise.Name)];

    /// <summary>As <see cref="Bind"/>, but the map draws its noise if it <see cref="HasActiveNoise"/>.</summary>
    internal BoundMap BindDrawn(IReadOnlyList<string> inputs, IReadOnlyList<string>? quantities, Realization run)
    {
        if (!HasActiveNoise(inputs))
        {
            return Bind(inputs, quantities);
        }

        Binder binder = Drawing(inputs, run);
        BoundMap map = BindWith(binder, run.HasReplicates ? [.. inputs, "replicate"] : inputs, quantities);

        // A distribution that does not exist cannot be drawn from, whether requires are ignored or not.
        Expression[] spreads = [.. Scope.Noises.Select(noise => SpreadOf(noise, binder))];
        IEnumerable<Expression> exist = spreads.Zip(ConstantValues.Of(spreads)).Where(spread => spread.Second is null)
            .Select(spread => new Expression(Operator.LessOrEqual, [new Expression(Operator.Constant, []), spread.First]));
        return map with { IsNoisy = true, FirstStep = run.Origin, Requires = [.. map.Requires, .. exist] };
    }

    /// <summary>The map of <see cref="WeakNoise"/>, with one input for each noise.</summary>
    internal BoundMap BindWeakNoise() => BindWith(new Binder(Scope, values, [], new WeakNoise(Scope)), Noises, null);

    /// <summary>
    /// Whether some noise is not switched off by a factor or a deviation of 0. One that no equation reads is there to be observed.
    /// </summary>
    internal bool HasActiveNoise(IReadOnlyList<string> inputs)
    {
        if (Noises.Count == 0)
        {
            return false;
        }

        Binder binder = Drawing(inputs, new Realization(0));
        Expression[] used = [.. definition.Next, .. definition.Requires];
        IEnumerable<Expression> unread = Scope.Noises.Select(noise => noise.Value!).Except(Expression.InOrder(used));
        Expression[] roots = [.. used.Concat(unread).Select(binder.Bind)], nodes = [.. Expression.InOrder(roots)];
        HashSet<Expression> zero = [], random = [];
        foreach ((Expression node, double? number) in nodes.Zip(ConstantValues.Of(nodes)))
        {
            bool isZero = node.Operator switch
            {
                _ when number is not null => number == 0,
                Operator.Multiply => node.Operands.Any(zero.Contains),
                Operator.Divide or Operator.Negate or Operator.Sqrt or Operator.PoissonQuantile => zero.Contains(node.Operands[0]),
                _ => false,
            };
            _ = isZero ? zero.Add(node) : (node.Operator == Operator.Draw || node.Operands.Any(random.Contains)) && random.Add(node);
        }

        return roots.Any(random.Contains);
    }

    /// <summary>Refuses a noise whose distribution does not exist at these values of some inputs.</summary>
    internal void CheckNoise(IReadOnlyList<string> inputs, double[] at) => CheckSpreads(new Binder(Scope, values, InputsNamed(inputs)), at);

    /// <summary>What must not be negative: a deviation, the width of a range, or the mean of a count.</summary>
    private static Expression SpreadOf(Symbol noise, Binder binder)
    {
        IReadOnlyList<Expression> arguments = noise.Value!.Operands;
        return noise.Value.Operator == Operator.Uniform
            ? new Expression(Operator.Subtract, [binder.Bind(arguments[2]), binder.Bind(arguments[1])])
            : binder.Bind(arguments[^1]);
    }

    private Binder Drawing(IReadOnlyList<string> inputs, Realization run) =>
        new(Scope, values, InputsNamed(inputs), new DrawnNoise(Scope, run, inputs.Count, FirstStep));

    /// <summary>Checks the spreads that are numbers and, given the inputs' values, those that are made of inputs.</summary>
    private void CheckSpreads(Binder binder, double[] inputs)
    {
        foreach (Symbol noise in Scope.Noises)
        {
            var graph = new FlatGraph([SpreadOf(noise, binder)]);
            bool isKnown = inputs.Length == 0 ? graph.IsConstant[^1] : graph.IsFixed[^1];
            double spread = isKnown
                ? new GraphValues(graph, LaneVector.Of(inputs.Length, i => inputs[i]), [], 0)[graph.Nodes[^1]].Rounded.Value : 0;
            if (spread is not (>= 0 and < double.PositiveInfinity))
            {
                string what = noise.Value!.Operator switch
                {
                    Operator.Normal => "standard deviation",
                    Operator.Uniform => "width (high - low)",
                    _ => "mean",
                };
                string where = inputs.Length > 0 ? " at an end of an axis" : "";
                throw noise.Declaration.Value.Error(FormattableString.Invariant(
                    $"The {what} of '{noise.Name}' is {spread:g6}{where}. It must be finite and not negative."));
            }
        }
    }
}
