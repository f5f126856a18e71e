using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>The whole matrix, which costs the cube of the number of states.</summary>
internal sealed class DenseMonodromy(OrbitKernel orbit, Lane period, Count longestPeriod) : IMonodromy
{
    private readonly KernelBuilder k = orbit.K;
    private readonly int states = orbit.States;

    /// <summary>The images of the unit vectors as rows, and the matrix in scaled units.</summary>
    private readonly LaneMatrix tangents = new(orbit.K, orbit.States, orbit.States), scaled = new(orbit.K, orbit.States, orbit.States);

    public Lane Steps => period;

    public bool SolvesExactly => true;

    public Lane MeanMultiplier => scaled.MeanOfDiagonal;

    public Lane Norm => scaled.Norm();

    /// <summary>A state's gain is the peak of its derivative by its own first value.</summary>
    public (Lane[] Image, Lane[] Peak, Lane[] Gain) GoRound(Lane[] from)
    {
        tangents.SetIdentity();
        Variable at = k.Declare(from), peak = k.Declare(Array.ConvertAll(from, Abs)), gain = k.Declare(LaneVector.Filled(states, 1));
        orbit.GoRound(at, period, longestPeriod, step =>
        {
            k.Write(gain, LaneVector.Of(states, i => Max(Abs(tangents[i, i]), k[gain, i])));
            k.For(0, states, row => tangents.SetRow(row, step.Push(tangents.Row(row))));
            k.Write(peak, LaneVector.Peaks(step.Next, k.Read(peak)));
        });
        return (k.Read(at), k.Read(peak), k.Read(gain));
    }

    public Lane[] Correction(Lane[] residual, Lane[] scales, Lane[] weights)
    {
        var system = new LaneMatrix(k, states, states + 1);
        Variable weightOfRow = k.Declare(weights), residualOfRow = k.Declare(residual);
        k.For(0, states, row =>
        {
            Lane weight = k[weightOfRow, row];
            Lane[] elements = LaneVector.Of(states, column => tangents[column, row] * scales[column] * weight);
            scaled.SetRow(row, elements);
            system.SetRow(row, [.. elements, -(k[residualOfRow, row] * weight)]);
            system[row, row] -= 1 + orbit.Tolerances.Shift;
        });
        return system.Solve();
    }

    public Lane[] Times(Lane[] vector) => scaled.Times(vector);

    public Lane LogSpectralRadius() => scaled.LogSpectralRadius(orbit.Tolerances.Squarings);
}
