using System.Diagnostics;
using System.Globalization;
using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage.Zarr;

namespace GpuDynamics.Studies;

/// <summary>Shows a stored result as the command that computed it would. It only reads the store.</summary>
/// <param name="commands">All commands. The <see cref="PlaneCommand"/> of the stored analysis' name shows the result.</param>
internal sealed class RenderCommand(Func<IEnumerable<Command>> commands) : Command
{
    private static readonly Setting X = new("x", "LOW:HIGH", "Only the cells whose centres lie in this range; NAME=LOW:HIGH works too");
    private static readonly Setting Y = new("y", "LOW:HIGH", "The same along the vertical axis");
    private static readonly Setting Raw = Setting.Flag("raw", "Write a bare PNG with one pixel per cell, without axes or legend");

    public override string Name => "render";

    public override string Purpose => "Draw or export a stored result, or a window of it, without computing";

    public override IReadOnlyList<string> Examples =>
    [
        "gpudyn render harvest.zarr -o harvest.pdf",
        "gpudyn render harvest.zarr -x 1:2 -y 10:15 -o detail.png -o detail.csv",
        "gpudyn render harvest.zarr --raw -o cells.png",
    ];

    public override Operand Operand => new("RESULT.zarr", "A store that was written with -o NAME.zarr");

    public override IReadOnlyList<Setting> Settings => [X, Y, Raw, .. ViewSettings, .. Outputs.Settings];

    private IEnumerable<PlaneCommand> Analyses => commands().OfType<PlaneCommand>();

    private IEnumerable<Setting> ViewSettings => Analyses.SelectMany(command => command.ViewSettings).DistinctBy(setting => setting.Name);

    internal override bool Run(Request request, Session session)
    {
        var clock = Stopwatch.StartNew();
        bool isRaw = request.Has(Raw);
        string path = request.Operand!;
        ZarrStore store = StoredPlane.OpenRecord(path);
        PlaneHeader header = store.Header;
        request.Outputs = Outputs.Check(request, OutputFormat.Figure | OutputFormat.Csv, Outputs.DefaultName(header.Model.Name, header.Analysis));
        PlaneView view = ViewOf(header, request, session);
        Window window = WindowOf(header, request);
        if (isRaw)
        {
            CheckRaw(request);
        }
        else
        {
            request.Outputs.CheckText(header.Model);
        }

        PlaneResult result = StoredPlane.Open(store, window, session.Cancellation).Result;
        LazyReport report = WithState(view.Show(result, session.Cancellation), result, path, session);
        var provenance = new Provenance(Name, header.Model.Name, clock);
        Outputs outputs = request.Outputs;
        var files = isRaw
            ? [.. outputs.Paths.Select(file => (file, Outputs.FormatOf(file) == OutputFormat.Csv ? report.Csv! : WriteRaw))]
            : outputs.FilesOf(report, session);
        outputs.Deliver(report, files, session, provenance).Print(outputs.AsJson);
        return true;

        void WriteRaw(Stream stream) => RawImage.Write(result, view.Painter(result), stream, session.Cancellation);
    }

    private static Window WindowOf(PlaneHeader header, Request request)
    {
        (int column, int width) = CellsOf(header.Plane.X, X);
        (int row, int height) = CellsOf(header.Plane.Y, Y);
        return new Window(column, row, width, height);

        (int, int) CellsOf(Axis axis, Setting setting)
        {
            if (request.Text(setting) is not { } text)
            {
                return (0, axis.Size);
            }

            if (axis.Name == Model.NoInput)
            {
                throw request.Invalid(setting, "cannot be given: the store has one axis.");
            }

            bool isBareName = text.TrimStart() is [char first, ..] && char.IsLetter(first) && !text.Contains(':', StringComparison.Ordinal);
            string named = isBareName || text.Contains('=', StringComparison.Ordinal) ? text : $"{axis.Name}={text}";
            Axis range = request.Blame(setting, () => header.Model.ParseAxis(named, 1));
            string stored = string.Create(CultureInfo.InvariantCulture, $"{axis.Name}={axis.Low}:{axis.High} in {axis.Size} cells");
            return range.Name != axis.Name ? throw request.Invalid(setting, $"names '{range.Name}', but that axis of the store is {stored}.")
                : Window.Within(axis, range.Low, range.High) is { Count: > 0 } cells ? cells
                : throw request.Invalid(setting, $"{text} holds the centre of no cell. The store has {stored}.");
        }
    }

    private static void CheckRaw(Request request)
    {
        if (FigureLook.Settings.FirstOrDefault(request.Has) is { } look)
        {
            throw request.Invalid(look, $"does not go with {Raw.Option}, which writes the cells alone.");
        }

        if (request.Outputs.Of(OutputFormat.Figure).FirstOrDefault(path => !path.EndsWith(".png", StringComparison.OrdinalIgnoreCase)) is { } other)
        {
            throw request.Invalid(Raw, $"writes PNG only, not '{other}'.");
        }
    }

    /// <summary>Adds whether the result is complete. One that is not says so in a warning, and in its figure's caption.</summary>
    private static LazyReport WithState(LazyReport report, PlaneResult result, string path, Session session)
    {
        (int tiles, int missing, bool isComplete) = (result.Tiles.Count, result.MissingTiles.Count, result.IsComplete);
        string lack = missing > 0 ? $"{missing} of {tiles} tiles are missing or damaged" : "its last step has not run";
        if (!isComplete)
        {
            session.Warn($"The store '{path}' is unfinished: {lack}. Repeat its command to complete it.");
        }

        return report with
        {
            Json = json =>
            {
                report.Json(json);
                json.WriteString("analysis", result.Header.Analysis);
                json.WriteStartObject("store");
                json.WriteString("path", path);
                json.WriteBoolean("complete", isComplete);
                json.WriteNumber("tiles", tiles);
                json.WriteNumber("missing", missing);
                json.WriteEndObject();
            },
            Figure = isComplete || report.Figure is null ? report.Figure : () =>
            {
                Figure figure = report.Figure();
                figure.Caption += $" Unfinished: {lack}.";
                return figure;
            },
        };
    }

    private PlaneView ViewOf(PlaneHeader header, Request request, Session session)
    {
        PlaneCommand command = Analyses.FirstOrDefault(command => command.Name == header.Analysis)
            ?? throw new InputException($"The store '{request.Operand}' holds a result of '{header.Analysis}', which this version of gpudyn does not know.");
        return ViewSettings.FirstOrDefault(setting => request.Has(setting) && !command.ViewSettings.Any(own => own.Name == setting.Name)) is { } foreign
            ? throw request.Invalid(foreign, $"does not apply to a result of '{command.Name}'.")
            : command.View(header, request, session);
    }
}
