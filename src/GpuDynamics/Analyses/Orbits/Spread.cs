namespace GpuDynamics;

/// <summary>How a quantity is spread over the replicates of a noisy orbit at one step.</summary>
/// <param name="Low">The value that 5% of them lie below.</param>
/// <param name="Median">The value that half of them lie below.</param>
/// <param name="High">The value that 5% of them lie above.</param>
public readonly record struct Spread(double Low, double Median, double High);
