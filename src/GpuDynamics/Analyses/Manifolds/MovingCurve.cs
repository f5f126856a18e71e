using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Analyses.Equilibria;

namespace GpuDynamics.Analyses.Manifolds;

/// <summary>
/// A point of a curve at a value of its parameter, with its derivative by that. Both are empty where the orbit has ended.
/// </summary>
internal sealed record Sample(double At, double[] Point, double[] Velocity)
{
    public bool Exists => Point.Length > 0;

    public double Speed { get; } = Vectors.Norm(Velocity);

    public static Sample None(double at) => new(at, [], []);
}

/// <summary>
/// The images of a curve under the map, round by round. Where an image stretches or bends, a further point is taken on the first curve
/// and carried through all rounds, so no error of interpolation builds up.
/// </summary>
/// <param name="scene">Where it lies.</param>
/// <param name="first">The first curve.</param>
/// <param name="parameters">The values at which that is first sampled, ascending, about 1 apart.</param>
/// <param name="budget">Its bounds.</param>
internal sealed class MovingCurve(Scene scene, Func<double, Sample> first, IEnumerable<double> parameters, Budget budget)
{
    /// <summary>The first curve is so short that rounding blurs a smaller step of its parameter.</summary>
    private const double Resolution = 1e-10;

    /// <summary>How closely the end of a curve is located, and the least jump that breaks it, in grains.</summary>
    private const double Closely = 1e-5;

    /// <summary>
    /// An orbit this far outside the window is dropped. From a tenth of that on, nothing is refined towards a dropped one.
    /// </summary>
    private const double Horizon = StateBox.Horizon;

    private readonly ReturnMap map = scene.NewMap();
    private List<Sample> samples = [.. parameters.Select(first)];

    public int Rounds { get; private set; }

    /// <summary>Takes the curve one round further.</summary>
    public void Advance()
    {
        samples = samples.ConvertAll(Image);
        Rounds++;
    }

    /// <summary>
    /// Adds points until the curve is resolved, and tells whether the budget sufficed. If not, it keeps the curve's beginning.
    /// </summary>
    public bool Refine()
    {
        List<Sample> refined = [samples[0]];
        Stack<Sample> ahead = new(samples.Skip(1).Reverse());
        while (ahead.TryPeek(out Sample? next) && refined.Count < budget.Points && budget.Spent < 1)
        {
            Sample last = refined[^1];
            bool isCoarse = IsCoarse(last, next);
            if (isCoarse && next.At - last.At > Resolution)
            {
                ahead.Push(Carried((last.At + next.At) / 2));
                continue;
            }

            if (isCoarse && last.Exists && next.Exists && IsJump(last, next))
            {
                refined.Add(Sample.None(last.At));
            }
            else if (!next.Exists && refined is [.., { Exists: false }, { Exists: false }])
            {
                refined.RemoveAt(refined.Count - 1);
            }

            refined.Add(ahead.Pop());
        }

        samples = refined;
        return ahead.Count == 0;
    }

    /// <summary>The points in order, with null where the curve is broken.</summary>
    public IEnumerable<CurvePoint?> Points() => samples.Select(sample => !sample.Exists ? null
        : new CurvePoint(sample.Point, double.IsNormal(sample.Speed) ? Vectors.Unit(sample.Velocity) : new double[sample.Point.Length]));

    private Sample Carried(double at)
    {
        Sample sample = first(at);
        for (int round = 0; round < Rounds && sample.Exists; round++)
        {
            sample = Image(sample);
        }

        return sample;
    }

    private Sample Image(Sample sample)
    {
        budget.Spend();
        if (!sample.Exists || !map.Evaluate(sample.Point) || !map.Feasible)
        {
            return Sample.None(sample.At);
        }

        double[] image = Scene.ImageOf(map), velocity = new double[image.Length];
        for (int i = 0; i < velocity.Length; i++)
        {
            for (int j = 0; j < velocity.Length; j++)
            {
                velocity[i] += sample.Velocity[j] == 0 ? 0 : map[i, j] * sample.Velocity[j];
            }
        }

        return scene.Outside(image) < Horizon ? new Sample(sample.At, image, velocity) : Sample.None(sample.At);
    }

    /// <summary>The speeds count beside the chord, because the ends of a long thin fold can lie side by side.</summary>
    private bool IsCoarse(Sample a, Sample b)
    {
        if (!a.Exists || !b.Exists)
        {
            Sample end = a.Exists ? a : b;
            return end.Exists && scene.Outside(end.Point) < Horizon / 10 && (b.At - a.At) * end.Speed > Closely * scene.Grain(end.Point);
        }

        double[] way = scene.Between(a.Point, b.Point);
        double chord = Vectors.Norm(way), grain = Math.Min(scene.Grain(a.Point), scene.Grain(b.Point));
        double size = Math.Max(chord, (b.At - a.At) * Math.Max(a.Speed, b.Speed));
        return size > Scene.Stride * grain || size * (Slant(a) + Slant(b)) > 8 * Scene.Sag * grain;

        double Slant(Sample end) =>
            chord * end.Speed > 0 ? Math.Sqrt(Math.Max(0, 2 - (2 * Vectors.Dot(way, end.Velocity) / (chord * end.Speed)))) : 0;
    }

    private bool IsJump(Sample a, Sample b) =>
        Vectors.Norm(scene.Between(a.Point, b.Point)) is var chord && chord > Closely * scene.Grain(a.Point)
        && (chord > Scene.Stride * scene.Grain(a.Point) || chord > 10 * (b.At - a.At) * Math.Max(a.Speed, b.Speed));
}
