namespace GpuDynamics.Studies;

/// <summary>An option of a command. Declared once, it is a flag of gpudyn, a key of a study, and a name in a call.</summary>
public sealed class Setting
{
    internal Setting(string name, string? valueName, string help) => (Name, ValueName, Help) = (name, valueName, help);

    /// <summary>Its name in a study or a call, such as max-period.</summary>
    public string Name { get; }

    /// <summary>What the help calls its value, such as N or AXIS; null for a flag.</summary>
    public string? ValueName { get; }

    /// <summary>What it does, in one line, with the default if there is one.</summary>
    public string Help { get; }

    /// <summary>Whether it takes several values.</summary>
    public bool Repeatable { get; internal init; }

    /// <summary>Its spelling on the command line: the name after two dashes, or after one if it is a single letter.</summary>
    public string Option => (Name.Length == 1 ? "-" : "--") + Name;

    /// <summary>Another spelling for the command line, dashes included.</summary>
    public string? Alias { get; internal init; }

    internal static Setting Flag(string name, string help, string? alias = null) => new(name, null, help) { Alias = alias };

    internal Setting WithHelp(string help) => new(Name, ValueName, help) { Repeatable = Repeatable, Alias = Alias };
}

/// <summary>Bad input that lies in the value of one setting, so that a study can point to its line.</summary>
internal sealed class SettingException(Setting setting, string message) : InputException(message)
{
    public Setting Setting => setting;
}
