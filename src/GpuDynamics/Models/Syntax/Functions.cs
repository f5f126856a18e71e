namespace GpuDynamics.Models.Syntax;

/// <summary>The functions of the language.</summary>
internal static class Functions
{
    private static readonly Dictionary<string, Operator> Operators = new(StringComparer.Ordinal)
    {
        ["exp"] = Operator.Exp,
        ["log"] = Operator.Log,
        ["ln"] = Operator.Log,
        ["sqrt"] = Operator.Sqrt,
        ["pow"] = Operator.Power,
        ["sin"] = Operator.Sin,
        ["cos"] = Operator.Cos,
        ["tan"] = Operator.Tan,
        ["tanh"] = Operator.Tanh,
        ["atan"] = Operator.Atan,
        ["atan2"] = Operator.Atan2,
        ["abs"] = Operator.Abs,
        ["sign"] = Operator.Sign,
        ["floor"] = Operator.Floor,
        ["mod"] = Operator.Mod,
        ["min"] = Operator.Min,
        ["max"] = Operator.Max,
        ["if"] = Operator.If,
    };

    public static IEnumerable<string> Names => Operators.Keys;

    public static bool Contains(string name) => Operators.ContainsKey(Spelling.Key(name));

    public static Operator OperatorOf(string name) => Operators[Spelling.Key(name)];

    /// <summary>The number of arguments; for a function that <see cref="TakesMore"/>, the least number.</summary>
    public static int Arguments(Operator function) => function switch
    {
        Operator.If => 3,
        Operator.Power or Operator.Atan2 or Operator.Mod or Operator.Min or Operator.Max => 2,
        _ => 1,
    };

    public static bool TakesMore(Operator function) => function is Operator.Min or Operator.Max;
}
