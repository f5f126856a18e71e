using System.Text.Json;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

/// <summary>
/// What an analysis or a study found. Each form is made when it is asked for, by one thread at a time. Disposing of the report frees
/// the scratch space of its cells, and any engine that was created for it.
/// </summary>
public sealed class Report : IDisposable
{
    private readonly LazyReport forms;
    private readonly Session session;

    internal Report(LazyReport forms, IReadOnlyList<string> files, Session session) => (this.forms, Files, this.session) = (forms, files, session);

    /// <summary>The paths of the files and stores that were written.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>Whether there is a figure. A shard that leaves its store unfinished has none.</summary>
    public bool HasFigure => Forms.Figure is not null;

    /// <summary>Whether there is a table of data. A study has none, nor has a shard that leaves its store unfinished.</summary>
    public bool HasCsv => Forms.Csv is not null;

    private LazyReport Forms => session.IsDisposed ? throw new ObjectDisposedException(nameof(Report)) : forms;

    /// <summary>The summary for people, as the command prints it.</summary>
    public string ToText()
    {
        using var text = new StringWriter { NewLine = "\n" };
        Summarize(new Summary(text));
        return text.ToString();
    }

    /// <summary>The summary as one JSON object, as the command prints it with <c>--json</c>.</summary>
    public string ToJson() => JsonOutput.Object(WriteKeys);

    /// <summary>The figure, with its title and caption.</summary>
    /// <exception cref="InvalidOperationException"><see cref="HasFigure"/> is false.</exception>
    public Figure ToFigure() => (Forms.Figure ?? throw new InvalidOperationException("This report has no figure."))();

    /// <summary>Writes the command's CSV file to a stream, and leaves that open.</summary>
    /// <exception cref="InvalidOperationException"><see cref="HasCsv"/> is false.</exception>
    public void WriteCsv(Stream stream) => (Forms.Csv ?? throw new InvalidOperationException("This report has no table of data."))(stream);

    /// <summary>Frees what the report holds. Files and figures that were made from it stay valid.</summary>
    public void Dispose() => session.Dispose();

    internal void WriteKeys(Utf8JsonWriter json) => Forms.Json(json);

    internal void Print(bool asJson)
    {
        if (asJson)
        {
            session.Print(ToJson());
        }
        else
        {
            Summarize(new Summary(session.Output));
        }
    }

    private void Summarize(Summary summary)
    {
        Forms.Summary(summary);
        if (Files.Count > 0)
        {
            summary.Line($"Wrote {string.Join(", ", Files)}");
        }
    }
}
