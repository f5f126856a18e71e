using GpuDynamics.Compilation;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Bifurcation;

/// <summary>Reads quantities along the settled orbits of a diagram, which keeps only their first states. Threads may share it.</summary>
internal sealed class SweepSampler(BifurcationDiagram diagram, IReadOnlyList<string> quantities)
{
    private readonly HostMap reader = new(diagram.Model.BindDrawn([diagram.Axis.Name], quantities, diagram.Settings.Noise.FirstRun));
    private readonly int stride = diagram.Settings.Strobe ? diagram.Map.Map.Forcing : 1;

    /// <summary>Fills <paramref name="values"/>[q][i] for the first steps that are shown after the transient; false for a cell whose orbit fails.</summary>
    public bool Read(Sweep sweep, int cell, double[][] values, CancellationToken cancellationToken)
    {
        if (sweep.Settled[cell] is not { } settled)
        {
            return false;
        }

        cancellationToken.ThrowIfCancellationRequested();
        var orbit = new HostOrbit(diagram.Map, [diagram.Axis.Centre(cell)], settled, sweep.Time, diagram.Settings.ChosenEscape);
        Span<double> row = stackalloc double[values.Length];
        int first = (((reader.Map.FirstStep - sweep.Time) % stride) + stride) % stride;
        for (int step = 0, read = 0; read < values[0].Length; step++)
        {
            // A device tests the escape bound once a round, so an orbit that it let pass may yet fail here.
            if (step > 0 && !orbit.Advance())
            {
                return false;
            }

            if (step != first + (read * stride))
            {
                continue;
            }

            orbit.Read(reader, row);
            for (int q = 0; q < row.Length; q++)
            {
                values[q][read] = row[q];
            }

            read++;
        }

        return true;
    }

    /// <summary>Room for so many steps, or for all that follow the transient if they are fewer.</summary>
    public double[][] Allocate(int steps) =>
        [.. quantities.Select(_ => new double[Math.Min(steps, Math.Max(1, (diagram.Settings.Steps - diagram.Settings.Skipped) / stride))])];
}
