using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Threads;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>A cycle at one value of the parameter.</summary>
/// <param name="Value">The value of the parameter.</param>
/// <param name="Orbit">
/// The state at each step, from the model's first step until the cycle closes in phase with the forcing. Each moves
/// continuously along the branch, except that angles are wrapped.
/// </param>
/// <param name="Moduli">The circle of each angle, declared or not, and 0 for the other states.</param>
internal sealed record BranchPoint(double Value, double[][] Orbit, double[] Moduli);

/// <summary>A stretch of a branch of cycles over which the stability stays the same. Neighbouring stretches meet.</summary>
/// <param name="Period">The least period of the states, in steps.</param>
/// <param name="Stable">Whether no multiplier is outside the unit circle.</param>
/// <param name="Points">The cycles in order along the branch, which may turn back at a fold.</param>
internal sealed record Branch(int Period, bool Stable, IReadOnlyList<BranchPoint> Points);

/// <summary>The fixed points and cycles of a model along one parameter, stable and unstable.</summary>
/// <param name="All">The stretches, shorter cycles first.</param>
/// <param name="Notes">Sentences for the user on what the search chose or could not do.</param>
internal sealed record Branches(IReadOnlyList<Branch> All, IReadOnlyList<string> Notes)
{
    private const int Stations = 17, Starts = 100, Orbits = 1024;

    private static readonly Fineness ForDrawing = new(Stride: 1.0 / 256, Sag: 1e-4);

    /// <summary>Where a multiplier of a branch is on the unit circle, by period and then along the axis.</summary>
    public IReadOnlyList<BifurcationPoint> Bifurcations { get; init; } = [];

    /// <summary>The shortest period whose cycles were too many to follow, if there is one.</summary>
    public int? FirstIncomplete { get; init; }

    /// <summary>Whether cycles or parts of branches were left out for another reason, which a note gives.</summary>
    public bool HasGaps { get; init; }

    /// <summary>Refuses what <see cref="Follow"/> would refuse, without computing.</summary>
    /// <exception cref="InputException">An axis is not a parameter, or the settings do not suit the model.</exception>
    public static void Check(Model model, SearchSettings settings, params Axis[] axes)
    {
        model.CheckStates(ModelLimits.DenseStates, "Following fixed points and cycles along parameters", "Orbit diagrams and mode maps bear more.");
        model.Bind([.. axes.Select(axis => axis.Name)]);
        if (axes.FirstOrDefault(axis => model.States.Contains(model.DeclaredName(axis.Name))) is { } state)
        {
            throw new InputException($"Fixed points and cycles are followed along parameters, but '{state.Name}' is a state.");
        }

        settings.Lengths(model);
        StateBox.Known(model, settings.Ranges);
    }

    /// <summary>Follows every cycle up to the settings' period over the range of an axis, whose size does not matter.</summary>
    /// <exception cref="InputException">The axis is not a parameter, or the settings do not suit the model.</exception>
    public static Branches Follow(Model model, Axis axis, SearchSettings settings, ModelCache models, CancellationToken cancellationToken)
    {
        Check(model, settings, axis);
        var free = new FreeParameter(0, axis);
        double[][] stations = [.. Enumerable.Range(0, Stations).Select(i => new[] { free.ValueAt(BranchScan.Station(i, Stations)) })];
        var space = new SearchSpace(model, models, settings.Ranges, [axis.Name], stations, (int)(Starts / SearchSpace.Cost(model)), cancellationToken);
        (StateBox box, Shortfall shortfall) = space.Single();
        int[] lengths = settings.Lengths(model);
        int orbits = Math.Max(Stations, (int)(Orbits * settings.Effort / SearchSpace.Cost(model)));
        var scan = new BranchScan(space.Map, box, stations[0], free, ForDrawing, lengths, orbits);
        var crowding = new Crowding([scan]);
        foreach (int length in lengths)
        {
            var searches = new CycleSearch[crowding.IsStableOnly(length) ? 0 : Stations];
            Scheduler.Current.For(
                searches.Length,
                i => searches[i] = new CycleSearch(new ReturnMap(space.Map, box, length, stations[i])).Run(Starts * settings.Effort, i, cancellationToken),
                cancellationToken);
            for (int i = 0; i < searches.Length; i++)
            {
                scan.Seed(searches[i], BranchScan.Station(i, Stations));
            }

            scan.Follow(length, crowding.IsStableOnly(length), cancellationToken);
            crowding.Observe(length);
        }

        var stretches = new Stretches(scan, box, axis, model.Forcing);
        shortfall |= (scan.Shortfall & ~(Shortfall.Jump | Shortfall.Stalled)) | Unfollowed([scan]);
        shortfall |= stretches.HasLostEnds ? Shortfall.Stalled : Shortfall.None;
        return new Branches(stretches.All, [.. box.Notes, .. Explain(shortfall, stretches.All.Count > 0), .. crowding.Notes])
        {
            Bifurcations = BranchBifurcations.Of(
                scan.Crossings, length => new ReturnMap(space.Map, box, length, stations[0]), free, cancellationToken),
            FirstIncomplete = crowding.FirstIncomplete,
            HasGaps = (shortfall & (Shortfall.Continuum | Shortfall.Degenerate | Shortfall.Stalled | Shortfall.OtherSizes)) != 0,
        };
    }

    /// <summary>Tells whether there is a length of which cycles were met, but none could be followed.</summary>
    public static Shortfall Unfollowed(BranchScan[] scans) => scans.SelectMany(scan => scan.DegenerateLengths)
        .Except(scans.SelectMany(scan => scan.Branches).Select(branch => branch.Equations.Map.Length)).Any()
        ? Shortfall.Degenerate
        : Shortfall.None;

    /// <summary>Sentences on what a continuation could not do.</summary>
    public static IEnumerable<string> Explain(Shortfall shortfall, bool foundCycles)
    {
        if (shortfall.HasFlag(Shortfall.Continuum))
        {
            yield return "The Jacobian is singular (a multiplier is 1) at many solutions, as under a conserved quantity. "
                + "Such solutions cannot be followed; use the conserved quantity to remove a state.";
        }
        else if (shortfall.HasFlag(Shortfall.Degenerate))
        {
            yield return "Some cycles have a multiplier too near to 1 to be followed, as in a very thin tongue. They are left out.";
        }
        else if (!foundCycles)
        {
            yield return "Newton's method converged to no admissible fixed point or cycle in the ranges of the states. There may be none.";
        }

        if (shortfall.HasFlag(Shortfall.Stalled))
        {
            yield return "A continuation did not converge, at a kink of the map or a singular Jacobian. What it had found is kept, but part or all of a curve may be missing.";
        }

        if (shortfall.HasFlag(Shortfall.Jump))
        {
            yield return "A multiplier jumps across the unit circle, at a kink of the map or on a very steep cycle. Such a change of stability is not traced.";
        }

        if (shortfall.HasFlag(Shortfall.NoDerivative))
        {
            yield return "Along some branches the map has no derivative, or an infinite one, so they have no multipliers. "
                + "They count as not stable, and their bifurcations are not traced.";
        }

        if (shortfall.HasFlag(Shortfall.OtherSizes))
        {
            yield return "There are fixed points far larger or smaller than the ranges of the states, which may be missing. "
                + "Give ranges of their size to follow them.";
        }

        if (shortfall.HasFlag(Shortfall.Horizon))
        {
            yield return $"A curve ends where a state grows beyond {StateBox.Horizon} times its range. Wider ranges follow it further.";
        }
    }
}
