namespace GpuDynamics.Models.Syntax;

/// <summary>A function of the language.</summary>
/// <param name="Arguments">How many it takes; the least number if it <see cref="TakesMore"/>.</param>
/// <param name="Apply">Makes its graph.</param>
internal sealed record Function(int Arguments, Func<ExpressionTable, Expression[], Expression> Apply)
{
    public bool TakesMore { get; init; }

    /// <summary>Whether a name that a model declares hides it. Models that are older than a function may use its name for something else.</summary>
    public bool GivesWay { get; init; }
}

/// <summary>The functions of the language.</summary>
internal static class Functions
{
    private static readonly Dictionary<string, Function> All = new(StringComparer.Ordinal)
    {
        ["exp"] = Of(Operator.Exp),
        ["expm1"] = Yielding(Operator.ExpMinusOne),
        ["log"] = Of(Operator.Log),
        ["ln"] = Of(Operator.Log),
        ["log1p"] = Yielding(Operator.LogOnePlus),
        ["log2"] = Yielding(Operator.Log2),
        ["log10"] = Yielding(Operator.Log10),
        ["sqrt"] = Of(Operator.Sqrt),
        ["pow"] = Of(Operator.Power, 2),
        ["sin"] = Of(Operator.Sin),
        ["cos"] = Of(Operator.Cos),
        ["tan"] = Of(Operator.Tan),
        ["asin"] = Yielding(Operator.Asin),
        ["acos"] = Yielding(Operator.Acos),
        ["atan"] = Of(Operator.Atan),
        ["atan2"] = Of(Operator.Atan2, 2),
        ["sinh"] = Yielding(Operator.Sinh),
        ["cosh"] = Yielding(Operator.Cosh),
        ["tanh"] = Of(Operator.Tanh),
        ["asinh"] = Yielding(Operator.Asinh),
        ["acosh"] = Yielding(Operator.Acosh),
        ["atanh"] = Yielding(Operator.Atanh),
        ["abs"] = Of(Operator.Abs),
        ["sign"] = Of(Operator.Sign),
        ["heaviside"] = Yielding(Heaviside),
        ["floor"] = Of(Operator.Floor),
        ["ceil"] = Yielding(Ceiling),
        ["round"] = Yielding(Round),
        ["mod"] = Of(Operator.Mod, 2),
        ["min"] = Chained(Operator.Min),
        ["max"] = Chained(Operator.Max),
        ["if"] = Of(Operator.If, 3),
    };

    public static IEnumerable<string> Names => All.Keys;

    public static bool Contains(string name) => Find(name) is not null;

    public static Function? Find(string name) => All.GetValueOrDefault(Spelling.Key(name));

    private static Function Of(Operator op, int arguments = 1) => new(arguments, (table, operands) => table.Apply(op, operands));

    private static Function Chained(Operator op) =>
        new(2, (table, operands) => operands.Aggregate((left, right) => table.Apply(op, left, right))) { TakesMore = true };

    private static Function Yielding(Operator op) => Of(op) with { GivesWay = true };

    private static Function Yielding(Func<ExpressionTable, Expression, Expression> apply) =>
        new(1, (table, operands) => apply(table, operands[0])) { GivesWay = true };

    // These three are made of comparisons and floor, whose jumps the searches know.
    private static Expression Ceiling(ExpressionTable table, Expression x) =>
        table.Apply(Operator.Negate, table.Apply(Operator.Floor, table.Apply(Operator.Negate, x)));

    /// <summary>Halves go away from 0. The fraction is exact, whereas |x| + 1/2 could round up.</summary>
    private static Expression Round(ExpressionTable table, Expression x)
    {
        Expression size = table.Apply(Operator.Abs, x), whole = table.Apply(Operator.Floor, size);
        Expression up = table.Apply(Operator.LessOrEqual, table.Constant(0.5), table.Apply(Operator.Subtract, size, whole));
        return table.Apply(Operator.Multiply, table.Apply(Operator.Sign, x), table.Apply(Operator.Add, whole, up));
    }

    /// <summary>1 from 0 on. NaN passes, so that it hides no divergent orbit.</summary>
    private static Expression Heaviside(ExpressionTable table, Expression x)
    {
        Expression step = table.Apply(Operator.LessOrEqual, table.Constant(0), x);
        return table.Apply(Operator.If, table.Apply(Operator.Equal, x, x), step, table.Apply(Operator.Sign, x));
    }
}
