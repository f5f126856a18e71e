using System.Globalization;
using System.Text.RegularExpressions;
using GpuDynamics.Analyses.Noise;
using GpuDynamics.Models;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics.Analyses.Measures;

internal enum MeasureKind
{
    Mean,
    Sd,
    Min,
    Max,
    Rotation,
    Exponent,
    Dimension,
    Ever,
    First,
}

/// <summary>One thing that is measured along an orbit.</summary>
/// <param name="Name">Its heading: the name that it was given, or else its text.</param>
/// <param name="Text">The measure as it was written.</param>
/// <param name="Kind">What is measured.</param>
/// <param name="Arguments">What stands in its brackets.</param>
internal sealed partial record Measure(string Name, string Text, MeasureKind Kind, string[] Arguments)
{
    public const int Most = 32;

    private const string Forms =
        "mean(q), sd(q), min(q), max(q), rotation(theta), rotation(a, b), exponent(k), dimension, ever(condition) or first(condition)";

    public bool IsEvent => Kind is MeasureKind.Ever or MeasureKind.First;

    public bool IsOfSpectrum => Kind is MeasureKind.Exponent or MeasureKind.Dimension;

    /// <summary>The measure with its name, in the form that <see cref="Read"/> takes.</summary>
    public string Written => Name == Text ? Text : $"{Name}={Text}";

    /// <summary>Reads measures, of which a text may list several, and checks them against a model.</summary>
    /// <exception cref="InputException">There are none or too many, one has a mistake, or two have the same name.</exception>
    public static Measure[] Read(IEnumerable<string> texts, Model model, IReadOnlyList<string> inputs)
    {
        string[] each = [.. texts.SelectMany(text => Quantities.Split(text ?? ""))];
        if (each.Length is 0 or > Most)
        {
            throw new InputException(
                each.Length == 0 ? $"Name a measure: {Forms}." : $"There are {each.Length} measures, and the limit is {Most}.");
        }

        Measure[] measures = Array.ConvertAll(each, text => Parse(text).Checked(model, inputs));
        IEnumerable<string> headings = measures.SelectMany(measure => (string[])[measure.Name, measure.Name + Replication.ErrorSuffix]);
        return headings.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new InputException($"Two columns would be headed {Printable.Quoted(twice)}. Leave one out, or give it another name.")
            : measures;
    }

    /// <summary>How many exponents it needs.</summary>
    public int ExponentsIn(Model model) =>
        Kind == MeasureKind.Dimension ? model.States.Count
        : Kind == MeasureKind.Exponent ? int.Parse(Arguments[0], CultureInfo.InvariantCulture)
        : 0;

    private static Measure Parse(string written)
    {
        Match match = Shape().Match(written);
        string word = match.Groups["kind"].Value;
        string[] kinds = [.. Enum.GetNames<MeasureKind>().Select(name => name.ToLowerInvariant())];
        string[] arguments = match.Groups["arguments"].Success ? Quantities.Split(match.Groups["arguments"].Value) : [];
        if (!kinds.Contains(word) || !Array.TrueForAll(arguments, IsBalanced))
        {
            string advice = kinds.Contains(word) || word.Length == 0 ? "" : NearestName.Suggestion(word, kinds);
            throw new InputException(
                $"{Printable.Quoted(written)} is no measure. A measure is {Forms}, with NAME= before it or not.{advice}");
        }

        var kind = (MeasureKind)Array.IndexOf(kinds, word);
        string text = written[match.Groups["kind"].Index..];
        (bool fits, string needed) = kind switch
        {
            MeasureKind.Dimension => (arguments.Length == 0, "no brackets"),
            MeasureKind.Rotation => (arguments.Length is 1 or 2, "an angle, or two quantities, in brackets"),
            _ => (arguments.Length == 1, "one argument in brackets"),
        };
        return fits && !arguments.Contains("")
            ? new Measure(match.Groups["name"].Success ? match.Groups["name"].Value : text, text, kind, arguments)
            : throw new InputException($"In {Printable.Quoted(written)}, '{word}' takes {needed}.");
    }

    /// <summary>Whether no bracket closes one that the text did not open, as happens in mean(x)/mean(y).</summary>
    private static bool IsBalanced(string text)
    {
        int depth = 0;
        return text.All(letter => (depth += letter switch { '(' => 1, ')' => -1, _ => 0 }) >= 0);
    }

    [GeneratedRegex(@"^(?:(?<name>[\p{L}_][\w\- ]{0,63}?)\s*=\s*)?(?<kind>\w+)\s*(?:\((?<arguments>.*)\))?$", RegexOptions.Singleline)]
    private static partial Regex Shape();

    private Measure Checked(Model model, IReadOnlyList<string> inputs)
    {
        if (Kind == MeasureKind.Exponent
            && !(int.TryParse(Arguments[0], NumberStyles.None, CultureInfo.InvariantCulture, out int k)
                && k >= 1 && k <= model.States.Count))
        {
            throw new InputException(
                $"In {Printable.Quoted(Text)}, the exponent's number must be from 1 to {model.States.Count}, that of the states.");
        }

        if (ExponentsIn(model) > ModelLimits.DenseStates)
        {
            throw new InputException(
                $"{Printable.Quoted(Text)} needs {ExponentsIn(model)} exponents, and the limit is {ModelLimits.DenseStates}.");
        }

        Expression? first = IsOfSpectrum ? null : model.Bind(inputs, Arguments).Quantities[0];
        return IsEvent && !GraphBuilder.IsCondition(first!)
            ? throw new InputException($"{Printable.Quoted(Text)} needs a comparison in its brackets, such as {model.States[0]} < 0.1.")
            : Kind == MeasureKind.Rotation && Arguments.Length == 1 && first!.Operator != Operator.State
            ? throw new InputException(
                $"{Printable.Quoted(Text)} needs a state, an angle or a phase. For a point that goes round, write rotation(a, b).")
            : this;
    }
}
