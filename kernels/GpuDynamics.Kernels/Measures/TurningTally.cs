using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// The mean turn of a point round a centre. A step's turn is known only up to whole turns, and a mean is right only if all are read
/// on one branch. So each is read both from 0 to 1 and from −1/2 to 1/2, and the second reading is taken if its turns lie closer together.
/// </summary>
internal sealed class TurningTally(CellLayout layout) : Tally(layout, 2, 7)
{
    /// <summary>
    /// The places in <see cref="Tally.Kept"/>: the last offset from the centre, the ends of both readings, the greatest distance.
    /// </summary>
    private const int Offset = 0, Forward = 2, Signed = 4, Radius = 6;

    /// <summary>Turns that spread over more of the circle than this cross the cut of their reading.</summary>
    private const double WidestSpread = 0.9;

    /// <summary>An orbit within so many roundings of its centre stands still, and its turns are those of rounding errors.</summary>
    private const double StillWithin = 1 << 10;

    /// <summary>An input of each orbit.</summary>
    public Variable Centre { get; } = layout.Add(2);

    public override void Begin(KernelBuilder k, TalliedStep sample)
    {
        const double Far = double.PositiveInfinity;
        k.Write(Kept, [sample.Values[0] - k[Centre, 0], sample.Values[1] - k[Centre, 1], Far, -Far, Far, -Far, 0]);
    }

    public override Lane[] Terms(KernelBuilder k, TalliedStep sample)
    {
        (Lane a, Lane b) = (sample.Values[0] - k[Centre, 0], sample.Values[1] - k[Centre, 1]);
        (Lane lastA, Lane lastB) = (k[Kept, Offset], k[Kept, Offset + 1]);
        Lane signed = LaneMath.Atan2((lastA * b) - (lastB * a), Fma(lastA, a, lastB * b)) * (1 / Math.Tau);
        Lane forward = signed - Floor(signed);
        k.Write(Kept, [a, b, .. Widened(k, Forward, forward), .. Widened(k, Signed, signed), Max(Abs(a) + Abs(b), k[Kept, Radius])]);
        return [forward, signed];
    }

    public override Lane Result(KernelBuilder k, Lane[] means)
    {
        Lane Spread(int reading) => k[Kept, reading + 1] - k[Kept, reading];
        Lane turns = Select((Spread(Signed) < Spread(Forward)) & (Spread(Signed) < WidestSpread), means[1] - Floor(means[1]), means[0]);
        Lane rounding =
            (Abs(k[Centre, 0]) + Abs(k[Centre, 1])) * (k.Format.Epsilon * (k.Format.IsSingle ? Math.Sqrt(StillWithin) : StillWithin));
        return Select(k[Kept, Radius] > rounding, turns, double.NaN);
    }

    private Lane[] Widened(KernelBuilder k, int reading, Lane turn) => [Min(turn, k[Kept, reading]), Max(turn, k[Kept, reading + 1])];
}
