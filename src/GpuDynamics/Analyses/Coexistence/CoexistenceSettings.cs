using GpuDynamics.Analyses.Coexistence;

namespace GpuDynamics;

/// <summary>Which starts are tried in each cell of a <see cref="CoexistenceMap"/>, and how long they are followed.</summary>
public sealed record CoexistenceSettings
{
    /// <summary>
    /// The initial values that are sampled, each as NAME or NAME=LOW:HIGH, where the ends may use parameters. If there is
    /// none, every state that has a range in the model and is neither set nor an axis.
    /// </summary>
    public IReadOnlyList<string> Starts { get; init; } = [];

    /// <summary>The starts in each cell, from 1 to 10,000.</summary>
    public int Samples
    {
        get;
        init => field = value is >= 1 and <= CoexistenceAnalysis.MostSamples
            ? value
            : throw new InputException($"The number of samples must be from 1 to {CoexistenceAnalysis.MostSamples}, not {value}.");
    } = CoexistenceAnalysis.UsualSamples;

    /// <summary>How long orbits are followed.</summary>
    public OrbitSettings OrbitSettings { get; init; } = new();
}
