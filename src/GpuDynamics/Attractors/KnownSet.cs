using GpuDynamics.Orbits;

namespace GpuDynamics.Attractors;

/// <summary>An attractor that is no cycle: an invariant curve, a torus or a chaotic set, of any number of pieces.</summary>
internal sealed class KnownSet(Tracer tracer, OrbitEnd end) : KnownAttractor(tracer, end)
{
    private const int MostClouds = 24;

    /// <summary>An orbit that is still drifting towards its attractor is followed for up to so many step budgets.</summary>
    private const int MostBudgets = 8;

    private readonly List<Cloud> clouds = [];
    private Cloud? mature;

    /// <summary>On a line there is no room for a closed curve, and an orbit that is labelled Q is on the verge of chaos.</summary>
    private bool IsCurve => End.Label.Mode == Mode.Quasiperiodic && Moduli is not [0];

    private List<Cloud> Clouds
    {
        get
        {
            if (clouds.Count == 0)
            {
                HostOrbit orbit = Tracer.From(End);
                Advance(orbit);
                clouds.Add(new Cloud(orbit, () => Advance(orbit), Moduli, Unit));
            }

            return clouds;
        }
    }

    /// <summary>Whether a state, at which the forcing has its initial phase, is on the part of the attractor that has been sampled.</summary>
    public bool Holds(double[] state)
    {
        foreach (Cloud cloud in Clouds)
        {
            if (cloud.Holds(state))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The slow and sure comparison, for an orbit that is still converging or that lingers in another part of the
    /// attractor. If both are one attractor, this one keeps the other's first sample, and knows such orbits at once.
    /// </summary>
    public bool Absorbs(KnownSet other)
    {
        bool isSame = Mature().Touches(other.Mature()) || Clouds[0].Touches(other.Mature()) || (IsCurve && other.IsCurve && Mature().IsInLineWith(other.Mature()));
        if (!isSame)
        {
            return false;
        }

        if (clouds.Count < MostClouds)
        {
            clouds.Add(other.Clouds[0]);
        }

        return true;
    }

    /// <summary>
    /// Follows the orbit for ten more step budgets, and tells whether it fails or falls on one of some cycles meanwhile.
    /// The set is then a chaotic saddle, whose transients outlast the classifier.
    /// </summary>
    public bool IsLeft(IReadOnlyList<KnownCycle> cycles, out KnownCycle? outlet)
    {
        const int StepsBetweenLooks = 256;
        HostOrbit orbit = Tracer.From(End);
        outlet = null;
        for (long step = 1; outlet is null && step <= 10L * Tracer.Settings.Steps; step++)
        {
            if (!orbit.Advance())
            {
                return true;
            }

            if (step % StepsBetweenLooks == 0)
            {
                outlet = CycleAt(cycles, new OrbitEnd(End.Inputs, orbit.State) { Step = End.Step + step });
            }
        }

        return outlet is not null;

        static KnownCycle? CycleAt(IReadOnlyList<KnownCycle> cycles, OrbitEnd now) => cycles.FirstOrDefault(cycle => cycle.PhaseOf(now) >= 0);
    }

    /// <summary>Frees the samples. They are taken again if need be.</summary>
    public void Forget()
    {
        clouds.Clear();
        mature = null;
    }

    /// <summary>A sample spread over a whole step budget, taken once the orbit has stopped drifting.</summary>
    private Cloud Mature()
    {
        if (mature is not null)
        {
            return mature;
        }

        // Gaps of uneven length cannot fall into step with the bands of an attractor.
        int widest = Math.Max(3, 2 * Tracer.Settings.Steps / Cloud.Points / (IsForced ? Tracer.Map.Forcing : 1));
        var gaps = new Jitter();
        HostOrbit orbit = Tracer.From(End);
        Cloud before = Clouds[0];
        Skip(Cloud.Points * 2);
        for (int budget = 1; mature is null; budget++)
        {
            var cloud = new Cloud(orbit, () => Skip(1 + (int)(gaps.Next() * widest)), Moduli, Unit);
            (mature, before) = (budget == MostBudgets || cloud.Touches(before) ? cloud : null, cloud);
            Skip(mature is null ? Cloud.Points * widest / 2 : 0);
        }

        clouds.Add(mature);
        return mature;

        bool Skip(int points)
        {
            while (points > 0 && Advance(orbit))
            {
                points--;
            }

            return points == 0;
        }
    }
}
