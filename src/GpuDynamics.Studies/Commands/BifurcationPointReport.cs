using System.Text.Json;

namespace GpuDynamics.Studies;

/// <summary>Lists the bifurcations on the branches of a diagram.</summary>
internal static class BifurcationPointReport
{
    /// <summary>The most points in the table for people. JSON has them all.</summary>
    private const int MostRows = 40;

    public static void Write(BifurcationDiagram diagram, Summary summary)
    {
        IReadOnlyList<BifurcationPoint> all = diagram.Bifurcations;
        if (all.Count == 0)
        {
            return;
        }

        HashSet<BifurcationPoint> shown = [.. all.OrderByDescending(point => point.Stable).Take(MostRows)];
        summary.Line();
        summary.Table(
            ["period", "bifurcation", diagram.Axis.Name, "coefficient", "meaning"],
            all.Where(shown.Contains).Select(string[] (point) =>
            [
                Summary.Number(point.Period),
                point.Kind.Name(),
                Summary.Number(BoundariesCommand.Rounded(diagram.Axis, point.Parameter), 8),
                point.Coefficient is { } coefficient ? Summary.Number(coefficient) : "",
                Meaning(point, diagram.Model.Forcing),
            ]));
        if (all.Count > MostRows)
        {
            summary.Line($"There are {all.Count} bifurcations; --json lists them all.");
        }
    }

    public static void Write(BifurcationDiagram diagram, Utf8JsonWriter json) =>
        json.WriteObjects("bifurcations", diagram.Bifurcations, point =>
        {
            json.WriteString("kind", point.Kind.Name());
            json.WriteNumber("period", point.Period);
            json.WriteReal("at", point.Parameter);
            json.WriteList("point", point.Point, json.WriteRealValue);
            json.WriteReal("coefficient", point.Coefficient ?? double.NaN);
            json.WriteString("criticality", point.Criticality?.Name());
            json.WriteBoolean("stable", point.Stable);
            json.WriteString("remark", point.WhyNoCoefficient);
        });

    private static string Meaning(BifurcationPoint point, int forcing)
    {
        string offspring = point.Kind switch
        {
            BifurcationKind.Flip => forcing > 1 ? "doubled cycle" : $"{2 * point.Period}-cycle",
            BifurcationKind.NeimarkSacker => "invariant curve",
            _ => "pair of solutions",
        };
        return (point.WhyNoCoefficient, point.Stable, point.Criticality) switch
        {
            ({ } cause, _, _) => $"no coefficient ({cause})",
            (_, false, { } criticality) => $"{criticality.Name()}, but unstable on both sides",
            (_, false, null) => "unstable on both sides",
            (_, _, Criticality.Supercritical) => $"supercritical (soft): a stable {offspring} grows from it",
            (_, _, Criticality.Subcritical) => $"subcritical (hard): an unstable {offspring} closes in, and the orbit jumps away",
            _ => point.Kind == BifurcationKind.Fold ? "a stable and an unstable solution meet and vanish"
                : "two branches exchange their stability",
        };
    }
}
