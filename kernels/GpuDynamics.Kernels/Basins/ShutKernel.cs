using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Stops the orbits that the host has recognised. The batch's table holds a code from 1 for each of them, and 0 for the others.
/// As after a <see cref="TrapKernel"/>, a caught cell is closed and its period column is negative: it holds minus the code.
/// </summary>
/// <param name="cell">The orbits' columns.</param>
/// <param name="input">The input that holds an orbit's place in the table.</param>
internal sealed class ShutKernel(OrbitColumns cell, int input) : OrbitKernel("shut", cell, 0)
{
    public Kernel Record()
    {
        Lane code = K.Lookup(K[Cell.Inputs, input]);
        Mask caught = IsOpen & (code > 0);
        K[Cell.Mode] = Select(caught, ModeCode.Cycle, K[Cell.Mode]);
        K[Cell.Period] = Select(caught, 0 - code, K[Cell.Period]);
        return K.Build();
    }
}
