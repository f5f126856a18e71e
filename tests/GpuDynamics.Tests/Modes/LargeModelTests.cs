using System.Numerics;
using GpuDynamics.Orbits;

namespace GpuDynamics.Tests.Modes;

/// <summary>Models whose cycles are checked by products with the Jacobian.</summary>
public class LargeModelTests
{
    private const int States = 40;

    /// <summary>
    /// On a ring the multipliers of a synchronous cycle are those of one patch, times (1 − d + d·cos θ) for each step. The Ricker map's
    /// fixed point has 1 − r, and its 2-cycle (1 − r·a)(1 − r·b) with a + b = 2.
    /// </summary>
    [Fact]
    public void A_ring_has_the_cycles_and_exponents_of_one_patch()
    {
        double[] rates = [0.3, 1.5, 1.95, 2.2];
        SettledOrbit[] orbits = Settled.Along(Ring(0.1), "r", rates);
        double a = 0.5;
        for (int step = 0; step < 1000; step++)
        {
            a *= Math.Exp(2.2 * (1 - a));
        }

        double[] exponents = [.. rates[..3].Select(r => Math.Log(Math.Abs(1 - r))), Math.Log(Math.Abs((1 - (2.2 * a)) * (1 - (2.2 * (2 - a))))) / 2];
        Assert.Equal([1, 1, 1, 2], orbits.Select(orbit => orbit.Period));
        Assert.All(orbits.Zip(exponents), pair => Assert.InRange(pair.First.Lyapunov / pair.Second, 0.97, 1.03));
    }

    /// <summary>With d = −0.04 the shortest wave has the multiplier 1.08(1 − r), which is −1.0044 at r = 1.93, amid a dense band of others.</summary>
    [Fact]
    public void A_synchronous_point_that_a_faint_wave_will_leave_is_not_the_attractor()
    {
        SettledOrbit[] orbits = Settled.Along(Ring(-0.04).With("spread", 0).With("wave", 1e-10), "r", [1.92, 1.93]);
        Assert.Equal([1, 2], orbits.Select(orbit => orbit.Period));
    }

    /// <summary>With a delay of T the fixed point is stable for r below 2cos(Tπ/(2T + 1)), here 0.0398 (Levin and May 1976). Its multipliers solve λᵀ(λ − 1) = −r.</summary>
    [Fact]
    public void A_long_delay_has_its_exponent_and_its_threshold()
    {
        const int Delay = States - 1;
        string queue = string.Concat(Enumerable.Range(1, Delay).Select(i => $"state x{i} = 0.9\nx{i}' = x{i - 1}\n"));
        SettledOrbit[] orbits = Settled.Along(Model.Parse($"param r = 0.02\nstate x0 = 0.9\nx0' = x0*exp(r*(1 - x{Delay}))\n{queue}"), "r", [0.02, 0.039, 0.045]);

        Complex root = new(0.99, 0.03);
        for (int round = 0; round < 50; round++)
        {
            root -= ((Complex.Pow(root, Delay) * (root - 1)) + 0.02) / (Complex.Pow(root, Delay - 1) * (((Delay + 1) * root) - Delay));
        }

        Assert.Equal(["1", "1", "Q"], orbits.Select(orbit => orbit.Label.ToString()));
        Assert.InRange(orbits[0].Lyapunov / Math.Log(root.Magnitude), 0.97, 1.03);
    }

    [Fact]
    public void A_rare_invader_counts_however_many_states_hide_it()
    {
        Model model = Model.Parse(Ring(0.1).Text + "\nparam c = 1\nstate y = 1e-30\ny' = c*x0*y/(1 + y)\ngroup invader = y").With("r", 1.5);
        Assert.Equal(["1/0", "1"], Settled.Along(model, "c", [0.98, 1.02]).Select(orbit => orbit.Label.ToString()));
    }

    private static Model Ring(double migration) => Model.Parse("param r = 2, d = 0, spread = 0.002, wave = 0\n" + string.Concat(Enumerable.Range(0, States).Select(i => $"""
        state x{i} = 0.5 + spread*{i * i % 7} + wave*{i % 2}
        let grown{i} = x{i}*exp(r*(1 - x{i}))
        x{i}' = (1 - d)*grown{i} + d/2*(grown{(i + 1) % States} + grown{(i + States - 1) % States})

        """))).With("d", migration);
}
