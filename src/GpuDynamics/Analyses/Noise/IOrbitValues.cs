namespace GpuDynamics.Analyses.Noise;

/// <summary>Gives each orbit of a batch some numbers, on one device and for one thread.</summary>
internal interface IOrbitValues : IDisposable
{
    /// <summary>The most orbits in a batch.</summary>
    int Capacity { get; }

    /// <summary>
    /// The values of some orbits: one array for each, with NaN for none, and last one that is 1 for an orbit that failed.
    /// </summary>
    /// <param name="count">The number of orbits.</param>
    /// <param name="inputs">The value of each axis in each orbit and, for a noisy map, last its replicate.</param>
    /// <param name="sharedReplicate">The replicate of all the orbits, if they have the same and that is worth knowing.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Arrays that hold until the next call.</returns>
    double[][] Compute(int count, double[][] inputs, double? sharedReplicate, CancellationToken cancellationToken);
}
