using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>Puts each orbit at its initial values, and takes the units of its states from its first points.</summary>
internal sealed class StartKernel(OrbitColumns cell) : OrbitKernel("start", cell, 0)
{
    public Kernel Record()
    {
        Lane[] start = [.. Map.Start];
        IReadOnlyList<Lane> next = Step(start, 0).Next;
        K.Write(Cell.State, start);
        K.Write(Cell.Unit, LaneVector.Of(States, i => Map.Moduli[i] ?? Max(Abs(next[i]), Abs(start[i]))));
        K.If(LaneVector.Any(States, i => Equal(K[Cell.Unit, i], 0)), FindLateUnits);
        Close(Select(IsBounded(start), ModeCode.Open, ModeCode.Divergent), 0);
        (K[Cell.Period], K[Cell.Extinct], K[Cell.Lyapunov], K[Cell.RefusedGap]) = (0, 0, double.NaN, double.PositiveInfinity);
        K[Cell.Reason] = ReasonCode.None;
        if (Map.IsWide)
        {
            K.Write(Cell.Tangent, new CarriedTangent(this).Seed(start));
        }

        return K.Build();
    }

    /// <summary>An empty age class fills within as many steps as there are states, and a seasonal one within a period of the forcing.</summary>
    private void FindLateUnits()
    {
        Variable at = K.Declare(K.Read(Cell.State));
        K.Repeat(States + Cell.Problem.Forcing, done =>
        {
            IReadOnlyList<Lane> next = Step(K.Read(at), done).Next;
            K.Write(at, next);
            K.Write(Cell.Unit, LaneVector.Of(States, i => Select(K[Cell.Unit, i] > 0, K[Cell.Unit, i], Max(Abs(next[i]), 0))));
        });
    }
}
