using System.Diagnostics;
using System.Text.Json;
using GpuDynamics.Figures;
using GpuDynamics.Storage;
using GpuDynamics.Text;

namespace GpuDynamics.Studies;

[Flags]
internal enum OutputFormat
{
    None = 0,

    /// <summary>PNG, SVG and PDF.</summary>
    Figure = 1,
    Csv = 2,

    /// <summary>A store. The command checks and writes it itself, as it computes.</summary>
    Zarr = 4,
}

/// <summary>What every JSON summary says of its run.</summary>
internal sealed record Provenance(string Command, string Model, Stopwatch Clock);

/// <summary>Where and in what form a <see cref="LazyReport"/> goes. All of it is checked before any computing.</summary>
/// <param name="Paths">The files and stores.</param>
/// <param name="Look">How figures are drawn.</param>
/// <param name="AsJson">Whether the summary is JSON.</param>
internal sealed record Outputs(IReadOnlyList<string> Paths, FigureLook Look, bool AsJson)
{
    private static readonly char[] NotInNames = Path.GetInvalidFileNameChars();

    public static Setting Output { get; } = new("output", "FILE", "A file to write, in the format of its extension; repeatable") { Repeatable = true, Alias = "-o" };

    public static Setting Json { get; } = Setting.Flag("json", "Print the summary as one JSON object");

    public static IReadOnlyList<Setting> Settings { get; } = [Output, Json, .. FigureLook.Settings];

    public static Outputs None { get; } = new([], new FigureLook(new FigureStyle(), null, null), AsJson: false);

    /// <summary>Whether a figure is made, be it for a file here or for a panel of a study.</summary>
    public bool WantsFigure { get; init; } = Paths.Any(path => FormatOf(path) == OutputFormat.Figure);

    /// <summary>Whether a CSV file may be written, now or later from the report.</summary>
    public bool WantsCsv { get; init; } = Paths.Any(path => FormatOf(path) == OutputFormat.Csv);

    /// <summary>Reads the <see cref="Settings"/>, and refuses a format that is not among <paramref name="formats"/> or a file that cannot be written.</summary>
    /// <param name="request">What was asked.</param>
    /// <param name="formats">What the command can write.</param>
    /// <param name="fallback">The file to write if none is asked for, if any.</param>
    public static Outputs Check(Request request, OutputFormat formats, string? fallback)
    {
        IReadOnlyList<string> asked = request.Has(Output) || fallback is null ? request.All(Output) : [fallback];
        foreach (string path in asked)
        {
            CheckPath(path, formats);
        }

        return new Outputs([.. asked.DistinctBy(Path.GetFullPath)], FigureLook.Read(request, columns: 1), request.Has(Json));
    }

    /// <summary>MODEL-COMMAND.png. A store may hold any text as these, so what a file's name cannot or should not have becomes _.</summary>
    public static string DefaultName(string model, string command) => $"{Plain(model)}-{Plain(command)}.png";

    /// <summary>Refuses a format that is not among <paramref name="formats"/>, and a file that cannot be written.</summary>
    public static void CheckPath(string path, OutputFormat formats)
    {
        if ((FormatOf(path) & formats) == 0)
        {
            string cause = FormatOf(path) == OutputFormat.None ? "has no known format" : "has a format that this command does not write";
            throw new InputException($"The output '{path}' {cause}. Its extension must be one of {string.Join(", ", ExtensionsOf(formats))}.");
        }

        if (FormatOf(path) != OutputFormat.Zarr)
        {
            OutputFile.CheckWritable(path);
        }
    }

    public static OutputFormat FormatOf(string path) => Path.GetExtension(Path.TrimEndingDirectorySeparator(path)).ToUpperInvariant() switch
    {
        ".ZARR" => OutputFormat.Zarr,
        _ when Path.EndsInDirectorySeparator(path) => OutputFormat.None,
        ".PNG" or ".SVG" or ".PDF" => OutputFormat.Figure,
        ".CSV" => OutputFormat.Csv,
        _ => OutputFormat.None,
    };

    /// <summary>Starts loading fonts and drawing code on another thread, if the request will need them.</summary>
    public static void WarmUp(Request request, bool drawsByDefault)
    {
        if (request.Has(Output) ? request.All(Output).Any(path => FormatOf(path) == OutputFormat.Figure) : drawsByDefault)
        {
            Rehearsal.Start();
        }
    }

    /// <summary>The paths of one format.</summary>
    public IReadOnlyList<string> Of(OutputFormat format) => [.. Paths.Where(path => FormatOf(path) == format)];

    /// <summary>If a figure is wanted, refuses a machine whose fonts cannot set it.</summary>
    public void CheckText(Model model)
    {
        if (WantsFigure)
        {
            Figure.CheckFonts($"{Look.Title} {Look.Caption ?? Captions.Of(model, [])}");
        }
    }

    /// <summary>Writes the files of a report, all or none.</summary>
    public Report Deliver(LazyReport report, Session session, Provenance provenance) => Deliver(report, FilesOf(report, session), session, provenance);

    /// <summary>Writes these files for a report, all or none.</summary>
    public Report Deliver(LazyReport report, List<(string Path, Action<Stream> Write)> files, Session session, Provenance provenance)
    {
        session.Cancellation.ThrowIfCancellationRequested();
        OutputFile.WriteAll(files);
        IReadOnlyList<string> written = [.. Paths.Where(path => FormatOf(path) == OutputFormat.Zarr || files.Exists(file => file.Path == path))];
        LazyReport whole = report with
        {
            Json = json => WriteKeys(json, report, provenance, written),
            Figure = report.Figure is null ? null : () => Look.Dress(report.Figure()),
        };
        return new Report(whole, written, session);
    }

    /// <summary>The figures and CSV files that the report has, each with what writes it.</summary>
    public List<(string Path, Action<Stream> Write)> FilesOf(LazyReport report, Session session)
    {
        var files = new List<(string Path, Action<Stream> Write)>();
        if (report.Figure is not null && Of(OutputFormat.Figure) is { Count: > 0 } pictures)
        {
            Figure figure = Look.Dress(report.Figure());
            files.AddRange(pictures.Select(path => (path, figure.Writer(path, Look.Style, session.Cancellation))));
        }

        if (report.Csv is { } csv)
        {
            files.AddRange(Of(OutputFormat.Csv).Select(path => (path, csv)));
        }

        return files;
    }

    /// <summary>Writes all keys of a JSON summary into an open object.</summary>
    public static void WriteKeys(Utf8JsonWriter json, LazyReport report, Provenance provenance, IReadOnlyList<string> written)
    {
        json.WriteString("command", provenance.Command);
        json.WriteString("model", provenance.Model);
        report.Json(json);
        json.WriteNumber("seconds", Math.Round(provenance.Clock.Elapsed.TotalSeconds, 4));
        json.WriteList("outputs", written, json.WriteStringValue);
    }

    private static string Plain(string name) => string.Concat(name.EnumerateRunes().Select(rune => rune.ToString())
        .Select(letter => letter is "/" or "\\" || Printable.Line(letter) != letter || letter.AsSpan().ContainsAny(NotInNames) ? "_" : letter));

    private static IEnumerable<string> ExtensionsOf(OutputFormat formats) =>
        ((string[])[".png", ".svg", ".pdf", ".csv", ".zarr"]).Where(extension => formats.HasFlag(FormatOf(extension)));
}
