namespace GpuDynamics.Models.Syntax;

/// <summary>The distributions that a noise may have.</summary>
internal static class Distributions
{
    private static readonly Dictionary<string, (Operator Operator, int Arguments, string Form)> All = new(StringComparer.OrdinalIgnoreCase)
    {
        ["normal"] = (Operator.Normal, 2, "normal(mean, sd)"),
        ["uniform"] = (Operator.Uniform, 2, "uniform(low, high)"),
        ["poisson"] = (Operator.Poisson, 1, "poisson(mean)"),
    };

    /// <summary>How a distribution of this name is written, if there is one.</summary>
    public static string? FormOf(string name) => All.TryGetValue(name, out var known) ? known.Form : null;

    /// <summary>The value of a noise, which was read as an expression, as a <see cref="TermKind.Distribution"/>.</summary>
    public static Formula Of(Formula value)
    {
        Term call = value.Root;
        if (call is not { Kind: TermKind.Call, When: null } || !All.TryGetValue(call.Token.Text, out var known))
        {
            string forms = string.Join(", ", All.Values.Select(distribution => distribution.Form));
            throw value.Error($"A noise is one of {forms}, and nothing else. Compute with it in a 'let'.");
        }

        return call.Operands.Count == known.Arguments
            ? value with { Root = new Term(TermKind.Distribution, call.Token, call.Operands, known.Operator) }
            : throw (call.DecimalComma is { } comma && call.Operands.Count > known.Arguments
                ? ExpressionParser.DecimalComma(value.Source, comma)
                : value.Error($"This distribution is written {known.Form}."));
    }
}
