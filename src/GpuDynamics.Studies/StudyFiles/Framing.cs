using GpuDynamics.Figures;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>What a study changes about the axes of a panel. What is null stays as the command has it.</summary>
internal sealed record Framing(string? XLabel, string? YLabel, (double Low, double High)? XLimits, (double Low, double High)? YLimits, double? Aspect)
{
    public static Framing Read(Section panel, Model model) => new(
        panel.Words(panel.Find(Keys.XLabel)),
        panel.Words(panel.Find(Keys.YLabel)),
        LimitsOf(panel.Find(Keys.XLimits), model),
        LimitsOf(panel.Find(Keys.YLimits), model),
        panel.Find(Keys.Aspect)?.AsReal(0.1, 4));

    public Panel Limit(Panel panel) => panel with { X = Limit(panel.X, XLimits), Y = Limit(panel.Y, YLimits), Aspect = Aspect ?? panel.Aspect };

    /// <summary>This comes last, since overlays find their place by the labels that the commands gave.</summary>
    public Panel Rename(Panel panel) =>
        panel with { X = panel.X with { Label = XLabel ?? panel.X.Label }, Y = panel.Y with { Label = YLabel ?? panel.Y.Label } };

    private static PanelAxis Limit(PanelAxis axis, (double Low, double High)? limits) =>
        limits is var (low, high) ? axis with { Low = low, High = high, IsFitted = false } : axis;

    private static (double, double)? LimitsOf(Entry? entry, Model model)
    {
        if (entry is null)
        {
            return null;
        }

        IEnumerable<Entry> ends = entry.Items ?? entry.AsText().Split(':').Select(end => entry.With(entry.Key, end));
        return ends.Take(3).Select(end => Sketch.ValueOf(end, model)).ToArray() is [double low, double high] && low < high && double.IsFinite(high - low)
            ? (low, high)
            : throw entry.Invalid("must be \"LOW:HIGH\" or [LOW, HIGH], with LOW below HIGH.");
    }
}
