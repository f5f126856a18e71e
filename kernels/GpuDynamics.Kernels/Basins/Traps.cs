using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>Balls round the points of a cycle, from which every orbit goes to it.</summary>
/// <param name="FirstCode">The code of an orbit that enters in phase 0. The other phases follow.</param>
/// <param name="Points">The points, in the order of their numbers.</param>
/// <param name="Weights">The reciprocal of each state's scale.</param>
/// <param name="Radius">The radius of the balls, as a weighted sum over the states.</param>
/// <param name="Allowance">The share of its distance by which an orbit's next step may depart from the linearised map.</param>
/// <param name="Phase">A phase in which the cycle can be entered.</param>
/// <param name="PhaseStride">The others differ from it by multiples of this.</param>
internal sealed record CycleTrap(int FirstCode, double[][] Points, double[] Weights, double Radius, double Allowance, int Phase, int PhaseStride);

/// <summary>
/// A grid of small boxes over an attractor that is no cycle, hashed into the batch's table. A slot holds one point of
/// the attractor as offsets from <paramref name="Origin"/>, and then its value of n; or NaN.
/// </summary>
/// <param name="Code">The code of an orbit that is caught.</param>
/// <param name="Origin">A point of the attractor, which is the centre of a box.</param>
/// <param name="Weights">The reciprocal of a box's width in each state.</param>
/// <param name="TableStart">Where the slots begin in the table.</param>
internal sealed record SetTrap(int Code, double[] Origin, double[] Weights, int TableStart)
{
    public const int Slots = 1 << 15;

    /// <summary>The place in the table of the box that holds an offset. On literals it runs on the host.</summary>
    public Lane PlaceOf(ReadOnlySpan<Lane> offset, Lane n)
    {
        // Odd factors this small keep the sum exact in single precision, for boxes numbered up to a thousand.
        Lane sum = n * 1021;
        for (int i = 0; i < offset.Length; i++)
        {
            sum = Fma(Floor(Fma(offset[i], Weights[i], 0.5)), ((i * i * 1237) + (i * 2654) + 181) % 4096 | 1, sum);
        }

        return Fma(Fma(Floor(sum * (1.0 / Slots)), -Slots, sum), offset.Length + 1, TableStart);
    }
}
