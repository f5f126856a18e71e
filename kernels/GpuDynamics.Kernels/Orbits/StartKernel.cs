using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>Puts each orbit at its initial values, and takes the units of its states from its first two points.</summary>
internal sealed class StartKernel(OrbitColumns cell) : OrbitKernel("start", cell, 0)
{
    public Kernel Record()
    {
        IReadOnlyList<Lane> start = Map.Start, next = Step(start, 0).Next;
        K.Write(Cell.State, start);
        K.Write(Cell.Unit, LaneVector.Of(States, i => Map.Moduli[i] ?? Max(Abs(next[i]), Abs(start[i]))));
        Close(Select(IsBounded(start), ModeCode.Open, ModeCode.Divergent), 0);
        (K[Cell.Period], K[Cell.Extinct], K[Cell.Lyapunov], K[Cell.RefusedGap]) = (0, 0, double.NaN, double.PositiveInfinity);
        K[Cell.Reason] = ReasonCode.None;
        return K.Build();
    }
}
