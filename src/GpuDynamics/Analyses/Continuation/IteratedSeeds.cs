using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>A guess at a cycle, which the corrector may move along the parameter as well.</summary>
/// <param name="Length">The steps of the cycle.</param>
/// <param name="Point">The scaled states, and the share of the free parameter.</param>
/// <param name="Attracts">Whether the orbit from the model's initial state has settled on it, so that a mode map shows it.</param>
internal sealed record IteratedSeed(int Length, double[] Point, bool Attracts);

/// <summary>
/// Guesses cycles from the close returns of orbits along a parameter. A cycle that exists only in a thin tongue or window
/// is at no station of a search with fixed parameters, but the orbits on either side of it nearly repeat.
/// </summary>
internal static class IteratedSeeds
{
    /// <summary>How far a guess may be from its cycle, in units of the box and shares of the parameter's range.</summary>
    public const double Reach = 0.05;

    private const int TransientSteps = 150, WindowSteps = 50, FewestRounds = 4;

    /// <summary>An orbit that returns so closely has settled.</summary>
    private const double Closed = 1e-5;

    /// <param name="host">The map.</param>
    /// <param name="box">The ranges of its states.</param>
    /// <param name="inputs">The values of its inputs; that of the free one does not matter.</param>
    /// <param name="free">The parameter that varies.</param>
    /// <param name="lengths">The lengths of the cycles, ascending.</param>
    /// <param name="stations">The number of orbits. They start by turns from the model's initial state and from anywhere in the box.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    public static List<IteratedSeed> Along(
        HostMap host, StateBox box, double[] inputs, FreeParameter free, int[] lengths, int stations, CancellationToken cancellationToken)
    {
        var returns = new CloseReturns(host, box, lengths[^1], Math.Max(FewestRounds, WindowSteps / host.Map.Forcing));
        var random = new Random(0);
        List<IteratedSeed> seeds = [];
        inputs = [.. inputs];
        for (int station = 0; station < stations; station++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double share = BranchScan.Station(station, stations);
            inputs[free.Input] = free.ValueAt(share);
            bool isModels = station % 2 == 0;
            double[] state = isModels ? host.Start(inputs) : [.. box.Ranges.Select(range => double.Lerp(range.Low, range.High, random.NextDouble()))];
            if (!returns.Follow(state, inputs, Math.Max(FewestRounds, TransientSteps / host.Map.Forcing)))
            {
                continue;
            }

            foreach (int length in lengths)
            {
                (double[] point, double gap) = returns.Closest(length);
                seeds.Add(new IteratedSeed(length, [.. point.Select((value, i) => value / box.Scales[i]), share], isModels && gap < Closed));
                if (gap < Closed)
                {
                    break;
                }
            }
        }

        return seeds;
    }
}
