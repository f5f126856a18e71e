using System.Globalization;
using GpuDynamics.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>Reads the statements of a model file.</summary>
internal sealed class ModelParser
{
    // These are keywords only at the start of a statement, so a parameter may be called 'forcing' or 'angle'.
    private static readonly string[] Keywords = ["state", "param", "let", "require", "group", "forcing", "angle", "size", "noise"];

    private readonly TokenReader reader;
    private readonly ExpressionParser expressions;
    private readonly ModelSyntax model;

    private ModelParser(SourceText source)
    {
        reader = new TokenReader(source);
        expressions = new ExpressionParser(reader);
        model = new ModelSyntax(source);
    }

    public static ModelSyntax Parse(SourceText source)
    {
        var parser = new ModelParser(source);
        while (parser.reader.Current.Kind != TokenKind.End)
        {
            parser.ReadStatement();
            parser.EndStatement();
        }

        return parser.model;
    }

    /// <summary>Whether the word joins expressions, and so cannot be a name.</summary>
    public static bool IsReserved(Token token) => token.Text is "in" or "and" or "or";

    public static bool AtDeclaration(TokenReader reader) =>
        Keywords.Contains(reader.Current.Text) && !reader.Ahead(1).StartsLine
        && (reader.Ahead(1).Kind != TokenKind.Symbol || reader.Current.Is("require"))
        && (!reader.Current.Is("size") || reader.Ahead(2).Is("="))
        && (!reader.Current.Is("noise") || (reader.Ahead(2).Text is "=" or "[" && !IsReserved(reader.Ahead(1))));

    private void ReadStatement()
    {
        if (reader.AtEquation)
        {
            ReadEquation();
            return;
        }

        if (reader.AtFunction)
        {
            ReadFunction();
            return;
        }

        if (!Keywords.Contains(reader.Current.Text) || (reader.Current.Text is "size" or "noise" && reader.Ahead(1).Kind != TokenKind.Name))
        {
            throw reader.Error(reader.Current, WhyNoStatement());
        }

        switch (reader.Take().Text)
        {
            case "size":
                ReadList(() => model.Sizes.Add(ReadValue(new Target(ReadNewName(), reader.Source), "a whole number")));
                break;
            case "state":
                ReadDeclarations(model.States, "an initial value");
                break;
            case "param":
                ReadDeclarations(model.Parameters, "a value");
                break;
            case "let":
                ReadDeclarations(model.Lets, "an expression");
                break;
            case "noise":
                ReadNoises();
                break;
            case "require":
                ReadList(() => model.Requires.Add(new RequireSyntax(expressions.ReadFormula(), expressions.ReadLoops())));
                break;
            case "angle":
                ReadList(ReadAngle);
                break;
            case "group":
                ReadGroup();
                break;
            default:
                ReadForcing();
                break;
        }
    }

    // Papers end their equations with commas and full stops.
    private void EndStatement()
    {
        bool separated = reader.TryTake(";") || reader.TryTake(",");
        if (!separated && reader.Current.Is(".") && reader.Ahead(1).StartsLine)
        {
            reader.Take();
        }

        if (!separated && !reader.Current.StartsLine)
        {
            throw reader.Unexpected();
        }
    }

    private string WhyNoStatement()
    {
        string word = reader.Current.Text;
        if (reader.AtAssignment)
        {
            return $"Write {word}' = … for the next value of a state, or declare '{word}' with 'state', 'param' or 'let'.";
        }

        if (reader.Current.Kind == TokenKind.Name && reader.Ahead(1).Text is "(" or "[")
        {
            return $"The left side of an equation is {word}' or {word}(n+1), and that of an indexed one {word}[i]'.";
        }

        string suggestion = word.StartsWith("param", StringComparison.Ordinal) ? " Did you mean 'param'?" : NearestName.Suggestion(word, Keywords);
        return $"A line starts with {string.Join(", ", Keywords)} or an equation such as x' = …, not with {Printable.Quoted(word)}.{suggestion}";
    }

    // A list goes on after a comma, on the same line or the next, unless another statement starts there.
    private void ReadList(Action readItem)
    {
        readItem();
        while (reader.TryTake(",") && reader.Current.Kind != TokenKind.End && !reader.AtEquation && !AtDeclaration(reader))
        {
            readItem();
        }

        if (reader.Previous.Is(",") && !reader.Current.StartsLine)
        {
            ReadStatement();
        }
    }

    private void ReadDeclarations(List<Declaration> declarations, string value)
    {
        int first = declarations.Count;
        ReadList(() =>
        {
            if (reader.AtFunction && (declarations == model.Lets || reader.Current.StartsLine))
            {
                ReadFunction();
                return;
            }

            Token name = ReadNewName();
            ExpressionParser.RefuseStar(reader);
            Declaration declaration = ReadValue(expressions.ReadTarget(name, mayHaveStep: declarations == model.States), value);
            declaration = declarations == model.Lets ? declaration with { Value = WithModulus(declaration.Value) }
                : reader.TryTake("in") ? declaration with { Range = expressions.ReadRange() }
                : declaration;
            declarations.Add(declaration with { Target = WithLoops(declaration.Target) });
            ShareLoops(declarations, first);
        });
    }

    private void ReadNoises()
    {
        int first = model.Lets.Count;
        ReadList(() =>
        {
            Declaration noise = ReadValue(expressions.ReadTarget(ReadNewName(), mayHaveStep: false), "a distribution");
            model.Lets.Add(noise with { Value = Distributions.Of(noise.Value), Target = WithLoops(noise.Target) });
            ShareLoops(model.Lets, first);
        });
    }

    // In 'state x[i] = 1, y[i] = 2 for i in 1..N' the loop is that of both.
    private static void ShareLoops(List<Declaration> declarations, int first)
    {
        IReadOnlyList<Loop> loops = declarations[^1].Target.Loops;
        for (int i = declarations.Count - 2; loops.Count > 0 && i >= first && declarations[i].Target is { Loops: [] } target; i--)
        {
            if (loops.All(loop => target.Indices.Any(index => index.Token.Is(loop.Index.Text))))
            {
                declarations[i] = declarations[i] with { Target = target with { Loops = loops } };
            }
        }
    }

    private Declaration ReadValue(Target target, string value)
    {
        string name = target.Name.Text;
        if (reader.Current.Is("(") && !reader.Current.StartsLine)
        {
            throw reader.Error(reader.Current, $"Write {name} = … here. A function is defined as in 'let {name}(u) = …', and indices stand in square brackets.");
        }

        reader.Expect("=", $"'=' and {value} for '{name}'");
        return new Declaration(target, expressions.ReadFormula());
    }

    private void ReadFunction()
    {
        var target = new Target(ReadNewName(), reader.Source);
        List<Token> arguments = [];
        while (!reader.Take().Is(")"))
        {
            Token name = ReadNewName();
            arguments.Add(arguments.Count == ModelLimits.Arguments ? throw reader.Error(name, $"A function takes at most {ModelLimits.Arguments} arguments.")
                : arguments.Exists(other => Spelling.Key(other.Text) == Spelling.Key(name.Text)) ? throw reader.Error(name, $"The argument '{name.Text}' is named twice.")
                : name);
        }

        model.Functions.Add(new Declaration(target, WithModulus(ReadValue(target, "an expression").Value)) { Arguments = arguments });
    }

    private Target WithLoops(Target target) => target with { Loops = expressions.ReadLoops() };

    // Only a state can be on a circle. After anything else, (mod 1) takes the remainder.
    private Formula WithModulus(Formula value) => reader.Current is var opening && expressions.ReadModulus() is { } length
        ? value with { Root = Term.Operation(Operator.Mod, opening, value.Root, length.Root) }
        : value;

    private Token ReadNewName()
    {
        if (reader.Current.StartsLine && (reader.AtEquation || AtDeclaration(reader)))
        {
            throw reader.Expected("a name");
        }

        Token name = reader.ExpectName("a name");
        return IsReserved(name) ? throw reader.Error(name, $"'{name.Text}' is a word of the language and cannot be a name.") : name;
    }

    private void ReadEquation()
    {
        Token name = reader.Take();
        bool isIndexed = !(reader.AtNextStep(0) && reader.Ahead(5).Is("="));
        Target target = isIndexed ? expressions.ReadTarget(name, mayHaveStep: false) : new Target(name, reader.Source);
        if (!reader.TryTake("'"))
        {
            while (!reader.Current.Is("=") && reader.Current.Kind != TokenKind.End)
            {
                reader.Take();
            }
        }

        reader.Expect("=", "'='");
        (Formula next, Formula? modulus) = (expressions.ReadFormula(), expressions.ReadModulus());
        target = WithLoops(target);
        model.Equations.Add(new Declaration(target, next));
        if ((modulus ?? expressions.ReadModulus()) is { } length)
        {
            model.Angles.Add(new Declaration(target, length));
        }
    }

    private void ReadAngle()
    {
        Target target = expressions.ReadTarget(ReadNewName(), mayHaveStep: false);
        reader.Expect("mod", $"'mod' and the length of the circle, as in 'angle {target.Name.Text} mod 2*pi'");
        Formula length = expressions.ReadFormula();
        model.Angles.Add(new Declaration(WithLoops(target), length));
    }

    private void ReadGroup()
    {
        var members = new List<Target>();
        model.Groups.Add(new GroupSyntax(ReadNewName(), members));
        reader.Expect("=", "'=' and the states of the group");
        ReadList(() => members.Add(WithLoops(expressions.ReadTarget(ReadNewName(), mayHaveStep: false))));
    }

    private void ReadForcing()
    {
        if (model.Forcing is not null)
        {
            throw reader.Error(reader.Previous, "The forcing period is given twice. For two periods, give their least common multiple.");
        }

        if (!int.TryParse(reader.Current.Text, NumberStyles.None, CultureInfo.InvariantCulture, out int period)
            || period is < 1 or > ModelLimits.Forcing)
        {
            throw reader.Expected($"a forcing period, a whole number from 1 to the limit of {ModelLimits.Forcing}");
        }

        reader.Take();
        model.Forcing = period;
    }
}
