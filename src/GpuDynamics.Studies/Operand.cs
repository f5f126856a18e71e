namespace GpuDynamics.Studies;

/// <summary>The word after a command that is not an option.</summary>
public sealed class Operand
{
    internal Operand(string name, string help) => (Name, Help) = (name, help);

    /// <summary>What the help calls it, such as MODEL.</summary>
    public string Name { get; }

    /// <summary>What it is, in one line.</summary>
    public string Help { get; }

    /// <summary>Whether it must be given.</summary>
    public bool Required { get; internal init; } = true;

    /// <summary>Whether several may be given.</summary>
    public bool Repeatable { get; internal init; }

    internal static Operand Model { get; } = new("MODEL", "A catalog name (see gpudyn models) or the path of a model file");
}
