using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>Whether a map has a derivative all along an orbit. A later member outweighs an earlier one.</summary>
internal enum Smoothness
{
    Smooth,

    /// <summary>A slope is undefined, or differs from one side to the other.</summary>
    NoDerivative,

    InfiniteSlope,
}

/// <summary>
/// Finds the corners of a map that its Jacobian does not show. On a kink of <c>abs</c> or <c>max</c> the Jacobian is that of
/// one side, and a rounding error away from the foot of a root it is a large number without meaning.
/// </summary>
internal static class Corners
{
    /// <summary>Two relative distances from a point, both well above its error and the width of a jump.</summary>
    private const double Far = 1e-7, Near = 1e-9;

    /// <summary>A smaller change of a slope, beside 1 and the slope itself, does not show in the printed multipliers.</summary>
    private const double Visible = 1e-6;

    /// <summary>The smoothness of the cycle last evaluated, which has no derivative where the slopes nearby do not tend to its own.</summary>
    public static Smoothness Along(ReturnMap map)
    {
        if (map.Smoothness != Smoothness.Smooth)
        {
            return map.Smoothness;
        }

        HostMap host = map.Host;
        double[] next = new double[map.States], own = new double[map.States * host.Columns], nearby = new double[own.Length];
        for (int step = 0, n = host.Map.FirstStep; step < map.Length; step++, n = host.After(n))
        {
            double[] state = map.StateAt(step).ToArray();
            map.Linearize(state, n, next, own);
            foreach (int side in (int[])[1, -1])
            {
                // From Far to Near a smooth slope's change shrinks a hundredfold, and even that of x^1.1 by a third. That at a
                // kink stays, and that of x^0.9 grows by half.
                double far = Change(state, n, side * Far);
                if (far > Visible && Change(state, n, side * Near) / far is > 0.9 and var growth)
                {
                    return growth > 1.5 ? Smoothness.InfiniteSlope : Smoothness.NoDerivative;
                }
            }
        }

        return Smoothness.Smooth;

        double Change(double[] state, int n, double distance)
        {
            // An amount at 0 has one side only, whose slopes the map's Jacobian already holds.
            double[] direction = Vectors.Generic(state.Length);
            double[] moved = [.. state.Select((value, i) => value + (distance * direction[i]
                * (value != 0 ? Math.Abs(value) : map.Source.HasKinks && !map.Box.IsAmount(i) ? map.Box.Scales[i] : 0)))];
            map.Linearize(moved, n, next, nearby);
            double change = 0;
            for (int k = 0; k < map.States * map.States; k++)
            {
                (int i, int j) = Math.DivRem(k, map.States);
                (double slope, double other) = (own[(i * host.Columns) + j], nearby[(i * host.Columns) + j]);
                double unit = map.Box.Scales[i] / map.Box.Scales[j];
                change = double.MaxNumber(change, Math.Abs(other - slope) / (unit + Math.Abs(slope)));
            }

            return change;
        }
    }
}
