namespace GpuDynamics.Studies;

/// <summary>What all the work of one call shares.</summary>
internal sealed class Session(TextWriter output, RunOptions? options, CancellationToken cancellationToken) : IDisposable
{
    private readonly Dictionary<EngineOptions, Engine> engines = options?.Engine is { } kept ? new() { [kept.Options] = kept } : [];
    private readonly Stack<IDisposable> owned = [];
    private readonly HashSet<string> warned = [];

    /// <summary>Where results are printed. <see cref="Print"/> and <see cref="Summary"/> make a user's text safe for it.</summary>
    public TextWriter Output => output;

    public CancellationToken Cancellation => cancellationToken;

    /// <summary>What stands before the label in <see cref="WithProgress"/>, such as a study's panel.</summary>
    public string Stage { get; set; } = "";

    public bool IsDisposed { get; private set; }

    /// <summary>Makes a report in a session that prints nothing and lasts as long as the report.</summary>
    public static Report Report(RunOptions? options, Func<Session, Report> make, CancellationToken cancellationToken)
    {
        var session = new Session(TextWriter.Null, options, cancellationToken);
        try
        {
            return make(session);
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    public void Print(string text) => output.WriteLine(string.Join(output.NewLine, TerminalText.Lines(text)));

    public void Notice(string text) => options?.OnNotice?.Invoke(text);

    public void Warn(string text) => options?.OnWarning?.Invoke(text);

    /// <summary>Passes on the warnings about a model's text, each once however many panels use the model.</summary>
    public void WarnOf(Model model)
    {
        foreach (string warning in model.Warnings.Where(warned.Add))
        {
            Warn(warning);
        }
    }

    /// <summary>The engine for a request's <see cref="Shared.Engine"/> settings. Ask while preparing: a missing device is bad input.</summary>
    public Engine EngineFor(Request request)
    {
        EngineOptions wanted = request.ReadEngineOptions(options?.Engine?.Options);
        if (engines.TryGetValue(wanted, out Engine? engine))
        {
            return engine;
        }

        DriverTryout? tryout = options?.Gpudyn is { Count: > 0 } program ? Own(new DriverTryout(program, wanted.Precision)) : null;
        EngineOptions heard = wanted with { OnNotice = Notice, OnWarning = Warn, TryOut = tryout is null ? null : tryout.Try };
        return engines[wanted] = Own(request.Blame(Shared.Device, () => Engine.Create(heard)));
    }

    /// <summary>Does a long part of the work, and lets the caller hear how far it has got.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work)
    {
        IProgress<double>? progress = options?.ProgressFor?.Invoke(Stage + label);
        using (progress as IDisposable)
        {
            return work(progress);
        }
    }

    /// <summary>Keeps something, such as a scratch store that a report reads, until the session ends.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    public void Dispose()
    {
        IsDisposed = true;
        while (owned.TryPop(out IDisposable? resource))
        {
            resource.Dispose();
        }
    }
}
