using System.Reflection;
using GpuDynamics.Studies;

namespace GpuDynamics.Cli;

internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2, Interrupted = 130;
}

/// <summary>The whole program but for its process: arguments in, text and an exit code out.</summary>
internal static class App
{
    private const string TraceVariable = "GPUDYN_TRACE";

    /// <summary>The words that start this program again; null when it runs inside another.</summary>
    public static IReadOnlyList<string>? Launcher =>
        Assembly.GetEntryAssembly() != typeof(App).Assembly || Environment.ProcessPath is not { } path ? null
        : Path.GetFileNameWithoutExtension(path) == "dotnet" ? [path, Environment.GetCommandLineArgs()[0]]
        : [path];

    public static int Run(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellationToken)
    {
        try
        {
            return CommandLine.Run(args, Command.All, terminal, cancellationToken);
        }
        catch (Exception error)
        {
            return Explain(error, terminal, cancellationToken.IsCancellationRequested);
        }
    }

    private static int Explain(Exception error, Terminal terminal, bool interrupted)
    {
        while (error is AggregateException { InnerException: { } inner })
        {
            error = inner;
        }

        if (interrupted)
        {
            terminal.Notice("Interrupted.");
            return ExitCode.Interrupted;
        }

        terminal.Fail(error switch
        {
            _ when Environment.GetEnvironmentVariable(TraceVariable) is { Length: > 0 } => error.ToString(),
            InputException or IOException or UnauthorizedAccessException => error.Message,
            OutOfMemoryException => "The machine ran out of memory.",
            _ => $"{error.Message} ({error.GetType().Name}; set {TraceVariable}=1 to see where it arose)",
        });
        return error is InputException ? ExitCode.BadInput : ExitCode.Failed;
    }
}
