using System.Globalization;
using GpuDynamics.Text;

namespace GpuDynamics.Models.Syntax;

/// <summary>Reads the statements of a model file.</summary>
internal sealed class ModelParser
{
    // These are keywords only at the start of a statement, so a parameter may be called 'forcing' or 'angle'.
    private static readonly string[] Keywords = ["state", "param", "let", "require", "group", "forcing", "angle"];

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
        && (reader.Ahead(1).Kind != TokenKind.Symbol || reader.Current.Is("require"));

    private void ReadStatement()
    {
        if (reader.AtEquation)
        {
            ReadEquation();
            return;
        }

        if (!Keywords.Contains(reader.Current.Text))
        {
            throw reader.Error(reader.Current, WhyNoStatement());
        }

        switch (reader.Take().Text)
        {
            case "state":
                ReadList(() => model.States.Add(ReadDeclaration("an initial value", mayHaveRange: true)));
                break;
            case "param":
                ReadList(() => model.Parameters.Add(ReadDeclaration("a value", mayHaveRange: true)));
                break;
            case "let":
                ReadList(() => model.Lets.Add(ReadDeclaration("an expression", mayHaveRange: false)));
                break;
            case "require":
                ReadList(() => model.Requires.Add(expressions.ReadFormula()));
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
            return $"The left side of an equation is {word}' or {word}(n+1).";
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

    private Declaration ReadDeclaration(string value, bool mayHaveRange)
    {
        Token name = ReadNewName();
        ExpressionParser.RefuseStar(reader);
        if (reader.Current.Is("(") && !reader.Current.StartsLine)
        {
            throw reader.Error(reader.Current, $"A declared name takes no brackets. Write {name.Text} = …");
        }

        reader.Expect("=", $"'=' and {value} for '{name.Text}'");
        Formula formula = expressions.ReadFormula();
        return new Declaration(name, formula, mayHaveRange && reader.TryTake("in") ? expressions.ReadRange() : null);
    }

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
        if (!reader.TryTake("'"))
        {
            while (!reader.Current.Is("="))
            {
                reader.Take();
            }
        }

        reader.Expect("=", "'='");
        model.Equations.Add(new Declaration(name, expressions.ReadFormula()));
    }

    private void ReadAngle()
    {
        Token name = ReadNewName();
        reader.Expect("mod", $"'mod' and the length of the circle, as in 'angle {name.Text} mod 2*pi'");
        model.Angles.Add(new Declaration(name, expressions.ReadFormula()));
    }

    private void ReadGroup()
    {
        var members = new List<Token>();
        model.Groups.Add(new GroupSyntax(ReadNewName(), members));
        reader.Expect("=", "'=' and the states of the group");
        ReadList(() => members.Add(ReadNewName()));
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
