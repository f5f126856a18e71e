using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models;

internal enum SymbolKind
{
    State,
    Parameter,
    Let,
    Size,
    Function,
}

/// <summary>A declared name, with its number among those of its kind.</summary>
internal sealed class Symbol(SymbolKind kind, int index, string name, Declaration declaration)
{
    public SymbolKind Kind { get; } = kind;

    public int Index { get; } = index;

    public string Name { get; } = name;

    public Declaration Declaration { get; } = declaration;

    /// <summary>The graph of a let or a size, filled in while the model is checked.</summary>
    public Expression? Value { get; set; }

    /// <summary>Whether it is a noise, which is a let whose value is a distribution.</summary>
    public bool IsNoise => Declaration.Value.Root.Kind == TermKind.Distribution;

    /// <summary>For a past value such as x(-2), the state x.</summary>
    public Symbol? Present { get; init; }

    /// <summary>How many steps a past value lies back.</summary>
    public int Lag { get; init; }

    /// <summary>The past values of a state, the latest first.</summary>
    public List<Symbol> Past => field ??= [];
}

/// <summary>An indexed name. Its members are symbols of their own: x3 for x[3], and x3_4 for x[3, 4].</summary>
internal sealed class Family
{
    public Family(Token name, IReadOnlyList<(int[] Position, Symbol Symbol)> members)
    {
        (Name, Members) = (name, members);
        Bounds = [.. members[0].Position.Select((_, k) => (members.Min(member => member.Position[k]), members.Max(member => member.Position[k])))];
    }

    /// <summary>Its first declaration.</summary>
    public Token Name { get; }

    /// <summary>In the order of their indices, of which the last changes fastest.</summary>
    public IReadOnlyList<(int[] Position, Symbol Symbol)> Members { get; }

    /// <summary>The least and greatest value of each index.</summary>
    public (int First, int Last)[] Bounds { get; }

    public SymbolKind Kind => Members[0].Symbol.Kind;

    /// <summary>How a message writes any member: x[i] or x[i, j].</summary>
    public string Pattern => Name.Text + (Bounds.Length == 1 ? "[i]" : "[i, j]");

    public static string MemberName(string family, int[] position) => family + string.Join('_', position);

    /// <summary>The position with each index wrapped round into its bounds.</summary>
    public int[] Wrapped(int[] position)
    {
        var wrapped = new int[position.Length];
        for (int k = 0; k < wrapped.Length; k++)
        {
            long first = Bounds[k].First, length = Bounds[k].Last - first + 1;
            wrapped[k] = (int)(first + ((((position[k] - first) % length) + length) % length));
        }

        return wrapped;
    }
}
