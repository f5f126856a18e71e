using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>What users are told of unresolved cells: the cause, what would help, and nothing that would not.</summary>
internal static class Remedies
{
    /// <summary>Thin lines of unresolved cells run along every bifurcation curve. More than this share is a region.</summary>
    private const double WarningShare = 0.01;

    /// <summary>A warning for each reason that covers over 1% of a result.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<ReasonShare> shares, PlaneHeader header)
    {
        string state = header.Analysis == CoexistenceMap.AnalysisName ? "have unresolved starts" : "are unresolved";
        return shares.Where(share => share.Fraction > WarningShare).Select(share =>
            FormattableString.Invariant($"{100 * share.Fraction:0.00}% of the cells {state} ({ReasonColumn.NameOf(share.Reason)}): ")
            + $"{Cause(share.Reason, header.Settings)}. {Remedy(share.Reason, header.Settings, header.Format.IsSingle)}");
    }

    /// <summary>What befell such an orbit, as a clause.</summary>
    public static string Cause(Reason reason, OrbitSettings settings) => reason switch
    {
        Reason.LongCycle => $"the period is above the maximum of {settings.MaxPeriod}",
        Reason.Slow => $"the orbit had not settled when the budget of {settings.Steps} steps was spent",
        Reason.Saddle => "the orbit stays ever longer near cycles that repel",
        Reason.Rounding => "rounding captured the orbit",
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };

    /// <summary>What to do about it, in whole sentences.</summary>
    public static string Remedy(Reason reason, OrbitSettings settings, bool isSingle) => reason switch
    {
        Reason.LongCycle => settings.MaxPeriod < OrbitSettings.LongestPeriod
            ? "Raise the maximum period (--max-period)."
            : "No longer period can be sought.",
        Reason.Slow => settings.Steps < OrbitSettings.MostSteps ? "Raise the steps (--steps)." : "No larger budget can be given.",
        Reason.Saddle => "No setting helps: it approaches a heteroclinic cycle or the like.",
        Reason.Rounding => isSingle
            ? "More steps do not help, but double precision (--precision double) may."
            : "More steps do not help. Rewrite the map so that it keeps its digits, for instance a frequency p as its odds p/(1 - p).",
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };
}
