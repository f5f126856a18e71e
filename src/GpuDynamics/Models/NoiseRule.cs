using GpuDynamics.Kernels;

namespace GpuDynamics.Models;

/// <summary>What binding makes of a model's distributions. This rule puts each at its mean.</summary>
internal class NoiseRule
{
    public static NoiseRule AtMean { get; } = new();

    /// <summary>The bound form of a node, given those of its operands.</summary>
    public virtual Expression Copy(ExpressionTable table, Expression node, Expression[] operands) => node.Operator switch
    {
        Operator.Normal or Operator.Poisson => operands[1],
        Operator.Uniform => table.Apply(Operator.Multiply, table.Constant(0.5), table.Apply(Operator.Add, operands[1], operands[2])),
        _ => table.Copy(node, operands),
    };

    /// <summary>centre + scale·variate, without what a standard distribution does not need.</summary>
    protected static Expression Scaled(ExpressionTable table, Expression centre, Expression scale, Expression variate)
    {
        Expression spread = scale == table.Constant(1) ? variate : table.Apply(Operator.Multiply, scale, variate);
        return centre == table.Constant(0) ? spread : table.Apply(Operator.Add, centre, spread);
    }
}

/// <summary>Which run of a model's noise a map draws.</summary>
/// <param name="Seed">Picks the noise.</param>
internal sealed record Realization(int Seed)
{
    /// <summary>Whether the number of the replicate is a last input of the map. If not, the map draws replicate 0.</summary>
    public bool HasReplicates { get; init; }

    /// <summary>The number of the step at which the model's initial values stand.</summary>
    public int Origin { get; init; }
}

/// <summary>Draws each noise. The step number then counts on for ever, and the n of a forcing is taken from it.</summary>
/// <param name="scope">The model's names.</param>
/// <param name="run">The seed and the first step.</param>
/// <param name="replicateInput">The input that holds the replicate, if one does.</param>
/// <param name="firstPhase">The value of n at the first step.</param>
internal sealed class DrawnNoise(Scope scope, Realization run, int replicateInput, int firstPhase) : NoiseRule
{
    public override Expression Copy(ExpressionTable table, Expression node, Expression[] operands) => node.Operator switch
    {
        Operator.Step => Phase(table),
        Operator.Noise => table.Apply(
            Operator.Draw,
            table.Leaf(Operator.Step),
            run.HasReplicates ? table.Leaf(Operator.Input, replicateInput) : table.Constant(0),
            table.Constant(Draws.KeyOf(run.Seed, scope.Lets[node.Index].Name))),
        Operator.Normal => Scaled(table, operands[1], operands[2], table.Apply(Operator.NormalQuantile, operands[0])),
        Operator.Uniform => Scaled(
            table, operands[1], table.Apply(Operator.Subtract, operands[2], operands[1]),
            table.Apply(Operator.UniformQuantile, operands[0])),
        Operator.Poisson => table.Apply(Operator.PoissonQuantile, operands[1], operands[0]),
        _ => table.Copy(node, operands),
    };

    private Expression Phase(ExpressionTable table)
    {
        int lead = (firstPhase - (run.Origin % scope.Forcing) + scope.Forcing) % scope.Forcing;
        Expression step = table.Apply(Operator.Add, table.Leaf(Operator.Step), table.Constant(lead));
        return table.Apply(Operator.Mod, step, table.Constant(scope.Forcing));
    }
}

/// <summary>
/// Puts each noise at its mean plus its deviation times an input, so that the slopes by the inputs at 0 describe weak noise.
/// </summary>
internal sealed class WeakNoise(Scope scope) : NoiseRule
{
    private readonly List<int> lets = [.. scope.Noises.Select(noise => noise.Index)];

    public override Expression Copy(ExpressionTable table, Expression node, Expression[] operands)
    {
        Expression? deviation = node.Operator switch
        {
            Operator.Normal => operands[2],
            Operator.Uniform =>
                table.Apply(Operator.Divide, table.Apply(Operator.Subtract, operands[2], operands[1]), table.Constant(Math.Sqrt(12))),
            Operator.Poisson => table.Apply(Operator.Sqrt, table.Apply(Operator.Max, operands[1], table.Constant(0))),
            _ => null,
        };
        return node.Operator == Operator.Noise ? table.Leaf(Operator.Input, lets.IndexOf(node.Index))
            : deviation is null ? table.Copy(node, operands)
            : Scaled(table, base.Copy(table, node, operands), deviation, operands[0]);
    }
}
