namespace GpuDynamics;

/// <summary>One way in which audited cells changed.</summary>
public sealed class AuditChange
{
    internal AuditChange(string from, string to, int cells) => (From, To, Cells) = (from, to, cells);

    /// <summary>What the result says of the cells, such as C.</summary>
    public string From { get; }

    /// <summary>What the audit found, such as 12.</summary>
    public string To { get; }

    /// <summary>How many audited cells changed in this way.</summary>
    public int Cells { get; }
}

/// <summary>How many of a sample of a plane's cells changed when they were repeated with more steps and a nudged start.</summary>
public sealed class Audit
{
    /// <summary>The most cells that may be asked for. They give the share to within ±0.3% whatever it is.</summary>
    internal const int MostCells = 100_000;

    /// <summary>The quantile of the normal distribution that leaves 2.5% above it.</summary>
    private const double Z = 1.959963984540054;

    internal Audit(int cells, int steps, IReadOnlyList<AuditChange> changes)
    {
        int changed = changes.Sum(change => change.Cells);
        (Cells, Steps, Changes, Changed) = (cells, steps, changes, (double)changed / cells);

        // Wilson's score interval, which unlike p ± z·√(p(1 − p)/n) does not shrink to a point when nothing changed.
        double centre = changed + (Z * Z / 2), spread = Z * Math.Sqrt((changed * (1 - Changed)) + (Z * Z / 4)), weight = cells + (Z * Z);
        (Low, High) = (changed == 0 ? 0 : (centre - spread) / weight, changed == cells ? 1 : (centre + spread) / weight);
    }

    /// <summary>The cells that were repeated: as many as were asked for, or all of a smaller plane.</summary>
    public int Cells { get; }

    /// <summary>The budget of steps that they were given.</summary>
    public int Steps { get; }

    /// <summary>The share of them that changed, from 0 to 1.</summary>
    public double Changed { get; }

    /// <summary>The lower end of the 95% interval of that share in the whole plane.</summary>
    public double Low { get; }

    /// <summary>Its upper end.</summary>
    public double High { get; }

    /// <summary>The ways in which cells changed, the commonest first.</summary>
    public IReadOnlyList<AuditChange> Changes { get; }
}
