using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Studies;

/// <summary>The settings of the commands that search for fixed points and cycles, and how their notes are shown.</summary>
internal static class Search
{
    public static Setting Period { get; } = new("period", "K", "Take in cycles up to this period, in steps (default 1, or one forcing period)");

    public static Setting Range { get; } =
        new("range", "STATE=LOW:HIGH", "Where to search along a state, in place of the model's range; repeatable") { Repeatable = true };

    public static Setting Effort { get; } = new("effort", "N", "Search from N times as many starting points (default 1)");

    public static IReadOnlyList<Setting> Settings { get; } = [Period, Range, Effort];

    public static SearchSettings ReadSearch(this Request request, Model model)
    {
        var settings = new SearchSettings
        {
            Period = request.Integer(Period, 1, SearchSettings.MostRounds * model.Forcing) ?? 1,
            Effort = request.Integer(Effort, 1, SearchSettings.MostEffort) ?? 1,
            Ranges = [.. request.All(Range).Select(text => request.Blame(Range, () => model.ParseAxis(text, 1))).Select(axis => new StateRange(axis.Name, axis.Low, axis.High))],
        };
        request.Blame(Range, () => StateBox.Known(model, settings.Ranges));
        return settings;
    }

    /// <summary>Shows the notes of a search as messages, so that they reach those who only ask for files.</summary>
    public static void Tell(this Session session, IEnumerable<string> notes)
    {
        foreach (string note in notes)
        {
            session.Notice($"note: {note}");
        }
    }
}
