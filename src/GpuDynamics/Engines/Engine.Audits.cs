using GpuDynamics.Analyses.Audits;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Repeats cells of a mode map with 20 times the steps and a nudged start, and says how many labels changed.</summary>
    /// <param name="map">The result, which does not change.</param>
    /// <param name="cells">How many cells, from 1 to 100,000. They are spread evenly over the plane.</param>
    /// <param name="progress">Gets the share of those cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">The number of cells is out of range.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public Audit AuditModes(ModeMap map, int cells, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return RunAudit(new ModeAuditor(map.Result), cells, progress, cancellationToken);
    }

    /// <summary>Audits basins: a cell has changed if its label has, or if it reaches another attractor.</summary>
    /// <inheritdoc cref="AuditModes"/>
    public Audit AuditBasins(BasinMap map, int cells, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return RunAudit(new BasinAuditor(map), cells, progress, cancellationToken);
    }

    /// <summary>Audits coexisting modes: a cell has changed if the modes of its attractors have, or their number.</summary>
    /// <inheritdoc cref="AuditModes"/>
    public Audit AuditCoexistence(
        CoexistenceMap map, int cells, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return RunAudit(new CoexistenceAuditor(map), cells, progress, cancellationToken);
    }

    /// <summary>Audits a Lyapunov chart: a cell has changed if an exponent has gone between negative, zero, positive and none.</summary>
    /// <inheritdoc cref="AuditModes"/>
    public Audit AuditLyapunov(
        LyapunovChart map, int cells, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        return RunAudit(new LyapunovAuditor(map), cells, progress, cancellationToken);
    }

    internal Audit RunAudit(Auditor auditor, int cells, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var run = new AuditRun(auditor, cells, Bench);
        ComputeInMemory(run.Job, progress, cancellationToken);
        return run.Outcome;
    }
}
