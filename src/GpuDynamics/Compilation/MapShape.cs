using System.Globalization;
using System.Text;
using GpuDynamics.Models;

namespace GpuDynamics.Compilation;

/// <summary>
/// A bound map with the numbers that users can set taken out, so that one compiled code serves all their values. Each largest
/// part that is made of such numbers becomes one run-time value, which the host computes in double precision.
/// </summary>
/// <param name="Map">The map, with an <see cref="Operator.Parameter"/> in place of each such part.</param>
/// <param name="Values">The values of those parts.</param>
internal sealed record MapShape(BoundMap Map, double[] Values)
{
    /// <summary>Each value takes a column of every cell, so a model with more, such as a large food web, keeps its numbers in its code.</summary>
    private const int MostValues = 256;

    /// <summary>A value beyond 2 to plus or minus this stays in the code, where wide numbers hold it whatever the precision.</summary>
    private const int Octaves = 100;

    /// <summary>Equal for two shapes exactly if their kernels are.</summary>
    public string Key
    {
        get
        {
            var graph = new FlatGraph(Map.Roots);
            var key = new StringBuilder();
            key.Append(CultureInfo.InvariantCulture,
                $"{Map.Inputs.Count} {Map.Forcing} {Map.FirstStep} {Map.IsNoisy} {Map.Requires.Count} {Map.Quantities.Count};");
            key.AppendJoin(' ', Map.States.Select(state => (state.Modulus is null, state.WrapsItself))).Append(';');
            key.AppendJoin(' ', Map.Groups.Select(group => string.Join(',', group.States))).Append(';');
            key.AppendJoin(' ', Map.Roots.Select(graph.NumberOf));
            foreach ((Expression node, int[] operands) in graph.Nodes.Zip(graph.Operands))
            {
                key.Append(CultureInfo.InvariantCulture, $";{(int)node.Operator} {node.Index} {BitConverter.DoubleToInt64Bits(node.Value):X} ").AppendJoin(',', operands);
            }

            return key.ToString();
        }
    }

    /// <summary>The shape that keeps every number in its code.</summary>
    public static MapShape Literal(BoundMap map) => new(map, []);

    public static MapShape Of(BoundMap map)
    {
        var graph = new FlatGraph(map.Roots);
        var constants = new FlatGraph(graph.Nodes.Where((_, i) => graph.IsConstant[i]));
        var numbers = new GraphValues(constants, [], [], 0);
        var wideNumbers = new Lazy<GraphValues>(() => new GraphValues(constants, [], [], 0, isWide: true));
        HashSet<Expression> settable = [];
        Dictionary<Expression, Expression> copies = [], parameters = [];
        List<double> values = [];
        foreach ((int i, Expression node) in graph.Nodes.Index())
        {
            if (graph.IsConstant[i] && (node.Index != 0 || node.Operands.Any(settable.Contains)))
            {
                settable.Add(node);
            }

            copies[node] = graph.IsConstant[i] ? node : new Expression(
                node.Operator, [.. node.Operands.Select((operand, place) => TakenOut(operand, value => GraphValues.DependsOnValue(node, place, value)))], node.Value, node.Index);
        }

        BoundMap shape = map.Rewritten(root => TakenOut(root, _ => false));
        return values.Count <= MostValues ? new MapShape(shape, [.. values]) : Literal(map);

        Expression TakenOut(Expression node, Func<double, bool> isSpecial)
        {
            if (!settable.Contains(node) || (numbers[node].Rounded.Value is var value && isSpecial(value)) || !IsOrdinary(node, value))
            {
                return copies[node];
            }

            if (!parameters.TryGetValue(node, out Expression? parameter))
            {
                parameters[node] = parameter = new Expression(Operator.Parameter, [], index: map.Inputs.Count + values.Count);
                values.Add(value);
            }

            return parameter;
        }

        bool IsOrdinary(Expression node, double value) =>
            value == 0 ? node.Operands.Count == 0 || wideNumbers.Value[node].Is(0) : Math.Abs(Math.Log2(Math.Abs(value))) < Octaves;
    }
}
