using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Orbits;

/// <summary>Finds the <see cref="Clusters"/> of a settled orbit.</summary>
internal sealed class Synchrony
{
    /// <summary>Patches that stay this close, relative to the largest of them, are synchronous.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>A tenth of the tolerance, so that a push splits a cluster only by growing.</summary>
    private const double Push = 0.1 * Tolerance;

    /// <summary>The steps in which differences can fade or grow: at a rate of 0.001 a step, by a factor of 10⁸.</summary>
    private const int SettlingSteps = 20_000;

    private const int ComparedSteps = 500;

    private readonly OrbitLeg leg;
    private readonly CancellationToken cancellationToken;

    /// <summary>For each indexed state, the number of each patch's member.</summary>
    private readonly int[][] states;

    private readonly double[] moduli;

    private Synchrony(OrbitLeg leg, Family patches, CancellationToken cancellationToken)
    {
        (this.leg, this.cancellationToken, moduli) = (leg, cancellationToken, leg.Map.Moduli([]));
        states = [.. leg.Model.IndexedStates.Where(family => family.Bounds.SequenceEqual(patches.Bounds) && family.Members.Count == patches.Members.Count)
            .Select(family => family.Members.Select(member => member.Symbol.Index).ToArray())];
    }

    /// <summary>Null if the model has no patches, or the orbit fails on the way.</summary>
    /// <param name="leg">The orbit.</param>
    /// <param name="point">Where it has settled, packed.</param>
    /// <param name="time">The value of n there.</param>
    /// <param name="period">That of its cycle, or 0.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static Clusters? Of(OrbitLeg leg, double[] point, int time, int period, CancellationToken cancellationToken)
    {
        if (leg.Model.IndexedStates.FirstOrDefault() is not { } patches)
        {
            return null;
        }

        // A cycle is exact already, and one that repels would be left.
        var synchrony = new Synchrony(leg, patches, cancellationToken);
        if ((period > 0 ? synchrony.Follow(point, time, 0, period) : synchrony.Follow(point, time, SettlingSteps, ComparedSteps)) is not { } rows)
        {
            return null;
        }

        int[] clusters = synchrony.Sort(rows);
        return new Clusters(clusters, clusters.Max() == clusters.Length || synchrony.Withstand(clusters, point, time));
    }

    private bool Withstand(int[] clusters, double[] point, int time)
    {
        var random = new Random(1);
        double[] pushed = Array.ConvertAll(point, value => value * (1 + (Push * (random.NextDouble() - 0.5))));
        return Follow(pushed, time, SettlingSteps, ComparedSteps) is { } rows
            && Sort(rows) is var after && clusters.Zip(after).Distinct().Count() == clusters.Max();
    }

    private double[][]? Follow(double[] point, int time, int skipped, int steps)
    {
        var orbit = new HostOrbit(leg.Map, [], point, time, leg.Settings.ChosenEscape);
        var rows = new double[steps][];
        for (int step = 0; step < steps; step++)
        {
            if (!orbit.Advance(step == 0 ? skipped : 1, cancellationToken))
            {
                return null;
            }

            rows[step] = Array.ConvertAll(orbit.State, DeepLows.ToDouble);
        }

        return rows;
    }

    private int[] Sort(double[][] rows)
    {
        // States that die out do so in any proportion, so they are measured against their start as well.
        double[] start = leg.Map.Start([]);
        double[] tolerances = Array.ConvertAll(states, members =>
            Tolerance * members.Max(state => Math.Max(moduli[state] + (Tolerance * Math.Abs(start[state])), rows.Max(row => Math.Abs(row[state])))));
        bool Agree(int a, int b) => states.Zip(tolerances, (members, tolerance) =>
            Array.TrueForAll(rows, row => Math.Abs(HostMap.Difference(row[members[a]], row[members[b]], moduli[members[a]])) <= tolerance)).All(agree => agree);

        List<int> founders = [];
        var clusters = new int[states[0].Length];
        for (int patch = 0; patch < clusters.Length; patch++)
        {
            clusters[patch] = founders.FindIndex(founder => Agree(founder, patch)) + 1;
            if (clusters[patch] == 0)
            {
                founders.Add(patch);
                clusters[patch] = founders.Count;
            }
        }

        return clusters;
    }
}
