using System.Diagnostics;

namespace GpuDynamics.Cli;

/// <summary>
/// A command that turns a model into a <see cref="Report"/>. The command line and a study's panel both call
/// <see cref="Prepare"/>, so they share names, checks and code.
/// </summary>
internal abstract class AnalysisCommand : CliCommand
{
    public sealed override Operand Operand => Operand.Model;

    public sealed override IReadOnlyList<Setting> Settings => [.. AnalysisSettings, .. Outputs.Settings];

    /// <summary>The settings of the analysis, the shared ones among them. Those of the outputs are added.</summary>
    public abstract IReadOnlyList<Setting> AnalysisSettings { get; }

    /// <summary>What <c>-o</c> may ask for.</summary>
    public virtual OutputFormat Formats => OutputFormat.Figure | OutputFormat.Csv;

    /// <summary>Whether a run without <c>-o</c> writes MODEL-COMMAND.png.</summary>
    public virtual bool DrawsByDefault => true;

    /// <summary>Reads and checks every setting without computing anything, and returns the computation.</summary>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public abstract Func<Report> Prepare(Request request, Session session);

    public sealed override int Run(Request request, Session session)
    {
        var clock = Stopwatch.StartNew();
        Outputs.WarmUp(request, DrawsByDefault);
        request.Outputs = Outputs.Check(request, Formats, DrawsByDefault ? Outputs.DefaultName(request.Model.Name, Name) : null);
        Func<Report> compute = Prepare(request, session);
        request.Outputs.CheckText(request.Model);
        request.Outputs.Deliver(compute(), session, new Provenance(Name, request.Model.Name, clock));
        return ExitCode.Done;
    }
}
