using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics.Models;

/// <summary>The names that a model declares. It does not change once the model has been checked.</summary>
internal sealed class Scope(ModelSyntax model)
{
    private readonly Dictionary<string, Symbol> symbols = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<string, Family> families = new(StringComparer.Ordinal);

    /// <summary>Every name in the file's declarations. Sizes and indices are computed before the rest is declared.</summary>
    private readonly HashSet<string> written =
        [.. model.Sizes.Concat(model.States).Concat(model.Parameters).Concat(model.Lets).Concat(model.Functions).Select(declaration => Spelling.Key(declaration.Name.Text))];

    /// <summary>Whether <c>n</c> is the step number.</summary>
    public bool IsForced => model.Forcing is not null;

    public int Forcing => model.Forcing ?? 1;

    /// <summary>The declared states, and then their past values.</summary>
    public List<Symbol> States { get; } = [];

    public List<Symbol> Parameters { get; } = [];

    public List<Symbol> Lets { get; } = [];

    public IEnumerable<Symbol> Noises => Lets.Where(let => let.IsNoise);

    public List<Symbol> Sizes { get; } = [];

    public List<Symbol> DefinedFunctions { get; } = [];

    public IEnumerable<Family> Families => families.Values;

    /// <summary>Whether the equations have been read, so that a delay can no longer add a state.</summary>
    public bool IsClosed { get; set; }

    public Symbol? Find(string name) => symbols.GetValueOrDefault(Spelling.Key(name));

    public Family? FindFamily(string name) => families.GetValueOrDefault(Spelling.Key(name));

    /// <summary>Whether any declaration bears this name.</summary>
    public bool Declares(string name) => written.Contains(Spelling.Key(name)) || Find(name) is not null;

    public Symbol Declare(SymbolKind kind, string name, Declaration declaration)
    {
        Claim(name, declaration.Target);
        List<Symbol> ofKind = kind switch
        {
            SymbolKind.State => States,
            SymbolKind.Parameter => Parameters,
            SymbolKind.Let => Lets,
            SymbolKind.Size => Sizes,
            _ => DefinedFunctions,
        };
        ofKind.Add(symbols[Spelling.Key(name)] = new Symbol(kind, ofKind.Count, name, declaration));
        return ofKind[^1];
    }

    public void Declare(Target first, Family family)
    {
        Claim(first.Name.Text, first);
        families[Spelling.Key(first.Name.Text)] = family;
    }

    /// <summary>The state that holds another's value of some steps before. The first delay that reaches so far back declares it.</summary>
    /// <param name="state">A state, which may itself be a past value.</param>
    /// <param name="lag">The number of steps.</param>
    /// <param name="error">Makes an error at the delay.</param>
    public Symbol Earlier(Symbol state, long lag, Func<string, ModelException> error)
    {
        (state, lag) = (state.Present ?? state, state.Lag + lag);
        if (lag > state.Past.Count && IsClosed)
        {
            throw error($"The model's delays reach {(state.Past.Count == 0 ? $"no past value of '{state.Name}'" : $"no further back than {state.Past[^1].Name}")}.");
        }

        if (States.Count + lag - state.Past.Count > ModelLimits.States)
        {
            throw error($"Each step of a delay is a state, and with this one the model has more than the limit of {ModelLimits.States} states.");
        }

        while (state.Past.Count < lag)
        {
            Declaration sameAtFirst = state.Declaration with { Value = ExpressionParser.Parse(SourceText.OfExpression("the past", state.Name)) };
            int steps = state.Past.Count + 1;
            var past = new Symbol(SymbolKind.State, States.Count, $"{state.Name}(-{steps})", sameAtFirst) { Present = state, Lag = steps };
            state.Past.Add(symbols[Spelling.Key(past.Name)] = past);
            States.Add(past);
        }

        return lag == 0 ? state : state.Past[(int)lag - 1];
    }

    /// <summary>The function of the language that a name with brackets stands for, if any.</summary>
    public Function? BuiltIn(string name) => Functions.Find(name) is { } function && !(function.GivesWay && Declares(name)) ? function : null;

    /// <summary>Says that a name in an expression is unknown, and what was probably meant.</summary>
    public string WhyUnknown(string name)
    {
        if (name == "n")
        {
            return "'n' is the step number only in a forced model. Add a line such as 'forcing 2', with the period of the forcing.";
        }

        if (FindFamily(name) is { } family)
        {
            return $"'{name}' has members. Write one of them, as in {family.Pattern}.";
        }

        if (Find(name) is null && Declares(name))
        {
            return $"'{name}' has no value here. Sizes and indices are made of whole numbers and of names that are declared with 'size'.";
        }

        if (Find(name) is not null || Functions.Contains(name))
        {
            return $"'{name}' is a function and needs brackets, as in {name}(x). Write a power of it as {name}(x)^2.";
        }

        if (name is "i" or "j" && model.States.Exists(state => state.Target.Indices.Count > 0))
        {
            return $"Unknown name '{name}'. If it is an index, give its values, as in 'for {name} in 1..N'.";
        }

        string stem = name.EndsWith("_n", StringComparison.Ordinal) || name.EndsWith("_t", StringComparison.Ordinal) ? name[..^2] : name.TrimEnd('ₙ', 'ₜ');
        string advice = Find(stem) is { Kind: SymbolKind.State } ? $" Write {stem} or {stem}(n)."
            : AsProduct(name) is string product ? $" If it is a product, write {product}."
            : NearestName.Suggestion(name, [.. families.Values.Select(family => family.Name.Text), .. symbols.Values.Select(symbol => symbol.Name), "pi", "e"]);
        return $"Unknown name '{name}'.{advice}";
    }

    /// <summary>Says that a name with brackets after it is unknown, and what was probably meant.</summary>
    public string WhyNoFunction(string name)
    {
        if (Declares(name))
        {
            return WhyUnknown(name);
        }

        IEnumerable<string> own = DefinedFunctions.Select(function => function.Name).Concat(families.Values.Select(family => family.Name.Text));
        string advice = Distributions.FormOf(name) is string form ? $" Give a noise its name first, as in 'noise xi = {form}'."
            : FunctionAdvice.For(name) is string known ? known
            : AsProduct(name) is string product ? $" If it is a product, write it with '*': {product}."
            : NearestName.Suggestion(name, own) is { Length: > 0 } suggestion ? suggestion
            : $" Define it, as in 'let {name}(u) = …', or use those of the language: {string.Join(", ", Functions.Names)}.";
        return name == "sum" ? "A sum runs over an index, as in sum(x[j] for j in 1..N)." : $"Unknown function '{name}'.{advice}";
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
                if ((start == 0 || products[start] is not null) && (Find(factor) is not null || FindFamily(factor) is not null || (end == name.Length && Functions.Contains(factor))))
                {
                    products[end] = start == 0 ? factor : $"{products[start]}*{factor}";
                }
            }
        }

        return products[^1];
    }

    private void Claim(string name, Target target)
    {
        (Token place, SourceText source) = (target.Name, target.Source);
        if ((Find(name)?.Declaration.Name ?? FindFamily(name)?.Name) is Token other)
        {
            (Token first, Token second) = other.Start < place.Start ? (other, place) : (place, other);
            throw source.Error(second.Start, $"'{name}' is declared twice: '{first.Text}' is on line {source.LineOf(first.Start)}.");
        }

        if (IsForced && Spelling.Key(name) == "n")
        {
            throw target.Error("In a forced model 'n' is the step number. Choose another name.");
        }
    }
}
