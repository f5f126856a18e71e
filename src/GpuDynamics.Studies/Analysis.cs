using System.Diagnostics;

namespace GpuDynamics.Studies;

/// <summary>A command that turns a model and settings into a <see cref="Report"/>, and that can make a panel of a study.</summary>
public abstract class Analysis : Command
{
    private protected Analysis()
    {
    }

    /// <summary>The analyses, in the order of the help.</summary>
    public static new IReadOnlyList<Analysis> All => field ??= [.. Command.All.OfType<Analysis>()];

    /// <inheritdoc/>
    public sealed override Operand Operand => Operand.Model;

    /// <inheritdoc/>
    public sealed override IReadOnlyList<Setting> Settings => [.. AnalysisSettings, .. Outputs.Settings];

    /// <summary>The settings of the analysis, the shared ones among them. Those of the outputs are added.</summary>
    internal abstract IReadOnlyList<Setting> AnalysisSettings { get; }

    /// <summary>What <c>-o</c> may ask for.</summary>
    internal virtual OutputFormat Formats => OutputFormat.Figure | OutputFormat.Csv;

    /// <summary>Whether a command line without <c>-o</c> writes MODEL-COMMAND.png.</summary>
    internal virtual bool DrawsByDefault => true;

    /// <summary>Whether it draws a model's noise. The others put each noise at its mean.</summary>
    internal bool DrawsNoise => AnalysisSettings.Any(setting => setting.Name == NoiseOptions.Seed.Name);

    /// <summary>The analysis of a name, such as modes.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static new Analysis Named(string name) => Among(All, name, "analysis");

    /// <summary>Checks all settings, and then computes. It writes only the files that the setting <c>output</c> names.</summary>
    /// <param name="model">The model, before the setting <c>set</c> is applied.</param>
    /// <param name="settings">Values by <see cref="Setting.Name"/>. A flag is "true" or "false", and a repeatable setting comes once for each value.</param>
    /// <param name="options">The engine, and what hears of messages and progress.</param>
    /// <param name="cancellationToken">Stops the work, and later the making of the report's forms.</param>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public Report Compute(
        Model model, IEnumerable<KeyValuePair<string, string>> settings, RunOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        Request request = new Request([]) { AsKeys = true, GivenModel = model }.With(settings, this);
        return Session.Report(options, session =>
        {
            var clock = Stopwatch.StartNew();
            request.Outputs = Outputs.Check(request, Formats, fallback: null) with { WantsCsv = true };
            Report report = Compute(request, session, clock);
            clock.Stop();
            return report;
        }, cancellationToken);
    }

    /// <summary>
    /// Reads and checks every setting without computing anything, and returns the computation. The command line, a study's
    /// panel and a call all come through here, so they share names, checks and code.
    /// </summary>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    internal abstract Func<LazyReport> Prepare(Request request, Session session);

    /// <summary><see cref="DrawsByDefault"/>, for a command whose result has a figure under some settings only.</summary>
    internal virtual bool DrawsUnasked(Request request) => DrawsByDefault;

    /// <summary><see cref="Prepare"/>, with what is to be said of the model before and after.</summary>
    internal Func<LazyReport> PrepareAndTell(Request request, Session session)
    {
        session.WarnOf(request.Model);
        Func<LazyReport> compute = Prepare(request, session);
        if (DrawsNoise || request.Model.Noises.Count == 0)
        {
            return compute;
        }

        session.Notice($"{Name} draws no noise: it works on the model with each noise at its mean.");
        return () => compute().Adding(null, json => json.WriteString("noise", "mean"));
    }

    internal sealed override bool Run(Request request, Session session)
    {
        var clock = Stopwatch.StartNew();
        Outputs.WarmUp(request, DrawsUnasked(request));
        request.Outputs = Outputs.Check(request, Formats, DrawsUnasked(request) ? Outputs.DefaultName(request.Model.Name, Name) : null);
        Compute(request, session, clock).Print(request.Outputs.AsJson);
        return true;
    }

    private Report Compute(Request request, Session session, Stopwatch clock)
    {
        Func<LazyReport> compute = PrepareAndTell(request, session);
        request.Outputs.CheckText(request.Model);
        return request.Outputs.Deliver(compute(), session, new Provenance(Name, request.Model.Name, clock));
    }
}
