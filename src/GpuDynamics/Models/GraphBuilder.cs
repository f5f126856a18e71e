using System.Globalization;
using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models;

/// <summary>
/// Turns expressions as they were written into nodes of a graph: looks names up, checks their use, and expands lets, functions and sums.
/// Those nest without limit, so a term is built by an iterator that yields each <see cref="Part"/> it needs, and the stack is on the heap.
/// </summary>
internal sealed partial class GraphBuilder(Scope scope)
{
    /// <summary>Opening a function's body takes about as long as building so many terms.</summary>
    private const int TermsOfCall = 4;

    private readonly ExpressionTable table = new();
    private readonly Dictionary<Expression, Reads> reads = [];

    /// <summary>The lets and functions whose definitions are being built.</summary>
    private readonly HashSet<Symbol> open = [];

    /// <summary>The sums and the bodies of functions that have been built, by the values that they read.</summary>
    private readonly Dictionary<(Term, Local?), Expression> expanded = [];

    private readonly HashSet<Symbol> called = [];
    private int nesting;
    private long expandedTerms;

    /// <summary>Builds an expression that may read only some things.</summary>
    /// <param name="formula">The expression.</param>
    /// <param name="allowed">What it may read.</param>
    /// <param name="subject">What it is, for messages: "A parameter".</param>
    public Expression Build(Formula formula, Reads allowed = Reads.Anything, string subject = "") =>
        Build(formula.Root, SiteOf(formula.Source, formula.Indices) with { Allowed = allowed, Subject = subject });

    /// <summary>Builds the value of a parameter or of a state. In the latter, a state stands for its initial value.</summary>
    public Expression BuildValue(Symbol symbol, Formula formula) => symbol.Kind == SymbolKind.State
        ? Build(formula, Reads.Parameters | Reads.States, "An initial value")
        : Build(formula, Reads.Parameters, "A parameter");

    /// <summary>Gives a let or a size its value, unless a use of it has.</summary>
    public void Define(Symbol symbol) => Run(NameOf(symbol), part => Named(part, symbol));

    /// <summary>Finds the mistakes in a function that nothing has called.</summary>
    public void CheckUnused(Symbol function)
    {
        if (!called.Contains(function))
        {
            Run(NameOf(function), part => Defined(part, function, [.. function.Declaration.Arguments.Select(_ => table.Constant(1))]));
        }
    }

    public Expression NodeOf(Symbol state) => table.Leaf(Operator.State, state.Index);

    public static bool IsCondition(Expression node) =>
        node.Operator is Operator.Less or Operator.LessOrEqual or Operator.Equal or Operator.NotEqual or Operator.And or Operator.Or;

    public Reads ReadsOf(Expression root)
    {
        foreach (Expression node in reads.ContainsKey(root) ? [] : Kernels.Graphs.OperandsFirst([root], node => reads.ContainsKey(node) ? [] : node.Operands))
        {
            reads.TryAdd(node, node.Operator switch
            {
                Operator.Parameter => Reads.Parameters,
                Operator.State => Reads.States,
                Operator.Step => Reads.Step,
                Operator.Noise => Reads.Noise,
                _ => node.Operands.Aggregate(Reads.Numbers, (all, operand) => all | reads[operand]),
            });
        }

        return reads[root];
    }

    private static Part NameOf(Symbol symbol) =>
        new(new Term(TermKind.Name, symbol.Declaration.Name, []), new Site(symbol.Declaration.Target.Source, null));

    private Expression Build(Term term, Site site) => Run(new Part(term, site), Steps);

    // Only indices and the ends of loops come here from within.
    private Expression Run(Part root, Func<Part, IEnumerable<Part>> steps)
    {
        if (nesting++ > ModelLimits.Nesting)
        {
            throw root.Error($"Indices are nested here deeper than the limit of {ModelLimits.Nesting} levels.");
        }

        var pending = new Stack<(Part Part, IEnumerator<Part> Needs)>();
        pending.Push((root, steps(root).GetEnumerator()));
        while (pending.TryPeek(out (Part Part, IEnumerator<Part> Needs) top))
        {
            if (top.Needs.MoveNext())
            {
                pending.Push((top.Needs.Current, Steps(top.Needs.Current).GetEnumerator()));
            }
            else
            {
                Check(pending.Pop().Part);
            }
        }

        nesting--;
        return root.Value;
    }

    private void Check(Part part)
    {
        (Term term, Site site) = (part.Term, part.Site);
        Spend(site.Locals is null ? 0 : 1, site, term.Token);
        if (table.IsOverfull)
        {
            throw part.Error(ExpressionTable.OverfullMessage);
        }

        if (site.Allowed != Reads.Anything && term.Kind != TermKind.Operation && (ReadsOf(part.Value) & ~site.Allowed) is not Reads.Numbers and Reads excess)
        {
            string what = excess.HasFlag(Reads.Noise) ? "a noise"
                : excess.HasFlag(Reads.States) ? "a state" : excess.HasFlag(Reads.Step) ? "the step number" : "a parameter";
            throw part.Error($"{site.Subject} cannot depend on {what}, as it would through '{term.Token.Text}'.{(excess == Reads.Parameters ? site.Advice : "")}");
        }
    }

    private void Spend(long terms, Site site, Token place)
    {
        if ((expandedTerms += terms) > ModelLimits.ExpandedTerms)
        {
            throw site.Error(place, $"With its indices, sums and functions written out, the model has more than the limit of {ModelLimits.ExpandedTerms} terms.");
        }
    }

    private IEnumerable<Part> Steps(Part part) => part.Term.Kind switch
    {
        TermKind.Number => part.Is(Number(part)),
        TermKind.Name => Name(part),
        TermKind.Call => Call(part),
        TermKind.Sum => Sum(part),
        _ => WithOperands(part, operands => part.Is(Operation(part, operands))),
    };

    private static IEnumerable<Part> WithOperands(Part part, Func<Expression[], IEnumerable<Part>> then)
    {
        var operands = new Expression[part.Term.Operands.Count];
        for (int i = 0; i < operands.Length; i++)
        {
            var operand = new Part(part.Term.Operands[i], part.Site);
            yield return operand;
            operands[i] = operand.Value;
        }

        foreach (Part needed in then(operands))
        {
            yield return needed;
        }
    }

    private Expression Number(Part part)
    {
        double value = double.Parse(part.Term.Token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? table.Constant(value) : throw part.Error("This number is too large: the largest is about 1.8e308.");
    }

    private Expression Operation(Part part, Expression[] operands) =>
        part.Term is { Operator: Operator.And or Operator.Or, Token.Text: string word } && !operands.All(IsCondition)
            ? throw part.Error($"'{word}' joins two comparisons, as in x > 0 {word} y > 0.")
            : table.Apply(part.Term.Operator, operands);

    private IEnumerable<Part> Name(Part part)
    {
        Token name = part.Term.Token;
        return part.Site.Find(name) is { } local ? part.Is(local)
            : scope.Find(name.Text) is { Kind: not SymbolKind.Function } symbol ? Named(part, symbol)
            : part.Is((scope.Declares(name.Text) ? null : Spelling.Key(name.Text)) switch
            {
                "pi" or "π" => table.Constant(Math.PI),
                "e" => table.Constant(Math.E),
                "n" when scope.IsForced => table.Leaf(Operator.Step),
                _ => throw part.Error(scope.WhyUnknown(name.Text)),
            });
    }

    private IEnumerable<Part> Named(Part part, Symbol symbol) => symbol.Kind switch
    {
        SymbolKind.State => part.Is(NodeOf(symbol)),
        SymbolKind.Parameter => part.Is(table.Leaf(Operator.Parameter, symbol.Index)),
        _ => symbol.Value is { } value ? part.Is(value) : FirstUse(part, symbol),
    };

    // Lets may stand in any order, as the "where u = …" of a paper follows its equations.
    private IEnumerable<Part> FirstUse(Part part, Symbol symbol)
    {
        if (!open.Add(symbol))
        {
            throw part.Error($"The definition of '{symbol.Name}' is circular: it depends on itself.");
        }

        Formula formula = symbol.Declaration.Value;
        var definition = new Part(formula.Root, SiteOf(formula.Source, formula.Indices));
        foreach (Part needed in symbol.IsNoise ? WithOperands(definition, Distribution) : [definition])
        {
            yield return needed;
        }

        open.Remove(symbol);
        part.Value = symbol.Value = symbol.Kind == SymbolKind.Size ? SizeOf(symbol, definition.Value) : definition.Value;

        Part[] Distribution(Expression[] arguments) =>
            definition.Is(table.Apply(formula.Root.Operator, [table.Leaf(Operator.Noise, symbol.Index), .. arguments]));
    }

    private IEnumerable<Part> Call(Part part)
    {
        (Term call, string name) = (part.Term, part.Term.Token.Text);
        bool isLocal = part.Site.Find(call.Token) is not null;
        if (!isLocal && scope.FindFamily(name) is { } family)
        {
            Symbol member = Member(family, call.Token, call.Operands, part.Site, wraps: true);
            return call.When is null ? Named(part, member) : AtStep(part, call.When, Named(part, member));
        }

        if (call.When is { } factor)
        {
            throw part.Site.Error(factor.Token, $"'{name}' has no indices, so an operator is missing between the brackets. A product needs its '*'.");
        }

        if (scope.BuiltIn(name) is { } function)
        {
            CheckArguments(part, function.Arguments, function.TakesMore);
            return WithOperands(part, arguments => part.Is(function.Apply(table, arguments)));
        }

        switch (isLocal ? null : scope.Find(name))
        {
            case { Kind: SymbolKind.Function } defined:
                CheckArguments(part, defined.Declaration.Arguments.Count, takesMore: false);
                return WithOperands(part, arguments => Defined(part, defined, arguments));
            case null when !isLocal:
                throw part.Error(scope.WhyNoFunction(name));
            case null or { Kind: SymbolKind.State or SymbolKind.Let } when call.Operands is [Term when]:
                return AtStep(part, when, Name(part));
            default:
                throw call.DecimalComma is { } comma ? ExpressionParser.DecimalComma(part.Site.Source, comma) : NoFunction(part);
        }
    }

    private static ModelException NoFunction(Part part) =>
        part.Error($"'{part.Term.Token.Text}' is not a function and has no indices. A product needs its '*', as in {part.Term.Token.Text}*(…).");

    private static void CheckArguments(Part part, int needed, bool takesMore)
    {
        // max(0,1) has the two arguments that it needs, but max(x, 0,5) could have two or three.
        int given = part.Term.Operands.Count;
        if (given > needed && part.Term.DecimalComma is { } comma)
        {
            throw ExpressionParser.DecimalComma(part.Site.Source, comma);
        }

        if (given < needed || (given > needed && !takesMore))
        {
            string count = needed == 1 ? "1 argument" : takesMore ? $"{needed} or more arguments" : $"{needed} arguments";
            throw part.Error($"'{part.Term.Token.Text}' takes {count}, not {given}.");
        }
    }

    private IEnumerable<Part> Defined(Part part, Symbol function, Expression[] arguments)
    {
        Formula formula = function.Declaration.Value;
        Site site = function.Declaration.Arguments.Zip(arguments).Aggregate(new Site(formula.Source, null), (outer, pair) => outer.With(pair.First, pair.Second));
        if (!expanded.TryGetValue((formula.Root, site.Locals), out Expression? value))
        {
            if (!open.Add(function))
            {
                throw part.Error($"The function '{function.Name}' calls itself. Recursion is not read: write a sum, or an indexed 'let'.");
            }

            Spend(TermsOfCall, part.Site, part.Term.Token);
            var body = new Part(formula.Root, site);
            yield return body;
            open.Remove(function);
            called.Add(function);
            expanded[(formula.Root, site.Locals)] = value = body.Value;
        }

        part.Value = value;
    }

    /// <summary>A term at its site and, once it is built, its node.</summary>
    private sealed class Part(Term term, Site site)
    {
        public Term Term => term;

        public Site Site => site;

        public Expression Value { get; set; } = null!;

        /// <summary>Gives it its value, for which it needs no other part.</summary>
        public Part[] Is(Expression value)
        {
            Value = value;
            return [];
        }

        public ModelException Error(string cause) => site.Error(term.Token, cause);
    }
}
