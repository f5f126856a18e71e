namespace GpuDynamics.Cli;

/// <summary>What all the work of one run of the program shares.</summary>
internal sealed class Session(Terminal terminal, CancellationToken cancellationToken) : IDisposable
{
    private readonly Dictionary<EngineOptions, Engine> engines = [];
    private readonly Stack<IDisposable> owned = [];

    public Terminal Terminal => terminal;

    /// <summary>Set by Ctrl+C.</summary>
    public CancellationToken Cancellation => cancellationToken;

    /// <summary>What stands before the label of a progress bar, such as a study's panel.</summary>
    public string Stage { get; set; } = "";

    /// <summary>The engine for a request's <see cref="Shared.Engine"/> settings. Ask while preparing: a missing device is bad input.</summary>
    public Engine EngineFor(Request request)
    {
        EngineOptions options = request.ReadEngineOptions();
        return engines.TryGetValue(options, out Engine? engine)
            ? engine
            : engines[options] = Own(request.Blame(Shared.Device, () => Engine.Create(options with { OnNotice = terminal.Notice, OnWarning = terminal.Warn })));
    }

    /// <summary>A progress bar, until it is disposed of. It is silent unless standard error is a terminal.</summary>
    public ProgressBar Progress(string label) => new(terminal, Stage + label, TimeProvider.System);

    /// <summary>Keeps something, such as a scratch store that a report reads, until the program ends.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    public void Dispose()
    {
        while (owned.TryPop(out IDisposable? resource))
        {
            resource.Dispose();
        }
    }
}
