using GpuDynamics.Analyses.Orbits;
using GpuDynamics.Devices;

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
    public Orbit Orbit(Model model, OrbitSettings? settings = null, Intervention? intervention = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        settings ??= new OrbitSettings();
        intervention?.Check(model, settings);
        settings = FitToForcing(model, settings);
        var undisturbed = new OrbitLeg(model, 0, settings);
        OrbitLeg[] legs = intervention is not null && undisturbed.After(intervention, cancellationToken) is { } after ? [undisturbed, after] : [undisturbed];
        IDevice device = DeviceForDoubles(1);
        return new Orbit(legs, Array.ConvertAll(legs, leg => new OrbitSettler(leg, device, cancellationToken).Settle()), legs.Length > 1 ? intervention : null);
    }
}
