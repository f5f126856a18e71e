using GpuDynamics.Analyses.Orbits;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Follows the orbit from a model's initial values, always in double precision, and finds what it settles on.</summary>
    /// <param name="model">The map and its start.</param>
    /// <param name="settings">How long the orbit is followed; null for the defaults.</param>
    /// <param name="intervention">A disturbance on the way, if any. The orbit gets the whole budget again from there.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">A value of the model is not finite, or the intervention does not fit the model.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public Orbit Orbit(
        Model model, OrbitSettings? settings = null, Intervention? intervention = null, CancellationToken cancellationToken = default) =>
        NoisyOrbit(model, new NoiseSettings(), settings, intervention, cancellationToken);

    /// <summary>
    /// As <see cref="Orbit"/>, which draws one run of a model's noise with seed 1, but with any seed and up to 100,000 replicates.
    /// </summary>
    /// <inheritdoc cref="Orbit" path="/*[not(self::summary)]"/>
    public Orbit NoisyOrbit(
        Model model, NoiseSettings noise, OrbitSettings? settings = null, Intervention? intervention = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(noise);
        settings ??= new OrbitSettings();
        double work = ((double)settings.Steps * noise.Replicates) + OrbitSettler.MeasuredSteps;
        return Run(work, () => GpuDynamics.Orbit.Follow(model, settings, noise, intervention, Bench, cancellationToken), cancellationToken);
    }
}
