using GpuDynamics.Compilation;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Orbits;

/// <summary>The replicates of a noisy orbit, stepped side by side on the host, since a median needs all of them at each step.</summary>
internal sealed class Ensemble
{
    /// <summary>Every replicate keeps its states, and so their number is limited, and so is that of all their values at one step.</summary>
    public const int MostReplicates = 100_000, MostValues = 10_000_000;

    /// <summary>The share of the replicates below a band, and above it.</summary>
    public const double Tail = 0.05;

    /// <summary>A block of steps holds about so many values.</summary>
    private const int BlockValues = 1 << 21, LongestBlock = 256;

    private readonly Orbit orbit;
    private readonly IReadOnlyList<string> quantities;
    private readonly CancellationToken cancellationToken;

    /// <summary>Null for a replicate that has failed.</summary>
    private readonly HostOrbit?[] runs;

    private OrbitLeg leg;
    private HostMap reader;

    private Ensemble(Orbit orbit, IReadOnlyList<string> quantities, CancellationToken cancellationToken)
    {
        (this.orbit, this.quantities, this.cancellationToken, leg) = (orbit, quantities, cancellationToken, orbit.Legs[0]);
        CompiledModel model = leg.Replicated([], null);
        reader = leg.Replicated([], quantities).Host;
        runs = [.. Enumerable.Range(0, leg.Noise.Replicates).Select(run => model.Follow([run], leg.Settings.ChosenEscape))];
    }

    /// <exception cref="InputException">The replicates are too many for the model.</exception>
    public static void Check(Model model, NoiseSettings noise)
    {
        int most = Math.Min(MostReplicates, MostValues / model.States.Count);
        if (noise.Replicates > most)
        {
            throw new InputException(
                $"The band of this orbit is limited to {most} replicates, not {noise.Replicates}. 'measure' takes more.");
        }
    }

    /// <summary>
    /// The band of each quantity at each step from <paramref name="from"/> to <paramref name="to"/>, while some replicate lasts.
    /// </summary>
    public static IEnumerable<(int Step, Spread[] Values)> Walk(
        Orbit orbit, IReadOnlyList<string> quantities, int from, int to, CancellationToken cancellationToken)
    {
        var ensemble = new Ensemble(orbit, quantities, cancellationToken);
        int length = Math.Clamp(BlockValues / ensemble.runs.Length / quantities.Count, 1, LongestBlock);
        double[][] values = [.. Enumerable.Range(0, length * quantities.Count).Select(_ => new double[ensemble.runs.Length])];
        for (int first = from, steps; first <= to; first += steps)
        {
            int disturbed = ensemble.leg == orbit.Legs[0] ? orbit.Intervention?.Step ?? int.MaxValue : int.MaxValue;
            if (first >= disturbed)
            {
                ensemble.Disturb(orbit.Intervention!);
            }

            steps = Math.Min(Math.Min(length, to - first + 1), first < disturbed ? disturbed - first : length);
            int lasting = ensemble.Read(first, steps, values);
            var spreads = new Spread[lasting * quantities.Count];
            orbit.Scheduler.For(spreads.Length, i => spreads[i] = SpreadOf(values[i]), cancellationToken);
            foreach ((int step, Spread[] row) in spreads.Chunk(quantities.Count).Index())
            {
                yield return (first + step, row);
            }

            if (lasting < steps)
            {
                yield break;
            }
        }
    }

    /// <summary>Quantiles between order statistics, of the replicates that have a value. NaN sorts below every number.</summary>
    private static Spread SpreadOf(double[] values)
    {
        Array.Sort(values);
        int none = Array.FindLastIndex(values, double.IsNaN) + 1;
        double At(double share)
        {
            double place = share * (values.Length - none - 1);
            double below = values[none + (int)place], above = values[none + (int)Math.Ceiling(place)];
            return below == above ? below : double.Lerp(below, above, place % 1);
        }

        return none == values.Length ? new Spread(double.NaN, double.NaN, double.NaN) : new Spread(At(Tail), At(0.5), At(1 - Tail));
    }

    /// <summary>
    /// Fills a row for each step and quantity with its value in each replicate, and gives the steps that some replicate reaches.
    /// </summary>
    private int Read(int first, int steps, double[][] values)
    {
        int[] reached = new int[runs.Length];
        orbit.Scheduler.For(runs.Length, () =>
        {
            double[] row = new double[quantities.Count];
            return run =>
            {
                for (int step = 0; step < steps; step++)
                {
                    if (MovedTo(run, first + step) is { } replicate)
                    {
                        replicate.Read(reader, row);
                        reached[run] = step + 1;
                    }
                    else
                    {
                        Array.Fill(row, double.NaN);
                    }

                    for (int q = 0; q < row.Length; q++)
                    {
                        values[(step * row.Length) + q][run] = row[q];
                    }
                }
            };
        }, cancellationToken);
        return reached.Max();
    }

    private HostOrbit? MovedTo(int run, int step) =>
        runs[run] = runs[run] is { } replicate && replicate.Advance(step - leg.Origin - replicate.Steps, cancellationToken)
            ? replicate : null;

    /// <summary>Each replicate gets its own new values, so the parameters that change become inputs.</summary>
    private void Disturb(Intervention intervention)
    {
        string[] names = [.. intervention.Changes.Keys.Select(leg.Model.DeclaredName)], parameters = [.. names.Except(leg.Model.States)];
        int[] states = Array.ConvertAll(names, leg.Model.States.ToList().IndexOf);
        HostMap changes = leg.Replicated([], [.. intervention.Changes.Values]).Host, map = orbit.Legs[1].Replicated(parameters, null).Host;
        orbit.Scheduler.For(runs.Length, run =>
        {
            if (MovedTo(run, intervention.Step) is { } before)
            {
                double[] changed = new double[names.Length], state = [.. before.State];
                before.Read(changes, changed);
                double[] inputs = [.. changed.Where((_, i) => states[i] < 0), run], moduli = map.Moduli(inputs);
                foreach ((int i, double value) in states.Zip(changed).Where(change => change.First >= 0))
                {
                    state[i] = moduli[i] == 0 || map.Map.States[i].WrapsItself ? value : Kernels.LaneMath.Mod(value, moduli[i]).Value;
                }

                runs[run] = new HostOrbit(map, inputs, state, map.Map.FirstStep, leg.Settings.ChosenEscape);
            }
        }, cancellationToken);
        (leg, reader) = (orbit.Legs[1], orbit.Legs[1].Replicated(parameters, quantities).Host);
    }
}
