using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics.Models;

internal enum SymbolKind
{
    State,
    Parameter,
    Let,
}

/// <summary>A declared name, with its number among those of its kind.</summary>
internal sealed class Symbol(SymbolKind kind, int index, Declaration declaration)
{
    public SymbolKind Kind { get; } = kind;

    public int Index { get; } = index;

    public Declaration Declaration { get; } = declaration;

    public string Name => Declaration.Name.Text;
}

/// <summary>The names that a model declares. It does not change once the model has been checked.</summary>
internal sealed class Scope
{
    private readonly Dictionary<string, Symbol> symbols = new(StringComparer.Ordinal);

    public Scope(ModelSyntax model)
    {
        IsForced = model.Forcing is not null;
        States = Declare(model.States, SymbolKind.State);
        Parameters = Declare(model.Parameters, SymbolKind.Parameter);
        Lets = Declare(model.Lets, SymbolKind.Let);
        LetValues = new Expression?[Lets.Length];
    }

    /// <summary>Whether <c>n</c> is the step number.</summary>
    public bool IsForced { get; }

    public Symbol[] States { get; }

    public Symbol[] Parameters { get; }

    public Symbol[] Lets { get; }

    /// <summary>The graph of each let, filled in while the model is checked.</summary>
    public Expression?[] LetValues { get; }

    public IEnumerable<string> Names => symbols.Values.Select(symbol => symbol.Name);

    public Symbol? Find(string name) => symbols.GetValueOrDefault(Spelling.Key(name));

    /// <summary>The function of the language that a name with brackets stands for, if any.</summary>
    public Function? BuiltIn(string name) => Functions.Find(name) is { } function && !(function.GivesWay && Find(name) is not null) ? function : null;

    /// <summary>Says that a name in an expression is unknown, and what was probably meant.</summary>
    public string WhyUnknown(string name)
    {
        if (name == "n")
        {
            return "'n' is the step number only in a forced model. Add a line such as 'forcing 2', with the period of the forcing.";
        }

        if (Functions.Contains(name))
        {
            return $"'{name}' is a function and needs brackets, as in {name}(x). Write a power of it as {name}(x)^2.";
        }

        string stem = name.EndsWith("_n", StringComparison.Ordinal) || name.EndsWith("_t", StringComparison.Ordinal) ? name[..^2] : name.TrimEnd('ₙ', 'ₜ');
        string advice = Find(stem) is { Kind: SymbolKind.State } ? $" Write {stem} or {stem}(n)."
            : AsProduct(name) is string product ? $" If it is a product, write {product}."
            : NearestName.Suggestion(name, Names.Concat(["pi", "e"]));
        return $"Unknown name '{name}'.{advice}";
    }

    /// <summary>Spells a run of declared names, such as rx, as a product. The last may be a function.</summary>
    public string? AsProduct(string name)
    {
        var products = new string?[name.Length + 1];
        for (int end = 1; end <= name.Length; end++)
        {
            for (int start = 0; start < end && products[end] is null; start++)
            {
                string factor = name[start..end];
                if ((start == 0 || products[start] is not null) && (Find(factor) is not null || (end == name.Length && Functions.Contains(factor))))
                {
                    products[end] = start == 0 ? factor : $"{products[start]}*{factor}";
                }
            }
        }

        return products[^1];
    }

    private Symbol[] Declare(List<Declaration> declarations, SymbolKind kind)
    {
        var declared = new Symbol[declarations.Count];
        for (int index = 0; index < declared.Length; index++)
        {
            (Token name, SourceText source) = (declarations[index].Name, declarations[index].Value.Source);
            if (Find(name.Text) is { Declaration.Name: Token other })
            {
                (Token first, Token second) = other.Start < name.Start ? (other, name) : (name, other);
                throw source.Error(second.Start, $"'{second.Text}' is declared twice: '{first.Text}' is on line {source.LineOf(first.Start)}.");
            }

            if (IsForced && Spelling.Key(name.Text) == "n")
            {
                throw source.Error(name.Start, "In a forced model 'n' is the step number. Choose another name.");
            }

            symbols[Spelling.Key(name.Text)] = declared[index] = new Symbol(kind, index, declarations[index]);
        }

        return declared;
    }
}
