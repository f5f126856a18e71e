using System.Globalization;
using GpuDynamics.Models;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics;

// The names by which users set and scan a model's values, and the values that are set.
public sealed partial class Model
{
    /// <summary>The most names that a message lists.</summary>
    private const int MostListed = 40;

    /// <summary>The indexed states.</summary>
    internal IEnumerable<Family> IndexedStates => Scope.Families.Where(family => family.Kind == SymbolKind.State);

    /// <summary>The states for people to read, with x1…x16 for the members of x, and without past values.</summary>
    internal IEnumerable<string> StatesInBrief => InBrief(Scope.States.Where(state => state.Lag == 0));

    /// <summary>The states that are neither members of an indexed one nor past values.</summary>
    internal IEnumerable<string> PlainStates => Scope.States.Where(state => state.Lag == 0 && FamilyOf(state) is null).Select(state => state.Name);

    /// <summary>The indexed state, parameter or let of this name, if there is one.</summary>
    internal Family? FamilyNamed(string name) => Scope.FindFamily(name.Trim());

    /// <summary>Sets several names at once, so that only the outcome needs to be free of circular ties. Sizes take effect first.</summary>
    internal Model WithAll(IEnumerable<(string Name, string Expression)> settings)
    {
        (string Name, string Expression)[] given = [.. settings];
        if (!given.Any(setting => SizeNamed(setting.Name) is not null))
        {
            return WithValues(given);
        }

        ILookup<bool, (string Name, string Expression)> all = Overrides.Concat(given).ToLookup(setting => SizeNamed(setting.Name) is not null);
        Dictionary<string, Formula> sizes = [];
        foreach ((string name, string text) in all[true])
        {
            sizes[SizeNamed(name)!.Name] = ExpressionParser.Parse(ValueSource(SizeNamed(name)!.Name, text));
        }

        var resized = ModelDefinition.Of(definition.Syntax, sizes);
        var model = new Model(this, resized, resized.Defaults) { Overrides = [.. sizes.Select(size => (size.Key, size.Value.Text))] };
        model.CheckRanges();
        return model.WithValues(all[false]);
    }

    /// <summary>The declared spelling of a state or parameter: x1 for x₁ and for x[1].</summary>
    /// <exception cref="InputException">The model has no such state or parameter.</exception>
    internal string DeclaredName(string name) => Settable(name).Name;

    /// <summary>The name under which a setting is kept. Beside states and parameters, it may be a size, n, or all members of an indexed name.</summary>
    /// <exception cref="InputException">Nothing of that name can be set.</exception>
    internal string NameToSet(string name) => SizeNamed(name)?.Name ?? (IsFirstStep(name) ? "n" : Reached(name).Name);

    /// <summary>Whether a setting gives this state or parameter its value.</summary>
    internal bool IsSet(string name) => Settable(name) is var symbol && !ReferenceEquals(values[symbol], definition.Defaults[symbol]);

    /// <summary>Whether a name of <see cref="Settings"/> is a parameter or a size, and so no value at step 0.</summary>
    internal bool IsCoefficient(string name) =>
        (Scope.Find(name)?.Kind ?? Scope.FindFamily(name.Split('[')[0])?.Kind) is SymbolKind.Parameter or SymbolKind.Size;

    /// <summary>
    /// Every size, parameter and initial value that is not an input, as a number or as the text of its tie; and last n, if the forcing
    /// does not start at 0. Members that share a statement come as one, and a past that equals the initial value is left out.
    /// </summary>
    internal IReadOnlyList<(string Name, string Value)> Settings(IEnumerable<string> inputs)
    {
        List<(string, string)> settings = [.. Scope.Sizes.Select(size => (size.Name, Spell(size.Value!.Value)))];
        IEnumerable<Symbol> listed = Scope.Parameters.Concat(Scope.States).Except(inputs.Select(Settable))
            .Where(symbol => symbol.Lag == 0 || !ReferenceEquals(values[symbol].Formula, symbol.Declaration.Value));
        Symbol[][] statements = [.. listed.GroupBy(symbol => values[symbol].Formula.Root).Select(members => members.ToArray())];
        ILookup<Family?, Symbol[]> shared = statements.Where(members => members.Length > 1).ToLookup(members => FamilyOf(members[0]));
        foreach (Symbol[] members in statements)
        {
            (Formula formula, Expression graph) = values[members[0]];
            bool isOneOfSeveral = members[0].Lag > 0 || shared[FamilyOf(members[0])].Count() > 1;
            settings.Add(members.Length > 1 && isOneOfSeveral ? (formula.Subject!, $"{formula.Written} ({members[0].Name} to {members[^1].Name})")
                : members.Length > 1 ? (formula.Subject!, formula.Written)
                : (members[0].Name, graph.Operator == Operator.Constant && formula.Root.Kind != TermKind.Name ? Spell(graph.Value) : formula.Text));
        }

        return FirstStep == 0 ? settings : [.. settings, ("n", Spell(FirstStep))];
    }

    /// <summary>What a name is set to, in a form that does not depend on how it was typed: 1, 1.0 and +1e0 have the same.</summary>
    internal string CanonicalValue(string name) =>
        IsFirstStep(name) ? Spell(FirstStep)
        : SizeNamed(name) is { } size ? Spell(size.Value!.Value)
        : string.Join("; ", Reached(name).Members.Select(member => values[member.Symbol])
            .Select(value => value.Graph.Operator == Operator.Constant ? Spell(value.Graph.Value) : CanonicalText.Of(value.Formula.Text)));

    private static string Spell(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static SourceText ValueSource(string name, string text) => SourceText.OfExpression($"the value of {Printable.Quoted(name)}", text);

    private bool IsFirstStep(string name) => Scope.IsForced && name.Trim() == "n";

    private Symbol? SizeNamed(string name) => Find(name.Trim()) is { Kind: SymbolKind.Size } size ? size : null;

    // Case does not matter to XPPAUT.
    private Symbol? Find(string name) => Scope.Find(name) ?? (definition.Syntax.Source.Original is null ? null
        : Scope.Sizes.Concat(Scope.Parameters).Concat(Scope.States).FirstOrDefault(symbol => symbol.Name.Equals(name, StringComparison.OrdinalIgnoreCase)));

    private Family? FamilyOf(Symbol symbol) => Scope.FindFamily(symbol.Declaration.Name.Text);

    private IEnumerable<string> InBrief(IEnumerable<Symbol> symbols) => symbols.Select(symbol =>
        symbol.Lag == 0 && FamilyOf(symbol) is { Members: [var first, _, .., var last] } ? $"{first.Symbol.Name}…{last.Symbol.Name}" : symbol.Name).Distinct();

    private Model WithValues(IEnumerable<(string Name, string Expression)> settings)
    {
        var changed = new Dictionary<Symbol, WrittenExpression>(values);
        var overrides = Overrides.ToList();
        int firstStep = FirstStep;
        foreach ((string given, string text) in settings)
        {
            (string name, (Symbol, IndexValue[])[] members) = IsFirstStep(given) ? ("n", []) : Reached(given);
            Formula formula = ExpressionParser.Parse(ValueSource(name, text));
            firstStep = IsFirstStep(given) ? PhaseOf(formula) : firstStep;
            var builder = new GraphBuilder(Scope);
            foreach ((Symbol symbol, IndexValue[] indices) in members)
            {
                Formula copy = formula with { Indices = indices, Subject = name };
                changed[symbol] = new WrittenExpression(copy, builder.BuildValue(symbol, copy));
            }

            overrides.RemoveAll(earlier => earlier.Name == name);
            overrides.Add((name, formula.Text));
        }

        var model = new Model(this, definition, changed) { Overrides = overrides, FirstStep = firstStep };
        model.CheckTies();
        return model;
    }

    /// <summary>The one state or parameter of a name.</summary>
    private Symbol Settable(string name) => Reached(name) is { Members: [(Symbol symbol, [])] } ? symbol
        : throw new InputException($"{Printable.Quoted(name.Trim())} stands for all its members. Name one of them here, such as {Reached(name).Members[0].Symbol.Name}.");

    /// <summary>The states or parameters that a name such as x, x[i], x[3] or x(-1) stands for, and its spelling among the settings.</summary>
    private (string Name, (Symbol Symbol, IndexValue[] Indices)[] Members) Reached(string name)
    {
        name = name.Trim();
        string stem = name.Split('[', '(')[0].TrimEnd();
        if (Find(name) is { Kind: SymbolKind.State or SymbolKind.Parameter } symbol)
        {
            return (symbol.Name, [(symbol, [])]);
        }

        if ((Scope.Find(stem)?.Kind ?? Scope.FindFamily(stem)?.Kind) is not (SymbolKind.State or SymbolKind.Parameter))
        {
            throw new InputException(WhyNotSettable(name, stem));
        }

        var reader = new TokenReader(SourceText.OfExpression($"the name {Printable.Quoted(name)}", name));
        Target target = new ExpressionParser(reader).ReadTarget(reader.Take(), mayHaveStep: true);
        reader.ExpectEnd();
        (Symbol Symbol, IndexValue[] Indices)[] members = [.. new Expansion(Scope, new GraphBuilder(Scope)).Named(target, wraps: false)];
        return (members is [(Symbol only, [])] ? only.Name : Spelling.Key(string.Concat(name.Where(letter => !Spelling.IsBlank(letter)))), members);
    }

    private string WhyNotSettable(string name, string stem)
    {
        Symbol[] symbols = [.. Scope.Sizes, .. Scope.Parameters, .. Scope.States];
        string[] brief = [.. InBrief(symbols)];
        string advice = NearestName.Suggestion(name, symbols.Select(symbol => symbol.Name)) is { Length: > 0 } suggestion ? suggestion
            : $" It has {string.Join(", ", brief.Take(MostListed))}{(brief.Length > MostListed ? " and more" : "")}.";
        return (Scope.Find(stem)?.Kind ?? Scope.FindFamily(stem)?.Kind) switch
        {
            SymbolKind.Size => $"'{stem}' is a size. It can be set, but it cannot be an axis or change along an orbit.",
            not null when (Scope.Find(stem) ?? Scope.FindFamily(stem)!.Members[0].Symbol).IsNoise =>
                $"'{stem}' is a noise. Only parameters and initial values can be set or scanned, so give it a parameter for its strength.",
            not null => $"'{stem}' is computed by a 'let'. Only parameters and initial values can be set or scanned.",
            _ when name == "n" && Scope.IsForced => "The step number 'n' can be set, but it cannot be an axis.",
            _ when name == "n" => $"The model {Printable.Quoted(Name)} has no forcing, so it has no step number 'n'.",
            _ => $"The model {Printable.Quoted(Name)} has no parameter or state {Printable.Quoted(name)}.{advice}",
        };
    }

    private int PhaseOf(Formula formula)
    {
        double step = Evaluate(formula, Reads.Numbers, "The first step");
        return double.IsInteger(step) ? (int)(((step % Forcing) + Forcing) % Forcing) : throw formula.Error("The first step must be a whole number.");
    }
}
