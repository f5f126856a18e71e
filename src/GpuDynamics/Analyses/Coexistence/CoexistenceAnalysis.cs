using System.Text.Json.Nodes;
using GpuDynamics.Attractors;
using GpuDynamics.Compilation;
using GpuDynamics.Devices;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Coexistence;

/// <summary>Coexisting modes: many orbits start in each cell, and a <see cref="Census"/> tells their attractors apart.</summary>
internal sealed class CoexistenceAnalysis : IPlaneAnalysis
{
    public const int UsualSamples = 32, MostSamples = 10_000;

    /// <summary>The attractors that are told apart in one cell.</summary>
    public static readonly CensusLimit Limit = new(100, 8);

    private readonly OrbitClassifier classifier;

    /// <param name="model">The map.</param>
    /// <param name="plane">Its axes.</param>
    /// <param name="starts">The states whose initial values are sampled, and the expressions of their ranges.</param>
    /// <param name="samples">The starts in each cell.</param>
    /// <param name="settings">How long orbits are followed.</param>
    /// <param name="bench">The precision and the code.</param>
    /// <param name="nudge">For an audit, what moves the starts.</param>
    public CoexistenceAnalysis(
        Model model, Plane plane, IReadOnlyList<(string Name, string Low, string High)> starts, int samples, OrbitSettings settings,
        Workbench bench, Func<BoundMap, BoundMap>? nudge = null)
    {
        string[] axes = [plane.X.Name, plane.Y.Name];
        BoundMap map = model.Bind([.. axes, .. starts.Select(start => start.Name)]);
        (Plane, Samples, Pattern) = (plane, samples, StartPattern.Of(starts.Count, samples));
        classifier = bench.Models.Compile(nudge?.Invoke(map) ?? map, plane.Cells * samples).Classifier(settings, bench.Format);
        Tracer = new Tracer(bench.Models.Compile(map), settings, bench.Format);
        Ranges = bench.Models.Compile(model.Bind(axes, [.. starts.SelectMany(start => new[] { start.Low, start.High })])).Host;
    }

    public Plane Plane { get; }

    public int Samples { get; }

    /// <inheritdoc cref="StartPattern.Of"/>
    public double[][] Pattern { get; }

    public Tracer Tracer { get; }

    /// <summary>Its quantities are the two ends of each range of starts.</summary>
    public HostMap Ranges { get; }

    public IReadOnlyList<ResultColumn> Columns => CoexistenceColumns.All;

    public FinishingStep Finishing => Conclude;

    public static PlaneJob Job(Model model, Plane plane, IReadOnlyList<string> starts, int samples, OrbitSettings settings, Workbench bench)
    {
        (string Name, string Low, string High)[] ranges = StartPattern.Ranges(model, starts, plane.Axes);
        settings = bench.FitToForcing(model, settings);
        var analysis = new CoexistenceAnalysis(model, plane, ranges, samples, settings, bench);
        var options = new JsonObject
        {
            ["starts"] = new JsonArray([.. ranges.Select(range => JsonValue.Create($"{range.Name}={range.Low}:{range.High}"))]),
            ["samples"] = samples,
        };
        return new PlaneJob(CoexistenceMap.AnalysisName, model, plane, settings, bench.Format, analysis, options) { Cost = samples };
    }

    public ITileWorker CreateWorker(IDevice device, long cells)
    {
        var batch = new OrbitBatch(classifier, device, cells * Samples);
        return new BatchWorker<OrbitBatch>(batch, batch.Capacity, Samples, (tile, _) => new CoexistenceTile(this, tile), batch.Settle);
    }

    /// <summary>Each tile has numbered the combinations that it met; they get numbers that hold for the whole plane.</summary>
    private static Conclusion Conclude(PlaneStore store, CancellationToken cancellationToken)
    {
        HashSet<Combination> met = [];
        foreach (Tile tile in store.Tiling.Tiles)
        {
            cancellationToken.ThrowIfCancellationRequested();
            met.UnionWith(NoteOf(tile));
        }

        Combination[] all = [.. met.Order(Combination.Order)];
        Dictionary<Combination, int> numbers = all.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        return new Conclusion(new JsonObject { ["combinations"] = Combination.Write(all) }, tile =>
        {
            int[] final = Array.ConvertAll(NoteOf(tile.Tile), combination => numbers[combination]), drafts = tile.Column<int>(CoexistenceColumns.Modes);
            for (int cell = 0; cell < drafts.Length; cell++)
            {
                drafts[cell] = final[drafts[cell]];
            }
        });

        Combination[] NoteOf(Tile tile) => Combination.Read(JsonNode.Parse(store.ReadNote(tile)));
    }
}
