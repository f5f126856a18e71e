namespace GpuDynamics.Figures;

/// <summary>Draws an <see cref="Orbit"/>.</summary>
public static class OrbitFigures
{
    /// <summary>The orbit as time series, a space–time picture, a phase portrait or a cobweb.</summary>
    /// <param name="orbit">The orbit.</param>
    /// <param name="view">The panels; null for the usual ones.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The view does not fit the orbit's model or its steps.</exception>
    public static Figure ToFigure(this Orbit orbit, OrbitView? view = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(orbit);
        view = (view ?? new OrbitView()).For(orbit.Model, orbit.Settings, orbit.Noise);
        (int from, int to) = view.StepsOf(orbit);
        var planes = new List<Panel>();
        if (view.Portrait is var (x, y))
        {
            planes.Add(PortraitPanel.Of(orbit, x, y, view.Steps, cancellationToken));
        }

        if (view.Cobweb)
        {
            planes.Add(CobwebPanel.Of(orbit, from, to, cancellationToken));
        }

        Panel[] panels =
        [
            .. view.Series.SelectMany(names => OrbitView.IndexedIn(names, orbit.Model) is { } family
                ? SpaceTimePanels.Of(orbit, family, from, to, cancellationToken)
                : [SeriesPanel.Of(orbit, names, from, to, cancellationToken)]),
            .. planes,
        ];
        bool isPaired = panels.Length > view.Series.Count;
        double aspect = isPaired ? 0.8 : view.Series.Count > 1 ? 0.3 : 0.5;
        return new Figure(orbit.Scheduler, [.. panels.Select(panel => panel with { Aspect = aspect })])
        {
            Columns = isPaired ? 2 : 1,
            Caption = CaptionOf(orbit) + NoiseOf(orbit, view),
        };
    }

    /// <summary>The mode in words, with its phase and its extinct groups: "3-cycle in phase 1, predator extinct".</summary>
    internal static string Describe(OrbitOutcome outcome, Model model) =>
        (outcome is { IsNoisy: true, FailedAt: null } ? "noisy" : ModeRegions.Meaning(outcome.Label))
        + (outcome.Label.Period > 1 ? $" in phase {outcome.Phase}" : outcome.FailedAt is { } step ? $" at step {step}" : "")
        + (outcome.Label.ExtinctGroups == 0 ? "" : $", {string.Join(" and ", ModeRegions.Extinct(outcome.Label, model.Groups))} extinct");

    /// <summary>The clusters in words: "2 clusters of synchronous patches (8 + 8)".</summary>
    internal static string Describe(Clusters clusters)
    {
        const int MostListed = 8;
        int patches = clusters.OfPatch.Count;
        string sizes = string.Join(" + ", clusters.OfPatch.CountBy(cluster => cluster).Select(cluster => cluster.Value).OrderDescending());
        string count = clusters.Count == 1 ? $"1 cluster, as all {patches} patches are synchronous"
            : clusters.Count == patches ? $"{patches} clusters, as no two patches are synchronous"
            : $"{clusters.Count} clusters of synchronous patches ({(clusters.Count <= MostListed ? sizes : $"{patches} patches in all")})";
        return clusters.AreStable ? count : $"{count}, but a small push ends that";
    }

    private static string NoiseOf(Orbit orbit, OrbitView view)
    {
        bool hasOthers = view.Portrait is not null || view.Cobweb
            || view.Series.Any(panel => OrbitView.IndexedIn(panel, orbit.Model) is not null);
        string lasting = orbit.Outcome.FailedReplicates > 0 ? " that have not failed" : "";
        return (orbit.HasBand ? $" Time series: the median and the central 90% of the replicates{lasting}." : "")
            + (orbit.HasBand && hasOthers ? " Other panels: the first replicate." : "")
            + (orbit.IsNoisy && view.Cobweb ? " The graph is that of the map with its noise at its mean." : "");
    }

    private static string CaptionOf(Orbit orbit)
    {
        string settings = Captions.Of(orbit.Model, [], drawn: orbit.IsNoisy ? orbit.Noise : null);
        string outcome = Describe(orbit.Outcome, orbit.Model);
        outcome += orbit.Outcome.Clusters is { } clusters ? $"; {Describe(clusters)}" : "";
        if (orbit.Intervention is not { } intervention)
        {
            return orbit.HasBand || orbit.Outcome is { IsNoisy: true, FailedAt: null } ? settings : $"{settings} Mode: {outcome}.";
        }

        IEnumerable<string> changes = intervention.Changes
            .Select(change => $"{Symbols.Of(change.Key)} → {Symbols.Expression(change.Value.Trim())}")
            .Concat(intervention.PhaseShift == 0 ? [] : [$"the forcing is shifted by {Symbols.Number(intervention.PhaseShift, 10)}"]);
        string modes = orbit.Undisturbed.IsNoisy ? "" : $" Before: {Describe(orbit.Undisturbed, orbit.Model)}. After: {outcome}.";
        return $"{settings} At step {intervention.Step}, {string.Join(", ", changes)}.{modes}";
    }
}
