using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>
/// Keeps a continuation finite where the number of cycles grows exponentially with their length, as it does in chaos. Once the
/// cycles of one length are many, and more than were found, only a few stable ones are sought of each longer length.
/// </summary>
/// <param name="scans">The scans, which take the lengths in step with each other.</param>
internal sealed class Crowding(BranchScan[] scans)
{
    /// <summary>So many branches of one length in each scan are many. A small search can run out of starts with fewer.</summary>
    private const int ManyBranches = 5;

    private int? lastInFull;
    private bool hasThinned;

    /// <summary>The shortest length of which some cycles were left out, if there is one.</summary>
    public int? FirstIncomplete { get; private set; }

    /// <summary>What the user is told; nothing if no length had too many cycles.</summary>
    public IEnumerable<string> Notes => FirstIncomplete is null ? [] :
    [
        $"There are more cycles than could be followed: from period {FirstIncomplete} on, some are left out. "
        + (hasThinned ? $"Beyond period {lastInFull} only a few that are stable somewhere were sought. " : "")
        + "Ask for a shorter period or narrower ranges.",
    ];

    /// <summary>Takes in a length that the scans have just followed.</summary>
    public void Observe(int length)
    {
        hasThinned |= IsStableOnly(length);
        if (scans.Any(scan => scan.Shortfall.HasFlag(Shortfall.Unfinished)))
        {
            FirstIncomplete ??= length;
            int branches = scans.Sum(scan => scan.Branches.Count(branch => branch.Equations.Map.Length == length));
            lastInFull ??= branches >= ManyBranches * scans.Length ? length : null;
        }
    }

    public bool IsStableOnly(int length) => length > lastInFull;
}
