using GpuDynamics.Analyses.Equilibria;
using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Continuation;

/// <summary>
/// Cuts traced branches where their stability changes, and nowhere else. The tracer also leaves ends where it happened to
/// start on a closed branch, and on both sides of a kink; those are joined first.
/// </summary>
internal sealed class Stretches
{
    /// <summary>Ends that are nearer, in units of the box and the axis, are one cycle. The tracer stops 1e-8 before a kink.</summary>
    private const double Touching = 1e-5;

    /// <summary>A shorter stretch comes from rounding at a bifurcation, which is located to 1e-9.</summary>
    private const double Speck = 1e-7;

    private readonly StateBox box;
    private readonly double span;
    private readonly int forcing;

    public Stretches(BranchScan scan, StateBox box, Axis axis, int forcing)
    {
        (this.box, span, this.forcing) = (box, axis.High - axis.Low, forcing);
        List<List<Place>> pieces = [.. scan.Branches.Select(branch =>
            branch.Points.ConvertAll(point => PlaceOf(branch.Equations, point.At, point.Label, scan.LostEnds.Contains(point.At.Point))))];
        while (pieces.Count > 0)
        {
            List<Place> branch = pieces[0];
            pieces.RemoveAt(0);
            Extend(branch, pieces);
            branch.Reverse();
            Extend(branch, pieces);
            branch.Reverse();
            RemoveSpecks(branch);
            if (branch.Count > 3 && Turn(branch[^1], branch[0]) is { } turn)
            {
                int cut = Math.Max(0, branch.FindIndex(place => place.Stable != branch[0].Stable));
                branch = [.. branch[cut..], .. branch[1..(cut + 1)].Select(place => place.Turned(turn))];
            }
            else
            {
                HasLostEnds |= branch[0].IsLost || branch[^1].IsLost;
            }

            All.AddRange(Cut(branch));
        }
    }

    public List<Branch> All { get; } = [];

    /// <summary>Whether some branch could not be followed to its end.</summary>
    public bool HasLostEnds { get; }

    private static Place PlaceOf(CycleEquations equations, CurvePoint at, Instability label, bool isLost)
    {
        equations.MoveTo(at.Point);
        ReturnMap map = equations.Map;
        return new Place(new BranchPoint(map.Inputs[0], map.Orbit(), map.Moduli), Cycle.LeastPeriod(map), label.Count == 0, isLost);
    }

    private static IEnumerable<Branch> Cut(List<Place> branch)
    {
        int period = branch.Max(place => place.Period);
        for (int first = 0, i = 1; i < branch.Count; i++)
        {
            if (i == branch.Count - 1 || branch[i].Stable != branch[first].Stable)
            {
                yield return new Branch(period, branch[first].Stable, branch[first..(i + 1)].ConvertAll(place => place.Cycle));
                first = i;
            }
        }
    }

    /// <summary>Moves to the end of a branch the pieces that go on from it.</summary>
    private void Extend(List<Place> branch, List<List<Place>> pieces)
    {
        while (branch[^1].IsLost && pieces.Find(piece => Meets(piece[0]) || Meets(piece[^1])) is { } next)
        {
            pieces.Remove(next);
            if (!Meets(next[0]))
            {
                next.Reverse();
            }

            int turn = Turn(branch[^1], next[0]) ?? 0;
            branch.AddRange(next.Select(place => place.Turned(turn)));
        }

        bool Meets(Place end) => end.IsLost && Turn(branch[^1], end) is not null;
    }

    private void RemoveSpecks(List<Place> branch)
    {
        foreach (bool stable in (bool[])[false, true])
        {
            foreach ((int first, int count) in Runs.Where(branch.Count, i => branch[i].Stable == stable).ToList())
            {
                bool isSpeck = count < branch.Count
                    && branch.GetRange(first, count).TrueForAll(place => Distance(branch[first], place, 0) < Speck)
                    && (first + count == branch.Count || Distance(branch[first], branch[first + count], 0) < Speck);
                for (int i = first; isSpeck && i < first + count; i++)
                {
                    branch[i] = branch[i] with { Stable = !stable };
                }
            }
        }
    }

    /// <summary>By how many steps the second cycle must be turned to be the first; null if it is another.</summary>
    private int? Turn(Place a, Place b) => a.Cycle.Orbit.Length != b.Cycle.Orbit.Length ? null : Enumerable
        .Range(0, a.Cycle.Orbit.Length / forcing).Select(int? (round) => round * forcing).FirstOrDefault(turn => Distance(a, b, turn ?? 0) < Touching);

    /// <summary>The distance along the axis, plus the greatest along a state at any step if that is needed to tell them apart.</summary>
    private double Distance(Place a, Place b, int turn) => Math.Abs(a.Cycle.Value - b.Cycle.Value) / span is var along && along > Touching
        ? along
        : along + a.Cycle.Orbit.Select((point, step) => point.Select((value, i) => Math.Abs(
            HostMap.Difference(value, b.Cycle.Orbit[(step + turn) % b.Cycle.Orbit.Length][i], a.Cycle.Moduli[i])) / box.Scales[i]).Max())
            .Aggregate(Math.Max);

    /// <summary>A point of a branch. It is lost if the tracer could not go on from it.</summary>
    private sealed record Place(BranchPoint Cycle, int Period, bool Stable, bool IsLost)
    {
        public Place Turned(int steps) => this with { Cycle = Cycle with { Orbit = [.. Cycle.Orbit[steps..], .. Cycle.Orbit[..steps]] } };
    }
}
