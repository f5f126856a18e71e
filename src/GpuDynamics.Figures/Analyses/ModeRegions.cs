namespace GpuDynamics.Figures;

/// <summary>How a mode is named, ordered and filled, the same in every figure and table.</summary>
internal static class ModeRegions
{
    /// <param name="label">The mode.</param>
    /// <param name="groups">The model's groups. Where there are several, the legend names those that died out.</param>
    /// <param name="share">The mode's part of the plane.</param>
    /// <param name="reason">Why it is unresolved, if it is.</param>
    public static Region Of(ModeLabel label, IReadOnlyList<string> groups, double share, Reason reason = Reason.None)
    {
        string meaning = reason != Reason.None ? $" {Meaning(reason)}"
            : label.Mode is Mode.Cycle or Mode.Missing || label.ExtinctGroups != 0 ? "" : $" {Meaning(label)}";
        string extinct = groups.Count > 1 && label.ExtinctGroups != 0 ? $" (no {string.Join(", ", Extinct(label, groups))})" : "";
        return new Region($"{label}{meaning}{extinct}", Palette.Of(label, reason))
        {
            Mark = label.Mode == Mode.Missing ? null : label.ToString(),
            Rank = Rank(label) + ((long)reason << 16),
            Share = share,
            AlwaysListed = label.Mode != Mode.Cycle,
        };
    }

    /// <summary>Periods ascending, then Q, C, IV, D and ?, each followed by its kin; missing cells last.</summary>
    public static long Rank(ModeLabel label) =>
        ((label.Mode == Mode.Missing ? 255L : (long)label.Mode) << 32) | ((long)label.Period << 16) | (uint)label.ExtinctGroups;

    /// <summary>The mode in words, without its extinct groups.</summary>
    public static string Meaning(ModeLabel label) => label.Mode switch
    {
        Mode.Cycle => label.Period == 1 ? "fixed point" : $"{label.Period}-cycle",
        Mode.Missing => "not computed",
        _ => GpuDynamics.Analyses.Modes.ModeColumns.ModeNames[(int)label.Mode],
    };

    /// <summary>The mode in words, and then its extinct groups.</summary>
    public static string Meaning(ModeLabel label, IReadOnlyList<string> groups) =>
        label.ExtinctGroups == 0 ? Meaning(label) : $"{Meaning(label)}, {string.Join(" and ", Extinct(label, groups))} extinct";

    /// <summary>A reason in the few words that a legend has room for.</summary>
    private static string Meaning(Reason reason) => reason switch
    {
        Reason.LongCycle => "long cycle",
        Reason.Slow => "slow to settle",
        Reason.Saddle => "near saddles",
        _ => "lost to rounding",
    };

    /// <summary>The names of the groups that died out.</summary>
    public static IEnumerable<string> Extinct(ModeLabel label, IReadOnlyList<string> groups) =>
        groups.Where((_, group) => ((label.ExtinctGroups >> group) & 1) != 0);
}
