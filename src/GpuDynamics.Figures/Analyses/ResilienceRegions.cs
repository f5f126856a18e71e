namespace GpuDynamics.Figures;

/// <summary>
/// How the fates of a survey are named and inked. An attractor has the ink of its mode, unless a larger one has that mode too.
/// </summary>
internal sealed class ResilienceRegions
{
    private readonly ResilienceSurvey survey;
    private readonly Dictionary<int, Region> attractors = [];

    public ResilienceRegions(ResilienceSurvey survey)
    {
        this.survey = survey;
        IGrouping<int, AttractorResilience>[] all = [.. survey.Attractors.GroupBy(attractor => attractor.Id).OrderBy(alike => alike.Key)];
        Ink[] inks = DistinctInks.Of([.. all.Select(alike => (Ink?)Palette.Of(alike.First().Label))]);
        foreach ((IGrouping<int, AttractorResilience> alike, Ink ink) in all.Zip(inks))
        {
            AttractorResilience first = alike.First();
            Region mode = Of(first.Label, alike.Sum(attractor => attractor.Fraction) / survey.Profiles.Count);

            // The legend's entry for a mode begins with its label.
            string meaning = mode.Label![first.Label.ToString().Length..] + (alike.Any(one => one.IsAttracting) ? "" : ", not attracting");
            long rank = alike.Key - (1L << 40);
            attractors[alike.Key] =
                mode with { Label = first.Name + meaning, Mark = first.Name, Rank = rank, Ink = ink, AlwaysListed = false };
        }
    }

    public Region this[int id] => attractors[id];

    /// <summary>That of the starts which reach no attractor.</summary>
    public Region Of(ModeLabel label, double share) => ModeRegions.Of(label, survey.Model.Groups, share);
}
