using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics.Models.Xpp;

/// <summary>
/// Translates an XPPAUT file of a map into the model language. A first pass declares the names, which may be used before that,
/// and a second writes the statements in their order.
/// </summary>
internal sealed partial class OdeFile
{
    public const string Extension = ".ode";

    private const string Name = @"[\p{L}_][\p{L}0-9_]*";

    private readonly OdeNames names = new();

    /// <summary>Each line of the model, and the statement that it comes from. Those with formulas are made first, as they decide what the parameters are.</summary>
    private readonly List<(OdeLine Origin, Lazy<string> Text, bool HasFormula)> statements = [];

    private readonly List<(OdeLine Line, Group Name, Func<string> Value, bool GivesPast)> starts = [];
    private readonly List<string> warnings = [];
    private readonly HashSet<int> warned = [];
    private readonly HashSet<string> auxiliaries = new(StringComparer.OrdinalIgnoreCase);
    private bool hasNextValue, isDiscrete;
    private int forcing;

    /// <summary>The model. Its errors point into the XPPAUT file.</summary>
    public static SourceText Translate(SourceText source)
    {
        var file = new OdeFile();
        List<OdeLine> lines = OdeLine.Split(source);
        lines.ForEach(file.Read);
        file.CheckIsMap(source);
        (OdeLine Origin, string Text)[] written = [.. file.Write(OdeStates.Spell(file.names, isForced: lines.Exists(line => StepNumber().IsMatch(line.Text))))];
        string text = string.Join('\n', written.Select(line => line.Text)).TrimEnd() + "\n";
        return text.Length > TextFile.MaxBytes
            ? throw source.Error(0, $"As a model, the file is larger than the limit of {TextFile.MaxBytes >> 20} MiB.")
            : source with { Text = text, Original = new Original(source, [.. written.Select(line => line.Origin.Origins[0])], file.warnings) };
    }

    [GeneratedRegex(@"^([a-z]+) +(?![ =('])|^(@|0 *=)", RegexOptions.IgnoreCase)]
    private static partial Regex Directive();

    [GeneratedRegex($@"^(?:d(?<name>{Name}) */ *dt|(?<name>{Name}) *(?:'|(?<next>\( *t *\+ *1 *\)))) *=", RegexOptions.IgnoreCase)]
    private static partial Regex Equation();

    [GeneratedRegex($@"^(?<derived>! *)?(?<name>{Name}) *(?:\( *(?:(?<start>0)|(?<argument>{Name})(?: *, *(?<argument>{Name}))*) *\) *)?=")]
    private static partial Regex Definition();

    [GeneratedRegex("(?<name>[^ ,=]+)(?: *= *(?<value>[^ ,]*))?")]
    private static partial Regex Setting();

    [GeneratedRegex($"^{Name}$")]
    private static partial Regex WholeName();

    [GeneratedRegex(@"^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"mod *\( *t *,|\^ *t\b", RegexOptions.IgnoreCase)]
    private static partial Regex StepNumber();

    private static string NumberOf(OdeLine line, Match setting)
    {
        (Group name, Group value) = (setting.Groups["name"], setting.Groups["value"]);
        return !WholeName().IsMatch(name.Value) ? throw line.Error(name.Index, $"Expected NAME=NUMBER, not {Printable.Quoted(name.Value)}. A number has a decimal point, as in 0.33.")
            : !value.Success ? "0"
            : Number().IsMatch(value.Value) ? value.Value.TrimStart('+')
            : throw line.Error(value.Index, $"XPPAUT reads only a plain number here. Write its value, or derive a parameter with !{name.Value}=…");
    }

    private void Read(OdeLine line)
    {
        int before = statements.Count;
        if (Directive().Match(line.Text) is { Success: true } directive)
        {
            ReadDirective(line, directive);
        }
        else if (Equation().Match(line.Text) is { Success: true } equation)
        {
            OdeName variable = names.Declare(OdeKind.Variable, line, equation.Groups["name"].Index, equation.Groups["name"].Value);
            hasNextValue |= equation.Groups["next"].Success;
            AddFormula(line, () => $"{variable.Spelling}' = {Translated(new OdeFormula(names, line, equation.Length), line)}");
        }
        else if (Definition().Match(line.Text) is { Success: true } definition)
        {
            ReadDefinition(line, definition);
        }
        else if (line.Text.Length > 0)
        {
            throw line.Error(0, "This is no statement of an XPPAUT map. An equation is x(t+1)=… or x'=…, and a comment starts with '#'.");
        }

        if (line.Comment is not null || line.Text.Length == 0)
        {
            statements.Insert(before, (line, new(line.Comment is null ? "" : $"#{Printable.Line(line.Comment).TrimEnd()}"), false));
        }
    }

    /// <summary>XPPAUT tells its directives apart by their first letters.</summary>
    private void ReadDirective(OdeLine line, Match directive)
    {
        MatchCollection settings = Setting().Matches(line.Text, directive.Length);
        string word = directive.Value.Trim().ToLowerInvariant();
        switch (word)
        {
            case ['p' or 'n', ..]:
                foreach (Match setting in settings)
                {
                    string value = NumberOf(line, setting);
                    OdeName parameter = names.Declare(OdeKind.Parameter, line, setting.Index, setting.Groups["name"].Value);
                    parameter.Value = value;
                    statements.Add((line, new(() => $"{parameter.Keyword} {parameter.Spelling} = {value}"), false));
                }

                break;
            case ['i', ..]:
                starts.AddRange(settings.Select(setting => (line, setting.Groups["name"], (Func<string>)(() => NumberOf(line, setting)), false)));
                break;
            case ['a', ..]:
                AddFormula(line, () => Auxiliary(line, directive.Length));
                break;
            case "@":
                ReadOptions(line, settings);
                break;
            case ['b', ..] or ['s', 'e', ..] or ['o', 'n', ..]:
                statements.Add((line, new($"# {Printable.Line(line.Text)}"), false));
                break;
            case ['0', ..]:
                throw line.Error(0, "XPPAUT's algebraic equation '0=' is not read.");
            default:
                throw line.Error(0, $"XPPAUT's statement {Printable.Quoted(word)} is not read. A map may have par, number, init, aux, functions and fixed quantities.");
        }
    }

    private void ReadOptions(OdeLine line, MatchCollection options)
    {
        foreach (Match option in options)
        {
            (string name, string value) = (option.Groups["name"].Value.ToLowerInvariant(), option.Groups["value"].Value);
            isDiscrete = name.StartsWith("meth", StringComparison.Ordinal) ? value is ['d' or 'D' or '0', ..] : isDiscrete;
            if (name == "fold")
            {
                Warn(line, option.Index, "The option 'fold' is left out. To put a variable on a circle, take mod(…) of its next value.");
            }
        }
    }

    private void ReadDefinition(OdeLine line, Match definition)
    {
        Group name = definition.Groups["name"];
        string[] arguments = [.. definition.Groups["argument"].Captures.Select(argument => argument.Value)];
        if (definition.Groups["start"].Success)
        {
            starts.Add((line, name, () => Translated(new OdeFormula(names, line, definition.Length), line), true));
            return;
        }

        if (arguments is ["t" or "T"])
        {
            throw line.Error(0, $"XPPAUT reads {name.Value}(t)= as a Volterra equation, which is not read. A map has {name.Value}(t+1)=.");
        }

        OdeKind kind = arguments.Length > 0 ? OdeKind.Function : definition.Groups["derived"].Success ? OdeKind.Derived : OdeKind.Fixed;
        OdeName declared = names.Declare(kind, line, name.Index, name.Value, arguments);
        AddFormula(line, () =>
        {
            var formula = new OdeFormula(names, line, definition.Length) { FixedBefore = kind == OdeKind.Fixed ? declared.Index : int.MaxValue };
            Array.ForEach(arguments, argument => formula.Arguments[argument] = OdeStates.SpellingOf(argument, names, isForced: true));
            string brackets = arguments.Length > 0 ? $"({string.Join(", ", arguments.Select(argument => formula.Arguments[argument]))})" : "";
            return $"{(kind == OdeKind.Derived ? "param" : "let")} {declared.Spelling}{brackets} = {Translated(formula, line)}";
        });
    }

    /// <summary>An auxiliary quantity has no effect on the map, so one that cannot be a <c>let</c> is left out.</summary>
    private string Auxiliary(OdeLine line, int start)
    {
        int equals = line.Text.IndexOf('=', start);
        string name = equals >= 0 ? line.Text[start..equals].Trim() : throw line.Error(start, "Expected NAME=FORMULA.");
        try
        {
            string formula = Translated(new OdeFormula(names, line, equals + 1), line);
            string spelling = string.Concat(name.Select(letter => WholeName().IsMatch("_" + letter) ? letter : '_'));
            spelling = names.Find(spelling) is not null || OdeStates.Takes(spelling, names) ? names.Free(spelling) : OdeStates.SpellingOf(spelling, names, isForced: true);
            return WholeName().IsMatch(spelling) && auxiliaries.Add(spelling) ? $"let {spelling} = {formula}" : throw line.Error(start, "This name is taken, or is no name.");
        }
        catch (ModelException error)
        {
            if (warned.Add(line.Origins[0]) && warnings.Count < Doubts.MostShown)
            {
                warnings.Add($"The aux quantity {Printable.Quoted(name)} is left out. {error.Message}");
            }

            return $"# {Printable.Line(line.Text)}";
        }
    }

    private void AddFormula(OdeLine line, Func<string> write) => statements.Add((line, new(write), true));

    private string Translated(OdeFormula formula, OdeLine line)
    {
        string text = formula.Translate();
        if (formula.Surprise is int place)
        {
            Warn(line, place, $"XPPAUT takes comparisons and powers first, from left to right, so this is read as {Printable.Quoted(text)}. Set brackets if that is not meant.");
        }

        foreach (int period in formula.Periods)
        {
            forcing = Math.Max(1, forcing) / (int)BigInteger.GreatestCommonDivisor(Math.Max(1, forcing), period) * period;
            forcing = forcing <= ModelLimits.Forcing ? forcing : throw line.Error(0, $"Together the periods of 't' are past the limit of {ModelLimits.Forcing}.");
        }

        return text;
    }

    private void Warn(OdeLine line, int at, string cause)
    {
        if (warned.Add(line.Origins[at]) && warnings.Count < Doubts.MostShown)
        {
            warnings.Add(line.Error(at, cause).Message);
        }
    }

    private void CheckIsMap(SourceText source)
    {
        if (names.Variables is not [OdeName first, ..])
        {
            throw source.Error(0, "The file has no equation, such as x(t+1)=r*x*(1-x).");
        }

        if (!hasNextValue && !isDiscrete)
        {
            throw first.Line.Error(0, $"This is a differential equation, and only maps are read. A map has {first.Spelling}(t+1)=… or '@ meth=discrete'.");
        }
    }

    private IEnumerable<(OdeLine Origin, string Text)> Write(OdeStates states)
    {
        foreach ((OdeLine line, Group name, Func<string> value, bool givesPast) in starts)
        {
            string text = value();
            OdeName variable = names.Find(name.Value) is { Kind: OdeKind.Variable } known ? known
                : throw line.Error(name.Index, $"{Printable.Quoted(name.Value)} has an initial value but no equation.");
            (variable.Value, variable.HasPast) = (text, variable.HasPast || givesPast);
        }

        statements.ForEach(statement => _ = statement.HasFormula ? statement.Text.Value : null);
        (OdeLine, string)[] body = [.. statements.Select(statement => (statement.Origin, statement.Text.Value))];
        int heading = statements.FindIndex(statement => statement.Origin.Text.Length > 0);
        (OdeLine, string)[] period = forcing == 0 ? [] : [(names.Variables[0].Line, $"forcing {forcing.ToString(CultureInfo.InvariantCulture)}")];
        return [.. body[..heading], .. states.Declarations(), .. period, .. body[heading..]];
    }
}
