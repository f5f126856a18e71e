namespace GpuDynamics.Cli;

/// <summary>The word after a command that is not an option.</summary>
internal sealed record Operand(string Name, string Help, bool Required = true)
{
    public static Operand Model { get; } = new("MODEL", "A catalog name (see gpudyn models) or the path of a model file");

    public bool Repeatable { get; init; }

    public string Usage => (Required ? $"<{Name}>" : $"[<{Name}>]") + (Repeatable ? "..." : "");
}

/// <summary>A command of gpudyn. One that analyses a model derives from <see cref="AnalysisCommand"/>.</summary>
internal abstract class CliCommand
{
    public abstract string Name { get; }

    /// <summary>What it does, in one line of the help.</summary>
    public abstract string Purpose { get; }

    /// <summary>At least one whole command line, from "gpudyn" on.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public virtual Operand? Operand => null;

    public abstract IReadOnlyList<Setting> Settings { get; }

    /// <summary>Does the work and returns the <see cref="ExitCode"/>. Bad input is an <see cref="InputException"/>.</summary>
    public abstract int Run(Request request, Session session);
}
