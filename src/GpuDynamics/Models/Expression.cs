namespace GpuDynamics.Models;

/// <summary>What a node of the expression graph computes.</summary>
internal enum Operator
{
    /// <summary>The number <see cref="Expression.Value"/>. Its <see cref="Expression.Index"/> is not 0 if users can set it, and then tells which it is.</summary>
    Constant,

    /// <summary>State number <see cref="Expression.Index"/>, before the step.</summary>
    State,

    /// <summary>Parameter number <see cref="Expression.Index"/>. Binding leaves none; in a map's shape it is the run-time value of that number, counted on from the inputs.</summary>
    Parameter,

    /// <summary>Input number <see cref="Expression.Index"/> of a <see cref="BoundMap"/>.</summary>
    Input,

    /// <summary>The step number modulo the forcing period; in a map that <see cref="BoundMap.IsNoisy"/>, the whole step number.</summary>
    Step,

    /// <summary>The noise that is let number <see cref="Expression.Index"/>. It is the first operand of a distribution.</summary>
    Noise,

    /// <summary>A distribution, of a <see cref="Noise"/> and its arguments. Binding leaves none: see <see cref="NoiseRule"/>.</summary>
    Normal,
    Uniform,
    Poisson,

    /// <summary>The <see cref="Kernels.Draws.Tail"/> of a step, a replicate and a constant key.</summary>
    Draw,

    /// <summary>The <see cref="Kernels.Quantiles"/> of a <see cref="Draw"/>, which is the last operand.</summary>
    NormalQuantile,
    UniformQuantile,
    PoissonQuantile,

    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,
    Exp,
    ExpMinusOne,
    Log,
    LogOnePlus,
    Log2,
    Log10,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Asin,
    Acos,
    Atan,
    Atan2,
    Abs,
    Sign,
    Floor,

    /// <summary>a − b·floor(a/b), which has the sign of b.</summary>
    Mod,
    Min,
    Max,

    /// <summary>Comparisons, <see cref="And"/> and <see cref="Or"/> give 1 or 0.</summary>
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    And,
    Or,

    /// <summary>The second operand where the first is not 0, and the third elsewhere.</summary>
    If,
}

/// <summary>
/// An immutable node of a model's expression graph. Equal subexpressions are one object, so nodes compare by
/// reference. Chains of <c>let</c> make graphs deep: walk them with <see cref="InOrder"/>, not by recursion.
/// </summary>
internal sealed class Expression(Operator op, IReadOnlyList<Expression> operands, double value = 0, int index = 0)
{
    public Operator Operator { get; } = op;

    public IReadOnlyList<Expression> Operands { get; } = operands;

    public double Value { get; } = value;

    public int Index { get; } = index;

    /// <summary>Whether its slope is infinite somewhere, as that of a root is at 0.</summary>
    public bool CanBeSteep => Operator is Operator.Sqrt or Operator.Power or Operator.Atan2 or Operator.Asin or Operator.Acos
        or Operator.Log or Operator.LogOnePlus or Operator.Log2 or Operator.Log10 or Operator.Acosh or Operator.Atanh;

    /// <summary>Every node that the roots depend on, once each, operands first.</summary>
    public static List<Expression> InOrder(IEnumerable<Expression> roots) =>
        Kernels.Graphs.OperandsFirst(roots, node => node.Operands);
}
