using GpuDynamics.Analyses.Modes;
using GpuDynamics.Figures;
using GpuDynamics.Planes;
using GpuDynamics.Storage;
using GpuDynamics.Tests.Planes;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>An analysis that the program has never heard of, with a finishing step, a derived CSV column and a setting of its view.</summary>
internal sealed class PatternCommand(Pattern pattern) : PlaneCommand
{
    private static readonly Setting Blue = new("blue", "N", "The blue of every cell");

    public override string Name => Pattern.Name;

    public override string Purpose => "Fill a plane with known values";

    public override IReadOnlyList<string> Examples => ["gpudyn pattern sample"];

    public override IReadOnlyList<Setting> JobSettings => [Shared.Size];

    public override IReadOnlyList<Setting> ViewSettings => [Blue];

    /// <summary>Runs the program with this command added, and returns its standard output. Errors are thrown.</summary>
    public string Run(string line, string[] more, CancellationToken cancellationToken = default)
    {
        using StringWriter output = new(), error = new();
        Assert.Equal(0, CommandLine.Run([.. line.Split(' '), .. more], [this, new RenderCommand(() => [.. Command.All, this])], new Terminal(output, error), cancellationToken));
        return output.ToString();
    }

    public override PlaneJob Plan(Request request, Engine engine)
    {
        (int width, int height) = request.ReadSize()!.Value;
        return new PlaneJob(pattern.HeaderOf(Pattern.PlaneOf(width, height)), pattern);
    }

    /// <summary>A cell's red is its period, and its green its extinct groups.</summary>
    public override PlaneView View(PlaneHeader header, Request request, Session session) => new(
        result => new LazyReport
        {
            Summary = _ => { },
            Json = json => json.WriteNumber("periods", (int?)result.Findings?["periods"] ?? 0),
            Csv = stream => PlaneCsv.Write(
                result,
                stream,
                [CsvField.Stored(header, Pattern.Rank), new("label", ModeMap.Labelling.Columns, (csv, tile, cell) => csv.Text(ModeColumns.LabelAt(tile, cell).ToString()))],
                session.Cancellation),
        },
        _ => window => PlanePanel.Raster(
            window.Plane,
            ReducedLabels.Of(window, ModeMap.Labelling, int.MaxValue, int.MaxValue, session.Cancellation),
            (label, _) => new Region(null, Ink.Of((label.Period << 16) | (label.ExtinctGroups << 8) | (request.Integer(Blue, 0, 255) ?? 0)))));
}
