using System.Text.Json;
using GpuDynamics.Figures;
using GpuDynamics.Orbits;

namespace GpuDynamics.Studies;

/// <summary>The summary of a basin map, for people and as JSON.</summary>
internal sealed class BasinReport(BasinMap map, int box, bool byPhase, CancellationToken cancellationToken)
{
    /// <summary>The most attractors in the table for people, and the most points of each. JSON lists them all.</summary>
    private const int MostRows = 24, MostPoints = 4;

    /// <summary>The most states that the table shows of a point.</summary>
    private const int MostStates = 8;

    public string TooMany =>
        $"There are more than {map.Axes.Limit.Attractors} attractors, or more than {map.Axes.Limit.Sets} that are no cycles" +
        $"{(map.Axes.ParameterAxes > 0 ? ", at one value of the parameters" : "")}. The map may have a continuum of them, as an area-preserving one has. " +
        "They were not told apart, and the cells keep their modes.";

    private BasinMeasures Measures => field ??= map.Measure(box, byPhase: false, cancellationToken);

    private BasinMeasures PhaseMeasures => field ??= map.Measure(box, byPhase: true, cancellationToken);

    public void Write(Utf8JsonWriter json)
    {
        IReadOnlyList<string> groups = map.Model.Groups;
        ILookup<int?, (int Phase, double Share)> phases = Phases();
        json.WriteObjects("attractors", map.Attractors, attractor =>
        {
            json.WriteNumber("id", attractor.Id);
            json.WriteNumber("series", attractor.Series);
            json.WriteString("name", attractor.Name);
            json.WriteMode(attractor.Label, groups);
            WriteShare(attractor.Cells);
            json.WriteReal("lyapunov", attractor.Exponent);
            json.WriteBoolean("transient", attractor.IsTransient);
            json.WriteBoolean("attracting", attractor.IsAttracting);
            json.WriteStartObject("at");
            attractor.At.ToList().ForEach(axis => json.WriteNumber(axis.Key, axis.Value));
            json.WriteEndObject();
            json.WriteList("points", attractor.Points, json.WriteRealsValue);
            json.WriteObjects("phases", phases[attractor.Id], phase =>
            {
                json.WriteNumber("phase", phase.Phase);
                json.WriteNumber("fraction", phase.Share);
            });
        });
        json.WriteObjects("modes", map.Modes, mode =>
        {
            json.WriteMode(mode.Label, groups);
            WriteShare(mode.Cells);
        });
        json.WriteBoolean("tooManyAttractors", map.HasTooManyAttractors);
        json.WriteNumber("box", box);
        WriteMeasures(Measures);
        if (byPhase)
        {
            json.WriteStartObject("phaseBasins");
            WriteMeasures(PhaseMeasures);
            json.WriteEndObject();
        }

        void WriteShare(long cells)
        {
            json.WriteNumber("fraction", (double)cells / map.Plane.Cells);
            json.WriteNumber("cells", cells);
        }

        void WriteMeasures(BasinMeasures measures)
        {
            json.WriteReal("entropy", measures.Entropy);
            json.WriteReal("boundaryEntropy", measures.BoundaryEntropy);
            json.WriteReal("uncertaintyExponent", measures.UncertaintyExponent);
            json.WriteReal("wada", measures.Wada);
        }
    }

    public void Write(Summary summary)
    {
        summary.Table(["id", "mode", "share", "meaning", "exponent", $"points ({string.Join(", ", map.Model.States.Take(MostStates))}{More(map.Model.States)})"], Rows());
        foreach (Attractor attractor in map.Attractors.Where(attractor => attractor.IsTransient))
        {
            summary.Line($"{attractor.Name} is a long transient: an orbit left it when followed further. More --steps show where its cells go.");
        }

        if (map.Attractors.Where(attractor => !attractor.IsAttracting).Select(attractor => attractor.Name).ToArray() is [_, ..] repelling)
        {
            summary.Line($"Not attracting: {string.Join(", ", repelling.Take(MostRows))}{(repelling.Length > MostRows ? ", ..." : "")}. " +
                "Only starts that lie exactly in an invariant subspace, or land exactly on the set, reach it.");
        }

        if (!double.IsNaN(Measures.Entropy))
        {
            summary.Line($"Basins, in boxes of {string.Join(" x ", map.Plane.Axes.Select(_ => box))} cells: {Words(Measures)}");
            if (byPhase)
            {
                summary.Line($"Phase basins: {Words(PhaseMeasures)}");
            }
        }

        static string Words(BasinMeasures measures) =>
            $"entropy {Value(measures.Entropy)}, boundary entropy {Value(measures.BoundaryEntropy)}, "
            + $"uncertainty exponent {Value(measures.UncertaintyExponent)}"
            + (double.IsNaN(measures.Wada) ? "" : $", Wada share {Value(measures.Wada)}");

        static string Value(double value) => double.IsNaN(value) ? "none" : Summary.Number(value, 3);
    }

    private static string More<T>(IReadOnlyList<T> states) => states.Count > MostStates ? ", ..." : "";

    private static string PointsOf(Attractor attractor)
    {
        int shown = attractor.Label.Mode == Mode.Cycle && attractor.Points.Count * attractor.Points[0].Count <= 2 * MostPoints ? MostPoints : 1;
        IEnumerable<string> points = attractor.Points.Take(shown).Select(point => $"({string.Join(", ", point.Take(MostStates).Select(value => Summary.Number(value)))}{More(point)})");
        IEnumerable<string> at = attractor.At.Select(axis => $"{axis.Key}={Summary.Number(axis.Value)}");
        return $"{string.Join(" ", points)}{(attractor.Points.Count > shown ? " ..." : "")}{(attractor.At.Count > 0 ? " at " : "")}{string.Join(", ", at)}";
    }

    private ILookup<int?, (int Phase, double Share)> Phases() => map.Counts.Where(count => count.Label.Phase is not null).OrderBy(count => count.Label.Phase)
        .ToLookup(count => count.Label.Attractor, count => (count.Label.Phase!.Value, (double)count.Cells / map.Plane.Cells));

    private IEnumerable<string[]> Rows()
    {
        Attractor[] shown = [.. map.Attractors.OrderByDescending(attractor => attractor.Cells).Take(MostRows).OrderBy(attractor => attractor.Id)];
        ILookup<int?, (int Phase, double Share)> phases = Phases();
        foreach (Attractor attractor in shown)
        {
            string meaning = Meaning(attractor.Label) + (attractor.IsAttracting ? "" : ", not attracting");
            yield return [$"{attractor.Id}", attractor.Name, Summary.Percent(attractor.Fraction), meaning, Summary.Number(attractor.Exponent, 3), PointsOf(attractor)];
            foreach ((int phase, double share) in byPhase && attractor.Label.Period is > 1 and <= 2 * MostPoints ? phases[attractor.Id] : [])
            {
                yield return ["", "", Summary.Percent(share), $"  in phase {phase}", "", ""];
            }
        }

        if (shown.Length < map.Attractors.Count)
        {
            double rest = map.Attractors.Except(shown).Sum(attractor => attractor.Fraction);
            yield return ["", "rest", Summary.Percent(rest), $"{map.Attractors.Count - shown.Length} smaller basins", "", "--json lists them"];
        }

        foreach (ModeShare mode in map.Modes.Where(mode => map.Numbered.Count == 0 || !OrbitEnd.IsAttractor(mode.Label.Mode)).Take(MostRows))
        {
            yield return ["", mode.Label.ToString(), Summary.Percent(mode.Fraction), Meaning(mode.Label), "", ""];
        }
    }

    private string Meaning(ModeLabel label) => ModeRegions.Meaning(label, map.Model.Groups);
}
