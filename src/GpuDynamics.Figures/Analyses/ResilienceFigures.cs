namespace GpuDynamics.Figures;

/// <summary>Draws a <see cref="ResilienceSurvey"/>.</summary>
public static class ResilienceFigures
{
    /// <summary>
    /// Along an axis, the attractors' shares as bands above their smallest fatal shocks. Without one, the attractors and their
    /// shocks over the first two states, beside the fatal shocks along each state.
    /// </summary>
    public static Figure ToFigure(this ResilienceSurvey survey)
    {
        ArgumentNullException.ThrowIfNull(survey);
        return Of(survey, 0, Math.Min(1, survey.Model.States.Count - 1));
    }

    /// <summary>The figure, over two states by number if it has no axis. They are the same in a model of one state.</summary>
    internal static Figure Of(ResilienceSurvey survey, int x, int y)
    {
        var regions = new ResilienceRegions(survey);
        if (survey.Axis is not null)
        {
            var bands = new ResilienceBands(survey, regions);
            return new Figure(survey.Scheduler, bands.Shares(), bands.Shocks())
            {
                Caption = CaptionOf(survey) + " A gap in a line: no fatal shock was found.",
            };
        }

        var panels = new ShockPanels(survey, regions);
        return new Figure(survey.Scheduler, panels.Portrait(x, y), panels.AlongStates())
        {
            Columns = 2,
            Legends = Legends.Shared,
            Caption = $"{CaptionOf(survey)} {panels.Explanation}",
        };
    }

    /// <summary>A noun with the survey's scale, if that is not the usual one.</summary>
    internal static string Scaled(ResilienceSurvey survey, string noun) =>
        survey.Settings.Scale == ShockScale.Relative ? $"{noun}, relative" : noun;

    private static string CaptionOf(ResilienceSurvey survey)
    {
        (Model model, ResilienceSettings settings) = (survey.Model, survey.Settings);
        IEnumerable<string> ranges = settings.Starts.Select(model.ParseStarts)
            .GroupBy(
                start => $"from {Captions.ValueOf(start.Low)} to {Captions.ValueOf(start.High)}",
                start => Symbols.Initial(start.Name))
            .Select(alike => $"{(alike.Count() > 4 ? $"{alike.First()} … {alike.Last()}" : string.Join(", ", alike))} {alike.Key}");
        string values = survey.Axis is { } axis ? $" at each of {axis.Size} values" : "";
        string reach = settings.Reach is double most ? $"; shocks up to {Symbols.Number(most)}" : "";
        return $"{Captions.Of(model, [.. survey.Axis is null ? [] : new[] { survey.Axis.Name }, .. survey.Sampled])} "
            + $"From {settings.Samples} starts{values}, with {string.Join(" and ", ranges)}; {settings.OrbitSettings.Steps} steps{reach}."
            + Captions.Extinction(survey.Attractors.Select(attractor => attractor.Label), model.Groups);
    }
}
