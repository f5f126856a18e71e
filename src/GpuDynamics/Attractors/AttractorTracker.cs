using GpuDynamics.Devices;
using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>An attractor at one station of a <see cref="AttractorTracker"/>.</summary>
/// <param name="number">Its place among all nodes.</param>
/// <param name="station">Where it is.</param>
/// <param name="attractor">What it is.</param>
/// <param name="depth">Through how many heirs it descends from an attractor that a cell reached.</param>
internal sealed class Node(int number, int station, KnownAttractor attractor, int depth)
{
    public int Number => number;

    public int Station => station;

    public KnownAttractor Attractor => attractor;

    public int Depth => depth;

    /// <summary>What its orbits settle on at the neighbouring stations.</summary>
    public List<Node> Heirs { get; } = [];
}

/// <summary>
/// Follows attractors across a lattice of parameter values, called stations, as an experimenter would. It is continuation by
/// seeding and matching (Datseris, Rossi and Wagemakers 2023):
/// <list type="number">
/// <item>Each attractor that was found at a station is a <see cref="Node"/>.</item>
/// <item>Orbits start from its points, slightly nudged, at each neighbouring station.</item>
/// <item>What they settle on is matched with the attractors known there, or becomes a new node. It is an heir of the first.</item>
/// <item>New nodes are treated alike, until there are none. <see cref="Series"/> then joins nodes to their heirs.</item>
/// </list>
/// </summary>
/// <param name="tracer">The map, whose first inputs are the axes.</param>
/// <param name="device">Where the orbits run.</param>
/// <param name="xs">The stations' values of the first input; null if the map does not change with it.</param>
/// <param name="ys">Those of the second.</param>
/// <param name="limit">The attractors that are told apart at one station; null for <see cref="CensusLimit.AtOneValue"/>.</param>
internal sealed class AttractorTracker(Tracer tracer, IDevice device, double[]? xs, double[]? ys, CensusLimit? limit = null)
{
    /// <summary>An attractor that no cell reaches is followed for so many stations, in case its basin comes back into view.</summary>
    private const int Deepest = 300;

    /// <summary>Orbits stay unresolved at a bifurcation. They are carried on across so many stations.</summary>
    private const int WidestGap = 16;

    /// <summary>One point of a chaotic set may lie in another basin at the next station, so several are handed over.</summary>
    private const int OrbitsOfSet = 3;

    /// <summary>The share by which a point is moved, so that an orbit leaves a cycle or a subspace that has turned unstable.</summary>
    private const double Nudge = 1e-4;

    private readonly int width = xs?.Length ?? 1, height = ys?.Length ?? 1;
    private readonly Dictionary<int, (Census Census, List<Node> Nodes)> stations = [];
    private readonly List<Node> nodes = [];

    public IReadOnlyList<Node> Nodes => nodes;

    public IReadOnlyList<Node> At(int station) => stations.TryGetValue(station, out var known) ? known.Nodes : [];

    /// <inheritdoc cref="Census.Transients"/>
    public IEnumerable<(Node Set, Node Cycle)> Transients()
    {
        foreach ((Census census, List<Node> known) in stations.Values.Where(station => station.Nodes.Count > 1))
        {
            foreach ((int set, int cycle) in census.Transients())
            {
                yield return (known[set], known[cycle]);
            }

            census.Forget();
        }
    }

    /// <summary>The node of an orbit's attractor; null if the station has too many.</summary>
    public Node? Add(int station, OrbitEnd end, int depth = 0)
    {
        if (!stations.TryGetValue(station, out (Census Census, List<Node> Nodes) known))
        {
            stations[station] = known = (new Census(tracer, limit ?? CensusLimit.AtOneValue), []);
        }

        int index = known.Census.Identify(end, out _);
        if (index == known.Nodes.Count)
        {
            known.Nodes.Add(new Node(nodes.Count, station, known.Census.Attractors[index], depth));
            nodes.Add(known.Nodes[index]);
        }

        return index < 0 ? null : known.Nodes[index];
    }

    /// <summary>Frees the samples that a station took to compare its attractors.</summary>
    public void Forget(int station) => stations.GetValueOrDefault(station).Census?.Forget();

    /// <summary>Finds the heirs of every node, and theirs. It gives up, and says so, when a station has too many attractors.</summary>
    public bool TryFollow(CancellationToken cancellationToken)
    {
        OrbitClassifier classifier = tracer.FromAnywhere.Classifier(tracer.Settings, tracer.Format);
        List<Handover> handovers = [];
        for (int followed = 0; followed < nodes.Count || handovers.Count > 0;)
        {
            for (; followed < nodes.Count; followed++)
            {
                handovers.AddRange(HandoversOf(nodes[followed]));
            }

            Handover[] round = [.. handovers.OrderBy(handover => handover.Station)];
            double[][] values = Array.ConvertAll(round, handover => (double[])[.. InputsOf(handover), .. handover.Point]);
            double[][] inputs =
                [.. Enumerable.Range(0, tracer.FromAnywhere.Map.Inputs.Count).Select(i => Array.ConvertAll(values, row => row[i]))];
            SettledOrbit[] orbits = round.Length == 0 ? [] : classifier.Classify(device, inputs, cancellationToken);
            handovers.Clear();
            for (int i = 0; i < round.Length; i++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (!TryReceive(round[i], OrbitEnd.Of(InputsOf(round[i]), orbits[i]), handovers))
                {
                    return false;
                }

                if (i + 1 == round.Length || round[i + 1].Station != round[i].Station)
                {
                    Forget(round[i].Station);
                }
            }
        }

        return true;
    }

    private bool TryReceive(Handover handover, OrbitEnd end, List<Handover> onward)
    {
        // Where the amplitude of the forcing passes through zero, two cycles are one for a moment.
        bool isSettled = OrbitEnd.IsAttractor(end.Label.Mode);
        if (end.Label.Mode == Mode.Unresolved || (isSettled && handover.From.Attractor.IsForced && !tracer.IsForced(end)))
        {
            if (handover.Gap < WidestGap && Neighbour(handover.Station, handover.Across, handover.Up) is int next)
            {
                HostOrbit orbit = tracer.From(end);
                orbit.AdvanceToPhase();
                onward.Add(handover with { Station = next, Point = orbit.State, Gap = handover.Gap + 1 });
            }
        }
        else if (isSettled)
        {
            if (Add(handover.Station, end, handover.From.Depth + 1) is not { } heir)
            {
                return false;
            }

            handover.From.Heirs.Add(heir);
        }

        return true;
    }

    private IEnumerable<Handover> HandoversOf(Node node)
    {
        KnownAttractor attractor = node.Attractor;
        double[][] points = node.Depth >= Deepest ? [] : attractor.PointsInPhase(attractor is KnownCycle ? 1 : OrbitsOfSet);
        foreach (double[] point in points)
        {
            double[] nudged = [.. point.Select((value, i) => value + (Nudge * (value == 0 ? attractor.Unit[i] : Math.Abs(value) + (attractor.Unit[i] * Nudge))))];
            foreach ((int across, int up) in new[] { (-1, 0), (1, 0), (0, -1), (0, 1) })
            {
                if (Neighbour(node.Station, across, up) is int station)
                {
                    yield return new Handover(node, station, across, up, nudged, 0);
                }
            }
        }
    }

    private int? Neighbour(int station, int across, int up) =>
        (uint)((station % width) + across) < width && (uint)((station / width) + up) < height ? station + across + (up * width) : null;

    private double[] InputsOf(Handover handover)
    {
        double[] before = handover.From.Attractor.End.Inputs;
        double?[] axes = [xs?[handover.Station % width], ys?[handover.Station / width]];
        return [.. before.Select((value, i) => axes.ElementAtOrDefault(i) ?? value)];
    }

    /// <summary>An orbit on its way from a node to a station, in a direction, past <paramref name="Gap"/> stations that left it unresolved.</summary>
    private sealed record Handover(Node From, int Station, int Across, int Up, double[] Point, int Gap);
}
