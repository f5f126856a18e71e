using GpuDynamics.Figures;
using GpuDynamics.Studies.StudyFiles;
using GpuDynamics.Text;

namespace GpuDynamics.Studies;

internal sealed class RunCommand : Command
{
    public static Setting Format { get; } =
        new("format", "F", "png, svg or pdf in place of the study's outputs, or csv for each panel's data; repeatable") { Repeatable = true };

    public override string Name => "run";

    public override string Purpose => "Draw a saved figure of one or several panels";

    public override IReadOnlyList<string> Examples =>
        ["gpudyn run harvest.toml", "gpudyn run harvest.toml --size 128 --json", "gpudyn run studies -o figures --format pdf --width 175mm"];

    public override Operand Operand => new("STUDY", "One or several TOML files, or folders of them") { Repeatable = true };

    public override IReadOnlyList<Setting> Settings =>
    [
        Folder, Format, Shared.Size.WithHelp("The size of every panel that has one, in place of the study's"), .. Shared.Engine, Outputs.Json,
        FigureLook.Width, FigureLook.Dpi, FigureLook.FontSize, FigureLook.LegendEntries, FigureLook.Greyscale,
    ];

    private static Setting Folder { get; } = new("output", "FOLDER", "Where the files go; it is made if need be (default: the current folder)") { Alias = "-o" };

    internal override bool Run(Request request, Session session)
    {
        Rehearsal.Start();
        using OutputFolder folder = Begin(request, session);

        // All are checked before any is computed. Each is let go once it is written, and its results with it.
        var studies = new Queue<Study>(request.Operands.SelectMany(FilesIn).DistinctBy(Path.GetFullPath).Select(path => new Study(path, request, folder, session)));
        if (!request.Has(Outputs.Json))
        {
            while (studies.TryDequeue(out Study? study))
            {
                new Summary(session.Output).Line($"Wrote {string.Join(", ", study.Run().Files)}");
            }

            return true;
        }

        session.Print(JsonOutput.Object(json =>
        {
            json.WriteString("command", Name);
            json.WriteObjects("studies", Enumerable.Range(0, studies.Count), _ => studies.Dequeue().Run().WriteKeys(json));
        }));
        return true;
    }

    /// <summary>Checks the options, so that a mistake in one is not reported at some line of a study, and opens the folder.</summary>
    public static OutputFolder Begin(Request request, Session session)
    {
        string[] formats = ["png", "svg", "pdf", "csv"], asked = [.. request.All(Format).Select(format => format.TrimStart('.').ToLowerInvariant()).Distinct()];
        if (asked.Except(formats).FirstOrDefault() is { } unknown)
        {
            throw request.Invalid(Format, $"must be png, svg, pdf or csv, not {Printable.Quoted(unknown)}.");
        }

        request.Put(Format, asked);
        request.ReadSize();
        FigureLook.Read(request, columns: 1);
        session.EngineFor(request);
        Figure.CheckFonts("");
        return new OutputFolder(request.Text(Folder) ?? "");
    }

    private static string[] FilesIn(string path) =>
        path.Length == 0 ? throw new InputException("The name of the study is empty.")
        : !Directory.Exists(path) ? [path]
        : Directory.GetFiles(path, "*.toml", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }) is { Length: > 0 } files ? [.. files.Order(StringComparer.Ordinal)]
        : throw new InputException($"The folder {Printable.Quoted(path)} holds no .toml file.");
}
