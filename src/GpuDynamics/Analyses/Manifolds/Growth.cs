using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>What ended curves that would go on.</summary>
internal enum Bound
{
    None,
    Length,
    Points,
    Work,

    /// <summary>A stable curve ends within the window, where its orbits go too far outside to be followed.</summary>
    Domain,

    /// <summary>The saddle repels too fast for double precision to resolve its surroundings.</summary>
    Precision,
}

/// <summary>The curves of one kind from one saddle, within the window or not.</summary>
internal sealed record Growth(List<List<CurvePoint>> Curves, Bound Bound);

/// <summary>The bounds on the curves of one kind from one saddle. It serves one thread.</summary>
/// <param name="length">The most length within the window.</param>
/// <param name="points">The most points.</param>
/// <param name="work">The most evaluations of the map.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class Budget(double length, int points, long work, CancellationToken cancellationToken)
{
    private const int EvaluationsBetweenPauses = 256;

    private long spent;

    public double Length => length;

    public int Points => points;

    /// <summary>The share of the work that is done.</summary>
    public double Spent => (double)spent / work;

    /// <summary>Counts one evaluation.</summary>
    public void Spend()
    {
        if (++spent % EvaluationsBetweenPauses == 0)
        {
            Scheduler.GiveWay(cancellationToken);
        }
    }

    /// <summary>Whether a length whose gains shrink by a steady ratio has less than a tolerance left to gain.</summary>
    public static bool HasConverged(double gain, double lastGain, double tolerance) =>
        gain <= 0 || (gain < lastGain && gain < tolerance * (1 - (gain / lastGain)));
}
