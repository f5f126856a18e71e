using GpuDynamics.Compilation;

namespace GpuDynamics.Tests.Models;

internal static class Stepping
{
    /// <summary>The state after so many steps on the host.</summary>
    public static double[] After(this Model model, int steps)
    {
        var map = new HostMap(model.Bind([]));
        double[] state = map.Start([]);
        for (int n = 0; n < steps; n++)
        {
            map.Step(state, (model.FirstStep + n) % model.Forcing, [], state);
        }

        return state;
    }
}
