using System.Text;
using System.Text.RegularExpressions;
using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models.Xpp;

// Functions, and the forms that look like them: if, sum, shift and delay.
internal sealed partial class OdeFormula
{
    private Piece ReadCall(Group name, string word)
    {
        if (names.Find(word) is { } own)
        {
            return own.Kind == OdeKind.Function
                ? ReadArguments(name, own.Spelling, own.Arguments.Length)
                : throw line.Error(name.Index, $"'{name.Value}' is not a function. A product needs its '*'.");
        }

        string function = word switch { "heav" => "heaviside", "flr" => "floor", _ => word };
        return word switch
        {
            "if" => ReadIf(),
            "sum" => ReadSumOf(name),
            "shift" => ReadShift(name),
            "delay" => ReadDelay(),
            "mod" when !Arguments.ContainsKey("t") && TryTake("(", "t", ",") => ReadPhase(),
            "ran" or "normal" or "poisson" => throw line.Error(name.Index, $"XPPAUT's '{word}' draws random numbers, which is not read."),
            "besselj" or "bessely" or "besseli" or "erf" or "erfc" or "lgamma" or "del_shft" or "hom_bcs" =>
                throw line.Error(name.Index, $"XPPAUT's function '{word}' is not read."),
            _ when Functions.Find(function) is { } builtIn && names.Find(function) is null => ReadArguments(name, function, builtIn.Arguments),
            _ when function != word => throw line.Error(name.Index, $"'{word}' is called '{function}' here, which the file declares. Rename that."),
            _ => throw line.Error(name.Index, $"Unknown function '{name.Value}'.{FunctionAdvice.For(word)}"),
        };
    }

    private Piece ReadArguments(Group name, string function, int needed)
    {
        Expect("(");
        List<Piece> arguments = [ReadSum()];
        while (TryTake(","))
        {
            arguments.Add(ReadSum());
        }

        Expect(")");
        if (arguments.Count != needed)
        {
            throw line.Error(name.Index, $"'{name.Value}' takes {needed} argument{(needed == 1 ? "" : "s")}, not {arguments.Count}.");
        }

        // An index that wraps round is written with mod.
        double? value = (function, arguments) is ("mod", [{ Value: double a }, { Value: double b }]) ? Kernels.LaneMath.Mod(a, b).Value : null;
        return new Piece($"{function}({string.Join(", ", arguments.Select(argument => argument.Text))})", Level.Atom)
        {
            Value = value,
            Parameters = value is null ? [] : [.. arguments.SelectMany(argument => argument.Parameters)],
        };
    }

    private Piece ReadIf()
    {
        Piece condition = ReadBracketed();
        Expect("then");
        Piece yes = ReadBracketed();
        Expect("else");
        return new Piece($"if({condition.Text}, {yes.Text}, {ReadBracketed().Text})", Level.Atom);
    }

    private Piece ReadPhase()
    {
        int place = at, period = ReadWhole("let", ")").Value;
        Periods.Add(period is >= 1 and <= ModelLimits.Forcing ? period : throw line.Error(place, $"A forcing has a period from 1 to the limit of {ModelLimits.Forcing}."));
        return new Piece($"mod(n, {period})", Level.Atom);
    }

    /// <summary>A sum is written out, since a shift in it may lead from one array into the next.</summary>
    private Piece ReadSumOf(Group name)
    {
        Expect("(");
        (int first, int last) = (ReadWhole("let", ",").Value, ReadWhole("let", ")").Value);
        Expect("of");
        if (index is not null || first > last)
        {
            throw line.Error(name.Index, first > last ? "The first index of this sum is past its last." : "XPPAUT has no sum within a sum.");
        }

        var terms = new StringBuilder();
        int body = at;
        for (index = first; index <= last; index++)
        {
            at = body;
            terms.Append(index == first ? "" : " + ").Append(ReadBracketed().From(Level.Product));
            if (index == first && (names.Summed += (last - first + 1L) * (at - body)) > ModelLimits.ExpandedTerms)
            {
                throw line.Error(name.Index, TooLong);
            }
        }

        index = null;
        return new Piece(terms.ToString(), Level.Sum);
    }

    private Piece ReadShift(Group name)
    {
        OdeName from = ReadDeclared("shift", known => known.Kind is not (OdeKind.Function or OdeKind.Derived));
        long wanted = (long)from.Index + ReadWhole("let", ")").Value;
        return names.At(from.Kind, wanted) is { } found && !(found.Kind == OdeKind.Fixed && found.Index >= FixedBefore)
            ? new Piece(found.Spelling, Level.Atom)
            : throw line.Error(name.Index, $"This shift leads from '{from.Spelling}' past the names that are declared with it.");
    }

    private Piece ReadDelay()
    {
        OdeName variable = ReadDeclared("delay", known => known.Kind == OdeKind.Variable);
        int place = at;
        (int steps, Piece delay) = ReadWhole("size", ")");
        variable.Delays.Add(steps >= 0 ? delay.Text : throw line.Error(place, "A delay cannot be negative."));
        return new Piece($"{variable.Spelling}(n-{delay.From(Level.Product)})", Level.Atom);
    }

    private OdeName ReadDeclared(string form, Func<OdeName, bool> fits)
    {
        Expect("(");
        Group name = Take();
        Expect(",");
        return names.Find(name.Value) is { } known && fits(known) ? known : throw line.Error(name.Index, $"'{form}' starts with the name of a variable.");
    }

    /// <summary>Reads a number that shapes the model, and declares the parameters in it with another keyword.</summary>
    private (int Value, Piece Piece) ReadWhole(string keyword, string closing)
    {
        int place = at;
        Piece piece = ReadSum();
        Expect(closing);
        foreach (OdeName parameter in piece.Parameters.Where(parameter => parameter.Keyword != "let"))
        {
            parameter.Keyword = parameter.Value.All(char.IsAsciiDigit) ? keyword : "let";
        }

        return piece.Value is double value && double.IsInteger(value) && Math.Abs(value) <= 1e9
            ? ((int)value, piece)
            : throw line.Error(place, "This must be a whole number, made of numbers and parameters.");
    }
}
