using GpuDynamics.Attractors;
using GpuDynamics.Models;

namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Seeks the minimal fatal shock of one attractor (Halekotte and Feudel 2020).
/// <list type="number">
/// <item>Fatal pushes are gathered: along each state, to the nearest starts with other fates, and in scattered directions.</item>
/// <item>The smallest few that lie far from each other each begin a rough <see cref="Descent"/>, and the best of them a fine one.</item>
/// <item>Smaller pushes are scattered, everywhere and at all scales round the best, until none is fatal. That deals with fractal
/// edges.</item>
/// </list>
/// It draws its own irregular numbers, so it finds the same whatever runs beside it.
/// </summary>
internal sealed class ShockSearch
{
    /// <summary>The tolerance at which descents are compared.</summary>
    private const double Rough = 1e-3;

    /// <summary>A rough descent that ends within this factor of the best may yet be the better one.</summary>
    private const double CloseRival = 1.02;

    /// <summary>Leads are sought up to this factor above the smallest push so far, and at least this share of their size apart.</summary>
    private const double LeadMargin = 1.4, LeadSpacing = 0.45;

    /// <summary>The points of a set that the starts are ranked by, and the nearest starts that are kept for each lead.</summary>
    private const int RankingPoints = 64, StartsPerLead = 4;

    /// <summary>The neighbouring points from which the best push is tried again.</summary>
    private const int Neighbours = 32;

    private readonly ShockSpace space;
    private readonly Effort effort;
    private readonly Jitter jitter = new();
    private readonly Push[] towardsStarts;

    /// <param name="space">The attractor.</param>
    /// <param name="elsewhere">Starts that have another fate.</param>
    /// <param name="removable">The groups, and the states that are in none.</param>
    /// <param name="effort">How hard it searches.</param>
    public ShockSearch(ShockSpace space, IEnumerable<double[]> elsewhere, IEnumerable<StateGroup> removable, Effort effort)
    {
        (this.space, this.effort) = (space, effort);
        towardsStarts = [.. elsewhere.Select(state => space.PushTo(state, 0, RankingPoints)).OfType<Push>()
            .Where(push => push.Size <= space.Reach).OrderBy(push => push.Size).Take(StartsPerLead * effort.Leads)];
        Along = [.. Enumerable.Range(0, space.States).Select(state =>
            (new StateSearch(space, state, -1, effort), new StateSearch(space, state, 1, effort)))];
        Removals = [.. removable.Where(group => group.States.All(space.IsRemovable)).Select(RemovalOf)
            .Where(removal => removal.Whole.Size <= space.Reach)];
    }

    public Push? Smallest { get; private set; }

    public IReadOnlyList<(StateSearch Down, StateSearch Up)> Along { get; }

    /// <summary>For each group, the smallest push that removes all of it, and the one that leaves a trace.</summary>
    public IReadOnlyList<(string Name, Push Whole, Push Nearly)> Removals { get; }

    /// <summary>All that it has found fatal and will report.</summary>
    public Push[] Findings() =>
    [
        .. Along.SelectMany(state => new[] { state.Down.Smallest, state.Up.Smallest }).Append(Smallest).OfType<Push>().Distinct(),
        .. Removals.Select(removal => removal.Whole).Where(push => push.IsFatal),
    ];

    public IEnumerable<Step> Run()
    {
        StateSearch[] along = [.. Along.SelectMany(state => new[] { state.Down, state.Up })];
        Push[] first = [.. towardsStarts, .. Removals.Select(removal => removal.Nearly), .. Scatter(space.Reach, effort.Scattered)];
        yield return Step.Run(
            [[Step.Try([.. first, .. Removals.Select(removal => removal.Whole)])], .. along.Select(search => search.Run())]);

        List<Push> fatal = [.. first.Where(push => push.IsFatal), .. along.Select(search => search.Smallest).OfType<Push>()];
        if (Push.SmallestFatal(fatal) is { } nearest)
        {
            Push[] second = [.. Scatter(Math.Min(space.Reach, LeadMargin * nearest.Size), effort.Scattered)];
            yield return Step.Try(second);
            yield return Step.Run(Descend(LeadsAmong([.. fatal, .. second.Where(push => push.IsFatal)])));
        }

        for (int round = 0, fruitless = Smallest is null ? 1 : 0; round < effort.MostRounds && fruitless < effort.Patience; round++)
        {
            double bound = Smallest is null ? space.Reach : Smallest.Size * (1 - (10 * effort.Tolerance));
            Push[] pushes = [.. Scatter(bound, effort.Scattered / 2), .. Smallest is null ? [] : ScatterRound(Smallest, bound)];
            yield return Step.Try(pushes);
            if (Push.SmallestFatal(pushes) is not { } found)
            {
                fruitless++;
                continue;
            }

            fruitless = 0;
            yield return Step.Run(Descend([found]));
        }
    }

    private (string Name, Push Whole, Push Nearly) RemovalOf(StateGroup group)
    {
        int point = Enumerable.Range(0, space.Points).MinBy(point => group.States.Sum(state => Math.Pow(space.FloorOf(point, state), 2)));
        double[] offset =
            [.. Enumerable.Range(0, space.States).Select(state => group.States.Contains(state) ? space.FloorOf(point, state) : 0)];
        return (group.Name, space.PushBy(point, offset, Landing.Exact), space.PushBy(point, offset));
    }

    private List<Push> LeadsAmong(IEnumerable<Push> fatal)
    {
        List<Push> leads = [];
        foreach (Push push in fatal.OrderBy(push => push.Size).TakeWhile(_ => leads.Count < effort.Leads))
        {
            if (leads.TrueForAll(lead => space.Distance(lead, push) > LeadSpacing * push.Size))
            {
                leads.Add(push);
            }
        }

        return leads;
    }

    private IEnumerable<Step> Descend(List<Push> leads)
    {
        List<Descent> descents = leads.ConvertAll(lead => new Descent(lead, effort));
        if (descents.Count > 1)
        {
            yield return Step.Run(descents.Select(descent => descent.Run(Rough)));
            double best = descents.Min(descent => descent.Smallest.Size);
            descents.RemoveAll(descent => descent.Smallest.Size > CloseRival * best);
            List<Push> apart = LeadsAmong(descents.Select(descent => descent.Smallest));
            descents.RemoveAll(descent => !apart.Contains(descent.Smallest));
        }

        yield return Step.Run(descents.Select(descent => descent.Run(effort.Tolerance)));
        Smallest = Push.SmallestFatal([Smallest, .. descents.Select(descent => descent.Smallest)]);
    }

    /// <summary>
    /// Pushes up to a size, from any point. A third are as likely in every direction, a third are stretched as the states' ranges are,
    /// and a third change only two or three states. Half have nearly the full size, where a fatal one is likeliest.
    /// </summary>
    private IEnumerable<Push> Scatter(double bound, int count)
    {
        for (int k = 0; k < count; k++)
        {
            int point = (int)(jitter.Next() * space.Points);
            double[] direction = new double[space.States];
            for (int i = 0; i < direction.Length; i++)
            {
                double weight =
                    (k % 3) switch { 0 => 1, 1 => space.WidthOf(point, i), _ => jitter.Next() * direction.Length < 2.5 ? 1 : 0 };
                direction[i] = space.UnitOf(point, i) > 0 ? weight * Bell() : 0;
            }

            double share = k % 2 == 0 ? 1 - (jitter.Next() * jitter.Next() / 4) : jitter.Next();
            double length = Math.Sqrt(Push.Dot(direction, direction));
            if (length > 0 && space.PushBy(point, Push.Sum(new double[space.States], share * bound / length, direction)) is var push
                && push.Size > space.Least)
            {
                yield return push;
            }
        }
    }

    /// <summary>Pushes below a size that land near a given one, at distances from that size down to the tolerance.</summary>
    private IEnumerable<Push> ScatterRound(Push best, double bound)
    {
        int[] neighbours = space.Neighbours(best.Point, Neighbours);
        for (int k = 0; k < effort.Scattered / 2 && bound > space.Least; k++)
        {
            double distance = bound * Math.Pow(10 * effort.Tolerance, jitter.Next()), depth = jitter.Next();
            double[] direction = Push.Sum(best.Offset, distance / Math.Sqrt(space.States), Array.ConvertAll(best.Offset, _ => Bell()));
            int point = k % 4 == 0 ? neighbours[(int)(jitter.Next() * neighbours.Length)] : best.Point;
            yield return space.RayOf(point, direction)(bound - (distance * depth * depth * depth));
        }
    }

    /// <summary>Close to a standard normal number: the sum of three uniform ones.</summary>
    private double Bell() => (2 * (jitter.Next() + jitter.Next() + jitter.Next())) - 3;
}
