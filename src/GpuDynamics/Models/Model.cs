using System.Globalization;
using GpuDynamics.Models;
using GpuDynamics.Models.Syntax;
using GpuDynamics.Models.Xpp;
using GpuDynamics.Text;

namespace GpuDynamics;

/// <summary>
/// A discrete-time map with values for its parameters and its initial state. A model is immutable and may be shared
/// between threads; <see cref="With(string, double)"/> and its kin return changed copies.
/// </summary>
public sealed partial class Model
{
    private readonly ModelDefinition definition;
    private readonly Dictionary<Symbol, WrittenExpression> values;

    private Model(string name, SourceText source)
    {
        definition = ModelDefinition.Of(ModelParser.Parse(source), new Dictionary<string, Formula>());
        values = definition.Defaults;
        (Name, Text, Overrides) = (name, source.Text, []);
        CheckTies();
        CheckRanges();
    }

    private Model(Model original, ModelDefinition definition, Dictionary<Symbol, WrittenExpression> values)
    {
        (this.definition, this.values) = (definition, values);
        (Name, Text, Overrides) = (original.Name, original.Text, original.Overrides);
        (FirstStep, IgnoresRequires) = (original.FirstStep, original.IgnoresRequires);
    }

    /// <summary>The names of the built-in models, in alphabetical order.</summary>
    public static IReadOnlyList<string> Catalog => ModelCatalog.Names;

    /// <summary>The name in the catalog, or the name of the file without its folder and extension.</summary>
    public string Name { get; }

    /// <summary>The model file, with LF line ends. Values given by <c>With</c> do not change it.</summary>
    public string Text { get; }

    /// <summary>The first comment line of the file, or an empty string.</summary>
    public string Description =>
        Text.Split('\n').Select(line => Printable.Line(line).Trim()).Where(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#').Trim())
            .FirstOrDefault(line => line.Length > 0 && !line.Contains(TextFile.Undecodable, StringComparison.Ordinal)) ?? "";

    /// <summary>
    /// The names of the states, in the order of their declaration, which is their order in every result. The members of an indexed
    /// state are x1, x2, … or x1_1, x1_2, …, and the past values that delays read come last, as x(-1), x(-2), ….
    /// </summary>
    public IReadOnlyList<string> States => field ??= [.. Scope.States.Select(state => state.Name)];

    /// <summary>The names of the parameters, in the order of their declaration.</summary>
    public IReadOnlyList<string> Parameters => field ??= [.. Scope.Parameters.Select(parameter => parameter.Name)];

    /// <summary>The names of the sizes: whole numbers, such as that of the patches, which can be set but not scanned.</summary>
    public IReadOnlyList<string> Sizes => [.. Scope.Sizes.Select(size => size.Name)];

    /// <summary>Each place where the file, or a value that was set, can be read but may not mean what it seems to.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. Doubts.In(definition.Syntax.Source),
        .. Overrides.SelectMany(setting => Doubts.In(ValueSource(setting.Name, setting.Expression))),
    ];

    /// <summary>The names of the groups of states whose extinction is reported.</summary>
    public IReadOnlyList<string> Groups => Array.ConvertAll(definition.Groups, group => group.Name);

    /// <summary>What was set, once for each name. Given to <see cref="WithAll"/>, it rebuilds this model from its text.</summary>
    internal IReadOnlyList<(string Name, string Expression)> Overrides { get; private init; }

    internal bool IgnoresRequires { get; private init; }

    /// <summary>The forcing period; 1 for an autonomous map.</summary>
    internal int Forcing => Scope.Forcing;

    /// <summary>The value of n at the start, from 0 to <see cref="Forcing"/> − 1.</summary>
    internal int FirstStep { get; private init; }

    private Scope Scope => definition.Scope;

    /// <summary>Returns a built-in model.</summary>
    /// <exception cref="InputException">The name is not in <see cref="Catalog"/>.</exception>
    public static Model FromCatalog(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Parse(
            ModelCatalog.TextOf(name) ?? throw new InputException($"The catalog has no model {Printable.Quoted(name)}.{CatalogAdvice(name)}"), name);
    }

    /// <summary>Reads a model file in UTF-8 or UTF-16. One whose name ends in .ode is an XPPAUT file, and <see cref="Text"/> is its translation.</summary>
    /// <exception cref="InputException">The file cannot be read, or has a mistake (<see cref="ModelException"/>).</exception>
    public static Model FromFile(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var source = new SourceText(path, TextFile.Read(path, "model"), IsFile: true);
        source = path.EndsWith(OdeFile.Extension, StringComparison.OrdinalIgnoreCase) ? OdeFile.Translate(source) : source;
        return new Model(Path.GetFileNameWithoutExtension(path) is { Length: > 0 } name ? name : "model", source);
    }

    /// <summary>Reads the text of a model file.</summary>
    /// <param name="text">The model, in the model language.</param>
    /// <param name="name">What to call it in messages and captions.</param>
    /// <exception cref="InputException">The text is too long, or has a mistake (<see cref="ModelException"/>).</exception>
    public static Model Parse(string text, string name = "model")
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(name);
        return text.Length > TextFile.MaxBytes
            ? throw new InputException($"The model {Printable.Quoted(name)} is larger than the limit of {TextFile.MaxBytes >> 20} MiB.")
            : new Model(name, new SourceText(name, TextFile.Normalize(text), IsFile: true));
    }

    /// <summary>Sets a parameter, a size, the initial value of a state, or the first step <c>n</c> of a forced model.</summary>
    /// <exception cref="InputException">The name is unknown or the value is not finite.</exception>
    public Model With(string name, double value)
    {
        ArgumentNullException.ThrowIfNull(name);
        string text = value.ToString(CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? With(name, text) : throw new InputException($"The value of {Printable.Quoted(name)} is not finite: {text}.");
    }

    /// <summary>
    /// Ties a parameter to an expression of other parameters, or an initial value to one of parameters and other initial
    /// values. The tie follows them when they are set later or scanned by an axis. An indexed name, as <c>x</c> or <c>x[i]</c>, stands
    /// for all its members, and the expression may use that index.
    /// </summary>
    /// <exception cref="InputException">The name is unknown, the expression has a mistake, or the tie is circular.</exception>
    public Model With(string name, string expression)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(expression);
        return WithAll([(name, expression)]);
    }

    /// <summary>Returns the model without its <c>require</c> conditions, so that no orbit is infeasible.</summary>
    public Model IgnoringRequires() => new(this, definition, values) { IgnoresRequires = true };

    /// <summary>A model of the catalog or, if it has none of that name, a file.</summary>
    internal static Model Load(string nameOrPath)
    {
        if (Catalog.Contains(nameOrPath))
        {
            return FromCatalog(nameOrPath);
        }

        if (Path.Exists(nameOrPath) || Path.HasExtension(nameOrPath) || Path.GetFileName(nameOrPath) != nameOrPath)
        {
            return FromFile(nameOrPath);
        }

        string file = nameOrPath + ModelCatalog.Extension;
        string advice = File.Exists(file) ? $" Did you mean {Printable.Quoted(file)}?" : CatalogAdvice(nameOrPath);
        throw new InputException($"{Printable.Quoted(nameOrPath)} is neither a model of the catalog nor a file.{advice}");
    }

    /// <summary>Refuses the model if it has more states than some work can bear.</summary>
    /// <param name="most">The limit.</param>
    /// <param name="work">The start of a sentence that names the work.</param>
    /// <param name="remedy">What else can be done, as a sentence.</param>
    internal void CheckStates(int most, string work, string remedy)
    {
        if (States.Count > most)
        {
            throw new InputException($"{work} is limited to {most} states, and {Printable.Quoted(Name)} has {States.Count}. {remedy}");
        }
    }

    private static string CatalogAdvice(string name) =>
        NearestName.Suggestion(name, Catalog) is { Length: > 0 } suggestion ? suggestion : $" The catalog has {string.Join(", ", Catalog)}.";
}
