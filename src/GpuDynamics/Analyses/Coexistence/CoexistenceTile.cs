using System.Runtime.CompilerServices;
using System.Text;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Attractors;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Coexistence;

/// <summary>Counts the attractors of each cell of a tile. A cell's orbits are consecutive.</summary>
internal sealed class CoexistenceTile(CoexistenceAnalysis analysis, Tile tile) : ITileWork<OrbitBatch>
{
    private readonly ushort[] counts = new ushort[tile.Cells];
    private readonly int[] drafts = new int[tile.Cells];
    private readonly byte[] remarks = new byte[tile.Cells], reasons = new byte[tile.Cells];
    private readonly OrderedDictionary<Combination, int> combinations = [];

    // Of the cell that is being counted: its unresolved starts of each reason, the modes of the orbits that found the
    // census overfull, and its attractors.
    private readonly int[] unresolved = new int[ReasonColumn.Names.Count];
    private readonly HashSet<ModeLabel> untold = [];
    private Census census = new(analysis.Tracer, CoexistenceAnalysis.Limit);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(OrbitBatch batch, OrbitRun run)
    {
        double[][] pattern = analysis.Pattern, inputs = batch.Inputs;
        double[] centre = new double[2], ends = new double[2 * pattern.Length], anyState = new double[analysis.Tracer.States];
        for (int done = 0, length; done < run.Count; done += length)
        {
            (int cell, int sample) = Math.DivRem(run.First + done, analysis.Samples);
            length = Math.Min(run.Count - done, analysis.Samples - sample);
            (centre[0], centre[1]) = (analysis.Plane.X.Centre(tile.Column + (cell % tile.Width)), analysis.Plane.Y.Centre(tile.Row + (cell / tile.Width)));
            inputs[0].AsSpan(run.Place + done, length).Fill(centre[0]);
            inputs[1].AsSpan(run.Place + done, length).Fill(centre[1]);
            analysis.Ranges.Quantities(anyState, 0, centre, ends);
            for (int i = 0; i < pattern.Length; i++)
            {
                for (int k = 0; k < length; k++)
                {
                    inputs[2 + i][run.Place + done + k] = ends[2 * i] + ((ends[(2 * i) + 1] - ends[2 * i]) * pattern[i][sample + k]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(OrbitBatch batch, OrbitRun run, CancellationToken cancellationToken)
    {
        (int cell, int sample) = Math.DivRem(run.First, analysis.Samples);
        for (int orbit = run.Place; orbit < run.Place + run.Count; orbit++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            OrbitEnd end = batch.EndOf(orbit);
            if (!OrbitEnd.IsAttractor(end.Label.Mode))
            {
                remarks[cell] |= (byte)(1 << Array.IndexOf(CoexistenceColumns.Failures, end.Label.Mode));
                if (end.Label.Mode == Mode.Unresolved)
                {
                    unresolved[(int)batch.ReasonOf(orbit)]++;
                }
            }
            else if (census.Identify(end, out _) < 0)
            {
                untold.Add(end.Label);
            }

            if (++sample == analysis.Samples)
            {
                Close(cell);
                (cell, sample) = (cell + 1, 0);
            }
        }
    }

    public TileResult Finish() =>
        new(tile, [counts, drafts, remarks, reasons]) { Note = Encoding.UTF8.GetBytes(Combination.Write(combinations.Keys).ToJsonString()) };

    private void Close(int cell)
    {
        List<ModeLabel> modes = [.. census.Attractors.Select(attractor => attractor.End.Label)];
        if (modes.Count > 1 && !census.IsOverfull)
        {
            foreach ((int set, _) in census.Transients())
            {
                modes.Remove(census.Attractors[set].End.Label);
            }
        }

        var combination = new Combination(census.IsOverfull ? modes.Union(untold) : modes);
        combinations.TryAdd(combination, combinations.Count);
        (counts[cell], drafts[cell]) = (census.IsOverfull ? CoexistenceColumns.NoCount : (ushort)modes.Count, combinations[combination]);
        remarks[cell] |= census.IsOverfull ? CoexistenceColumns.TooMany : default;
        census = new Census(analysis.Tracer, CoexistenceAnalysis.Limit);
        untold.Clear();
        reasons[cell] = (byte)Array.IndexOf(unresolved, unresolved.Max());
        Array.Clear(unresolved);
    }
}
