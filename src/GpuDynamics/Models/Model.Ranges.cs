using GpuDynamics.Models;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics;

// The ranges of a model's states and parameters, and axes written as NAME or NAME=LOW:HIGH.
public sealed partial class Model
{
    /// <summary>The range that the model gives a state or parameter, at the present values. An angle's is its circle.</summary>
    internal (double Low, double High)? RangeOf(string name)
    {
        Symbol symbol = Settable(name);
        if (definition.Ranges.TryGetValue(symbol, out (WrittenExpression Low, WrittenExpression High) range))
        {
            return Ordered(symbol, Finite(range.Low), Finite(range.High), range.Low.Formula);
        }

        return ModulusOf(symbol) is WrittenExpression modulus ? Ordered(symbol, 0, Finite(modulus), modulus.Formula) : null;
    }

    /// <summary>Those of the states whose starts are sampled unless others are named: the ones with a range or, failing any, with a remainder's circle.</summary>
    internal string[] WithRanges(IEnumerable<string> states)
    {
        Symbol[] symbols = [.. states.Select(Settable)];
        Symbol[] ranged = Array.FindAll(symbols, state => definition.Ranges.ContainsKey(state) || ModulusOf(state) is not null);
        return [.. (ranged.Length > 0 ? ranged : symbols.Where(state => ImpliedRange(state) is not null)).Select(state => state.Name)];
    }

    /// <summary>Reads an axis. It bears the name as the model spells it.</summary>
    internal (string Name, double Low, double High) ParseRange(string text)
    {
        (Symbol symbol, RangeSyntax? range) = ReadAxis(text);
        const string subject = "The end of an axis";
        (double low, double high) = range is null
            ? RangeOf(symbol.Name) ?? ImpliedRange(symbol) ?? throw NoRange(symbol)
            : (Evaluate(range.Low, Reads.Numbers, subject), Evaluate(range.High, Reads.Numbers, subject));
        return (symbol.Name, low, high);
    }

    /// <summary>
    /// Reads a range of initial values whose ends may use parameters. The ends come back as text: given to
    /// <see cref="Bind"/> as quantities, they become expressions of its inputs alone.
    /// </summary>
    internal (string Name, string Low, string High) ParseStarts(string text)
    {
        (Symbol symbol, RangeSyntax? range) = ReadAxis(text);
        if (symbol.Kind != SymbolKind.State)
        {
            throw new InputException($"Starts are initial values of a state, but '{symbol.Name}' is a parameter.");
        }

        range ??= definition.Ranges.TryGetValue(symbol, out (WrittenExpression Low, WrittenExpression High) ends) ? new RangeSyntax(ends.Low.Formula, ends.High.Formula) : null;
        if (range is null)
        {
            return (symbol.Name, "0", ModulusOf(symbol)?.Formula.Text ?? Spell(ImpliedRange(symbol)?.High ?? throw NoRange(symbol)));
        }

        var builder = new GraphBuilder(Scope);
        const string subject = "A range of starts";
        if (ConstantValues.Of([builder.Build(range.Low, Reads.Parameters, subject), builder.Build(range.High, Reads.Parameters, subject)]) is [double low, double high])
        {
            Ordered(symbol, low, high, range.Low);
        }

        return (symbol.Name, range.Low.Text, range.High.Text);
    }

    private static InputException NoRange(Symbol symbol) =>
        new($"The model gives no range for '{symbol.Name}'. Write the axis as {symbol.Name}=LOW:HIGH.");

    private static (double Low, double High) Ordered(Symbol symbol, double low, double high, Formula place) =>
        low < high && double.IsFinite(high - low)
            ? (low, high)
            : throw place.Error(FormattableString.Invariant(
                $"The range of '{symbol.Name}' is {(low >= high ? "empty" : "not finite")}: {low}:{high}. Write LOW:HIGH with LOW below HIGH."));

    private WrittenExpression? ModulusOf(Symbol symbol) => symbol.Kind == SymbolKind.State ? definition.Moduli[symbol.Index] : null;

    private (double Low, double High)? ImpliedRange(Symbol symbol) =>
        symbol.Kind == SymbolKind.State && ImpliedCircle(symbol, new Binder(Scope, values, [])) is var (_, length) ? (0, length) : null;

    private (Symbol Symbol, RangeSyntax? Range) ReadAxis(string text)
    {
        var reader = new TokenReader(SourceText.OfExpression($"the axis {Printable.Quoted(text)}", text));
        Token name = new ExpressionParser(reader).ReadTarget(reader.ExpectName("NAME or NAME=LOW:HIGH"), mayHaveStep: true).Name;
        Symbol symbol = Settable(reader.Source.Text[name.Start..reader.Previous.End]);
        if (reader.Current.Kind == TokenKind.End)
        {
            return (symbol, null);
        }

        reader.Expect("=", "'=' and a range, as in w=0:4");
        RangeSyntax range = new ExpressionParser(reader).ReadRange();
        if (reader.Current.Is(":"))
        {
            throw reader.Error(reader.Current, "A range has two ends, LOW:HIGH. The size gives the number of cells.");
        }

        if (reader.Current.Text is "," or ";" && reader.Ahead(2).Is("="))
        {
            throw reader.Error(reader.Ahead(1), "One name is scanned here. Give the next its own setting, as in -x a=0:1 -y b=0:1.");
        }

        reader.ExpectEnd();
        return (symbol, range);
    }

    // Ranges that use parameters are checked when they are needed, with the values of that time.
    private void CheckRanges()
    {
        double?[] ends = ConstantValues.Of([.. definition.Ranges.Values.SelectMany(range => new[] { range.Low.Graph, range.High.Graph })]);
        foreach ((int index, Symbol symbol) in definition.Ranges.Keys.Index())
        {
            if ((ends[2 * index], ends[(2 * index) + 1]) is (double low, double high))
            {
                Ordered(symbol, low, high, definition.Ranges[symbol].Low.Formula);
            }
        }
    }
}
