namespace GpuDynamics.Cli;

internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2, Interrupted = 130;
}

/// <summary>The whole program but for its process: arguments in, text and an exit code out.</summary>
internal static class App
{
    private const string TraceVariable = "GPUDYN_TRACE";

    /// <summary>The commands, in the order of the help.</summary>
    public static IReadOnlyList<CliCommand> Commands { get; } =
    [
        new ModesCommand(),
        new BasinsCommand(),
        new CoexistenceCommand(),
        new LyapunovCommand(),
        new BifurcationCommand(),
        new OrbitCommand(),
        new BoundariesCommand(),
        new EquilibriaCommand(),
        new RunCommand(),
        new RenderCommand(() => Commands!),
        new ModelsCommand(),
        new DevicesCommand(),
        new KernelCommand(),
    ];

    public static int Run(IReadOnlyList<string> args, Terminal terminal, CancellationToken cancellationToken)
    {
        try
        {
            using var session = new Session(terminal, cancellationToken);
            return CommandLine.Run(args, Commands, session);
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
