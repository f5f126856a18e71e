using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

/// <summary>A resilience survey for people: a table of the attractors, the shocks of the largest, and what was searched.</summary>
internal sealed class ResilienceSummary(ResilienceSurvey survey)
{
    /// <summary>The attractors in the table, those that get a paragraph, and the outcomes of a jump that are listed for each.</summary>
    private const int MostRows = 24, MostParagraphs = 4, MostOutcomes = 6;

    /// <summary>The most states that are shown of a point, and that get a line of their own.</summary>
    private const int MostStates = 8;

    /// <summary>A shock's direction is known to this share of its size, so smaller parts are shown as 0.</summary>
    private const double Unseen = 1e-3;

    /// <summary>A shock below this share of the reach is as good as none at all.</summary>
    private const double Slightest = 1e-8;

    private IReadOnlyList<string> States => survey.Model.States;

    public void Write(Summary summary)
    {
        if (survey.Axis is { } axis)
        {
            WriteSeries(summary, axis);
        }
        else
        {
            WriteProfile(summary, survey.Profiles[0]);
        }

        summary.Line();
        WriteSearch(summary);
    }

    private static string Brief(double? value) => value is double number ? Summary.Number(number, 4) : "";

    private static string List(IEnumerable<string> items) =>
        string.Join(", ", items.Take(MostStates)) + (items.Skip(MostStates).Any() ? ", ..." : "");

    private static string Tuple(IEnumerable<double> values, int digits = 6) =>
        $"({List(values.Select(value => Summary.Number(value, digits)))})";

    private static string Span(IEnumerable<double> values, Func<double, string> format) =>
        values.Any() ? string.Join(" to ", new[] { values.Min(), values.Max() }.Select(format).Distinct()) : "none";

    private static bool IsAnyFatal(AttractorResilience attractor) =>
        !attractor.IsAttracting && attractor.Shock?.Size < Slightest * attractor.Reach;

    private static string SizeOf(AttractorResilience attractor) =>
        attractor.Shock is null ? "none" : IsAnyFatal(attractor) ? "any" : Brief(attractor.Shock.Size);

    /// <summary>The vector of a shock, with 0 for the parts that are too small to be known.</summary>
    private static IEnumerable<double> Rounded(Shock shock) => shock.Vector.Zip(shock.Units, (part, unit) =>
        Math.Abs(part) > Unseen * shock.Size * unit && unit > 0 ? part : 0);

    private string Meaning(AttractorResilience attractor) => Meaning(attractor.Label) + (attractor.IsAttracting ? "" : ", not attracting");

    private string Meaning(ModeLabel label) => ModeRegions.Meaning(label, survey.Model.Groups);

    private string Words(Fate fate) =>
        fate.Id is int id ? $"attractor {id} ({Meaning(fate.Label)})"
        : fate.Points.Count > 0 ? $"{Meaning(fate.Label)}, {(fate.Label.Period == 1 ? "at" : "through")} {Tuple(fate.Points[0], 4)}"
        : Meaning(fate.Label);

    private void WriteProfile(Summary summary, ResilienceProfile profile)
    {
        List<string[]> rows =
        [
            .. profile.Attractors.Take(MostRows).Select(attractor => new[]
            {
                $"{attractor.Id}", attractor.Name, Summary.Percent(attractor.Fraction), Summary.Percent(attractor.Error),
                Meaning(attractor), SizeOf(attractor), Brief(attractor.ReturnTime), Brief(attractor.Amplification),
            }),
        ];
        if (profile.Attractors.Count > MostRows)
        {
            double rest = profile.Attractors.Skip(MostRows).Sum(attractor => attractor.Fraction);
            rows.Add(["", "rest", Summary.Percent(rest), "", $"{profile.Attractors.Count - MostRows} smaller basins", "", "", ""]);
        }

        rows.AddRange(profile.Failures.Select(failure =>
            new[] { "", failure.Fate.Name, Summary.Percent(failure.Fraction), "", Meaning(failure.Fate.Label), "", "", "" }));
        summary.Table(["id", "mode", "share", "error", "meaning", "fatal shock", "return time", "amplification"], rows);
        foreach (AttractorResilience attractor in profile.Attractors.Take(MostParagraphs))
        {
            summary.Line();
            WriteShocks(summary, attractor);
            WriteTipping(summary, attractor);
        }

        if (profile.Attractors.Count > MostParagraphs)
        {
            summary.Line();
            summary.Line($"--json has the same for the other {profile.Attractors.Count - MostParagraphs}.");
        }
    }

    private void WriteShocks(Summary summary, AttractorResilience attractor)
    {
        string where = attractor.Label.Period == 1 ? "at" : "through";
        summary.Line($"Attractor {attractor.Id}, {where} ({List(States)}) = {Tuple(attractor.Points[0])}");
        if (!attractor.IsAttracting)
        {
            summary.Line("  It does not attract: only starts that lie exactly in an invariant subspace, or land exactly on it, reach it.");
        }

        if (attractor.Shock is { } shock)
        {
            string place = attractor.Outline.Count == 1 ? "" : $" from {Place(attractor, shock)}";
            summary.Line(IsAnyFatal(attractor)
                ? "  The smallest push that was tried is fatal."
                : $"  Smallest fatal shock: {Summary.Number(shock.Size)}, by {Tuple(Rounded(shock), 3)}{place}");
            summary.Line($"  It leads to: {Words(shock.LeadsTo)}");
            string[] Cells(Shock? push) => push is null ? ["none", ""] : [Summary.Number(push.Size), push.LeadsTo.Name];
            summary.Table(
                ["  alone", "down", "leads to", "up", "leads to"],
                attractor.Along.Take(MostStates)
                    .Select(IReadOnlyList<string> (along) => [$"  {along.State}", .. Cells(along.Down), .. Cells(along.Up)]));
        }
        else
        {
            summary.Line($"  No fatal shock was found up to a size of {Brief(attractor.Reach)}.");
        }

        foreach ((string name, Shock removal) in attractor.Removals.Take(MostStates))
        {
            summary.Line($"  Removing all of {name}, a push of only {Summary.Number(removal.Size)}, leads to: {Words(removal.LeadsTo)}");
        }

        if (attractor.Removals.Count > 0)
        {
            summary.Line("  A removal does not count as a fatal shock, because the orbit returns if a trace is left.");
        }

        if (attractor.UnresolvedFrom is double doubt)
        {
            summary.Line(
                $"  Some shocks from a size of {Brief(doubt)} on stayed unresolved, and may be fatal. Raise --steps or --max-period.");
        }
    }

    private string Place(AttractorResilience attractor, Shock shock)
    {
        int point = attractor.Points.ToList().FindIndex(point => point.SequenceEqual(shock.From));
        return (attractor.Label.Mode == Mode.Cycle ? $"point {point}, " : "") + Tuple(shock.From)
            + (survey.Model.Forcing > 1 ? $" at n = {shock.Step}" : "");
    }

    private void WriteTipping(Summary summary, AttractorResilience attractor)
    {
        if (survey.Settings.After.Count == 0)
        {
            return;
        }

        Fate[] outcomes = [.. attractor.PointsTipTo.Concat(attractor.TipsTo).OrderByDescending(share => share.Fraction)
            .Select(share => share.Fate).Distinct()];
        static string Share(IReadOnlyList<FateShare> shares, Fate fate) =>
            Summary.Percent(shares.FirstOrDefault(share => share.Fate == fate)?.Fraction ?? 0);
        summary.Line($"  After {string.Join(", ", survey.Settings.After)}:");
        summary.Table(
            ["  of its basin", "of its points", "go to"],
            outcomes.Take(MostOutcomes)
                .Select(fate => new[] { Share(attractor.TipsTo, fate), Share(attractor.PointsTipTo, fate), Words(fate) }));
        if (outcomes.Length > MostOutcomes)
        {
            summary.Line($"  --json lists {outcomes.Length - MostOutcomes} rarer outcomes.");
        }
    }

    private void WriteSeries(Summary summary, Axis axis)
    {
        var all = survey.Profiles
            .SelectMany(profile => profile.Attractors, (profile, attractor) => (At: profile.At!.Value, Attractor: attractor))
            .GroupBy(entry => entry.Attractor.Id).OrderByDescending(alike => alike.Sum(entry => entry.Attractor.Fraction)).ToArray();
        summary.Table(
            ["id", "mode", "meaning", axis.Name, "share", "fatal shock", "least at"],
            all.Take(MostRows).OrderBy(alike => alike.Key).Select(alike =>
            {
                var shocked =
                    alike.Where(entry => entry.Attractor.Shock is not null).OrderBy(entry => entry.Attractor.Shock!.Size).ToArray();
                return new[]
                {
                    $"{alike.Key}", alike.First().Attractor.Name, Meaning(alike.MaxBy(entry => entry.Attractor.IsAttracting).Attractor),
                    Span(alike.Select(entry => entry.At), value => Brief(value)),
                    Span(alike.Select(entry => entry.Attractor.Fraction), Summary.Percent),
                    Span(shocked.Select(entry => entry.Attractor.Shock!.Size), value => Brief(value)),
                    shocked.Length > 0 ? Brief(shocked[0].At) : "",
                };
            }));
        if (all.Length > MostRows)
        {
            summary.Line($"The CSV file and --json list {all.Length - MostRows} rarer ones too.");
        }

        foreach (var failures in survey.Profiles.SelectMany(profile => profile.Failures).GroupBy(failure => failure.Fate.Label))
        {
            summary.Line($"Up to {Summary.Percent(failures.Max(failure => failure.Fraction))} of the starts are {Meaning(failures.Key)}.");
        }

        int doubted = survey.Profiles.Count(profile => profile.Attractors.Any(attractor => attractor.UnresolvedFrom is not null));
        if (doubted > 0)
        {
            summary.Line($"At {doubted} of the values, smaller shocks stayed unresolved and may be fatal. Raise --steps or --max-period.");
        }

        if (survey.Attractors.SelectMany(attractor => attractor.Removals.Keys).Distinct().ToArray() is [_, ..] removed)
        {
            summary.Line(
                $"Removing all of {List(removed)} can be a smaller push, but does not count: the orbit returns if a trace is left.");
        }

        if (survey.Settings.After.Count > 0)
        {
            summary.Line($"--json says where each basin goes after {string.Join(", ", survey.Settings.After)}.");
        }
    }

    private void WriteSearch(Summary summary)
    {
        ResilienceSettings settings = survey.Settings;
        string values = survey.Axis is { } axis ? $" at each of {axis.Size} values" : "";
        summary.Line($"Searched: {settings.Samples} starts{values} in {List(settings.Starts)}.");
        if (survey.Attractors.Count == 0)
        {
            bool isSlow = survey.Profiles.Any(profile => profile.Failures.Any(failure => failure.Fate.Label.Mode == Mode.Unresolved));
            summary.Line("None of them reaches an attractor" +
                (isSlow ? " that can be named. Raise --steps or --max-period, or move off the bifurcation if this is one." : "."));
            return;
        }

        string kept = survey.Populations.Count == 0 ? "" : $", which leave {List(survey.Populations)} at or above 0";
        summary.Line($"Tried: {survey.Attractors.Sum(attractor => (long)attractor.Tried)} shocks of sizes up to " +
            $"{Brief(survey.Attractors.Max(attractor => attractor.Reach))}{kept}.");
        if (settings.Scale == ShockScale.Relative)
        {
            summary.Line("Sizes measure each state against its value before the shock. A state that is 0 there is not pushed.");
        }

        summary.Line("An orbit confirmed every fatal shock. A search is no proof: a smaller shock, or another attractor, may exist.");
    }
}
