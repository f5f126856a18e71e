namespace GpuDynamics.Orbits;

/// <summary>Where a classified orbit stands. Loops over cells refill one instance, so whoever keeps it takes a <see cref="Copy"/>.</summary>
/// <param name="inputs">The values of the map's inputs.</param>
/// <param name="point">The state after <see cref="Step"/> steps.</param>
internal sealed class OrbitEnd(double[] inputs, double[] point)
{
    public double[] Inputs => inputs;

    public double[] Point => point;

    public ModeLabel Label { get; set; }

    public double Lyapunov { get; set; }

    public long Step { get; set; }

    public static bool IsAttractor(Mode mode) => mode is Mode.Cycle or Mode.Quasiperiodic or Mode.Chaotic;

    public static OrbitEnd Of(double[] inputs, SettledOrbit orbit) =>
        new(inputs, orbit.Point) { Label = orbit.Label, Lyapunov = orbit.Lyapunov, Step = orbit.Step };

    public OrbitEnd Copy() => new([.. inputs], [.. point]) { Label = Label, Lyapunov = Lyapunov, Step = Step };
}
