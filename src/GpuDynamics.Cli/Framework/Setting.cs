namespace GpuDynamics.Cli;

/// <summary>An option of a command, which is also a key of a study's panel.</summary>
/// <param name="Name">The key in a study. On the command line it follows two dashes, or one if it is a single letter.</param>
/// <param name="ValueName">What the help calls its value; null for a flag.</param>
/// <param name="Help">One line for the help, with the default if there is one.</param>
internal sealed record Setting(string Name, string? ValueName, string Help)
{
    public bool Repeatable { get; init; }

    /// <summary>Another spelling for the command line, dashes included.</summary>
    public string? Alias { get; init; }

    public string Option => (Name.Length == 1 ? "-" : "--") + Name;

    public static Setting Flag(string name, string help) => new(name, null, help);
}

/// <summary>Bad input that lies in the value of one setting, so that a study can point to its line.</summary>
internal sealed class SettingException(Setting setting, string message) : InputException(message)
{
    public Setting Setting => setting;
}
