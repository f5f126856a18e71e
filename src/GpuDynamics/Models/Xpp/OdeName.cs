namespace GpuDynamics.Models.Xpp;

internal enum OdeKind
{
    Variable,
    Parameter,

    /// <summary><c>!b = 2*a</c>.</summary>
    Derived,
    Fixed,
    Function,
}

/// <summary>A name that an XPPAUT file declares, and what the rest of the file says of it.</summary>
/// <param name="kind">What it is.</param>
/// <param name="index">Its number among those of its kind.</param>
/// <param name="line">Its declaration.</param>
/// <param name="at">Where the name stands there.</param>
internal sealed class OdeName(OdeKind kind, int index, OdeLine line, int at)
{
    public OdeKind Kind => kind;

    public int Index => index;

    public OdeLine Line => line;

    public int At => at;

    /// <summary>Its spelling in the model.</summary>
    public required string Spelling { get; set; }

    /// <summary>A parameter's number or a variable's initial value, in the model language.</summary>
    public string Value { get; set; } = "0";

    public string[] Arguments { get; init; } = [];

    /// <summary>The word that declares a parameter. One in a delay is a size, and one that a sum was written out for is a let.</summary>
    public string Keyword { get; set; } = "param";

    /// <summary>The delays at which a variable is read.</summary>
    public List<string> Delays { get; } = [];

    /// <summary>Whether <c>x(0)=</c> gives a variable's past. It is 0 otherwise.</summary>
    public bool HasPast { get; set; }
}

/// <summary>The names of an XPPAUT file, whose case does not matter.</summary>
internal sealed class OdeNames
{
    private readonly Dictionary<string, OdeName> names = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<OdeName>[] byKind = [.. Enum.GetValues<OdeKind>().Select(_ => new List<OdeName>())];

    public List<OdeName> Variables => byKind[(int)OdeKind.Variable];

    /// <summary>The characters that sums have been written out for.</summary>
    public long Summed { get; set; }

    public IEnumerable<OdeName> All => names.Values;

    public OdeName? Find(string name) => names.GetValueOrDefault(name);

    public OdeName? At(OdeKind kind, long index) => index >= 0 && index < byKind[(int)kind].Count ? byKind[(int)kind][(int)index] : null;

    public OdeName Declare(OdeKind kind, OdeLine line, int at, string name, string[]? arguments = null)
    {
        if (name.ToLowerInvariant() is "t" or "pi" or "if" or "not")
        {
            throw line.Error(at, $"'{name}' is a word of XPPAUT and cannot be a name.");
        }

        if (kind == OdeKind.Variable && Variables.Count == ModelLimits.States)
        {
            throw line.Error(at, $"The model has more than the limit of {ModelLimits.States} states.");
        }

        var declared = new OdeName(kind, byKind[(int)kind].Count, line, at) { Spelling = name, Arguments = arguments ?? [] };
        if (!names.TryAdd(name, declared))
        {
            throw line.Error(at, $"'{name}' is declared twice: '{names[name].Spelling}' is on line {line.Source.LineOf(names[name].Line.Origins[0])}, and case does not matter to XPPAUT.");
        }

        byKind[(int)kind].Add(declared);
        return declared;
    }

    /// <summary>A spelling that no name of the file has.</summary>
    public string Free(string name) => Find("_" + name) is null ? "_" + name : Free("_" + name);
}
