using System.Numerics;
using GpuDynamics.Analyses.Continuation;
using static GpuDynamics.BifurcationKind;

namespace GpuDynamics.Analyses.Boundaries;

/// <summary>What is known of the cycle at a point of a bifurcation curve. Only flips and Neimark–Sacker points get a normal form.</summary>
internal sealed record Reading(CurvePoint At, Spectrum Spectrum, NormalForm? Form);

/// <summary>A function along a curve whose change of sign may be a point of codimension two.</summary>
/// <param name="Value">The function.</param>
/// <param name="IsSure">Whether its sign is more than rounding.</param>
/// <param name="Judge">What its change of sign at a point is, if anything.</param>
internal sealed record TestFunction(Func<Reading, double> Value, Func<Reading, bool> IsSure, Func<Reading, CodimensionTwoKind?> Judge);

/// <summary>The test functions of one kind of curve.</summary>
internal sealed class TestFunctions(BifurcationKind kind, CycleEquations equations)
{
    /// <summary>A function of the multipliers that is smaller may be 0 all along the curve, as in a conservative map.</summary>
    private const double Noise = 1e-9;

    /// <summary>How near to the unit circle a second multiplier must be at a located point. A double one is far off even there.</summary>
    private const double OnCircle = 1e-4;

    /// <summary>The push of the parameters that tells a fold from crossing branches, at a point that is only bracketed.</summary>
    private const double Unfolding = 1e-5;

    /// <summary>A nudge splits the double multiplier of a resonance by about its root, and two that only cross by about itself.</summary>
    private const double Nudge = 1e-7, Split = 1e-5;

    /// <summary>The coefficient comes first, since it has no sign at the poles that the others add to the curve.</summary>
    public TestFunction[] All => field ??= kind switch
    {
        Flip =>
        [
            .. OfCoefficient(CodimensionTwoKind.GeneralisedFlip, at => Repeated(at, -1) * Reaching(at, 1)),
            OfMultipliers(at => Repeated(at, -1), at => TurnsComplex(at, -1) ? CodimensionTwoKind.Resonance1To2 : null),
            OtherReal(1, FlipAtOne),
            OtherPair(_ => CodimensionTwoKind.FlipNeimarkSacker),
        ],
        NeimarkSacker =>
        [
            .. OfCoefficient(CodimensionTwoKind.Chenciner, at => Reaching(at, 1)),
            Turning(-0.5, CodimensionTwoKind.Resonance1To3),
            Turning(0, CodimensionTwoKind.Resonance1To4),
            OtherReal(1, PairAtOne),
            OtherReal(-1, _ => CodimensionTwoKind.FlipNeimarkSacker),
            OtherPair(_ => CodimensionTwoKind.DoubleNeimarkSacker),
        ],
        _ =>
        [
            OfMultipliers(at => Repeated(at, 1), at => TurnsComplex(at, 1) ? CodimensionTwoKind.Resonance1To1 : null),
            OtherReal(-1, FlipAtOne),
            OtherPair(PairAtOne),
        ],
    };

    public Reading Read(CurvePoint at)
    {
        equations.MoveTo(at.Point);
        Spectrum spectrum = Spectrum.Of(equations.Map.Multipliers(), kind);
        return new Reading(at, spectrum, kind is Flip or NeimarkSacker ? NormalForm.Of(equations.Map, kind, spectrum) : null);
    }

    private static TestFunction OfMultipliers(Func<Reading, double> value, Func<Reading, CodimensionTwoKind?> judge) =>
        new(value, at => Math.Abs(value(at)) > Noise, at => Math.Abs(value(at)) < OnCircle ? judge(at) : null);

    private static TestFunction Turning(double cosine, CodimensionTwoKind resonance) =>
        OfMultipliers(at => at.Spectrum.Critical.Real - cosine, _ => resonance);

    private static TestFunction OtherReal(double multiplier, Func<Reading, CodimensionTwoKind?> judge) =>
        OfMultipliers(at => Reaching(at, multiplier), judge);

    /// <summary>Two real multipliers with the product 1, a neutral saddle, are a root too, but no bifurcation.</summary>
    private static TestFunction OtherPair(Func<Reading, CodimensionTwoKind?> judge) => OfMultipliers(
        at => Least(PairProducts(at.Spectrum.Others)),
        at => Spectrum.NearestPair(at.Spectrum.Others) is var pair && Math.Abs(Spectrum.Excess(pair)) < OnCircle ? judge(at) : null);

    /// <summary>
    /// A coefficient also changes its sign through a pole, where another multiplier reaches ±1 and so <paramref name="poles"/> is 0.
    /// That is no such point. The second function finds a root that a pole within the same step hides.
    /// </summary>
    private static TestFunction[] OfCoefficient(CodimensionTwoKind found, Func<Reading, double> poles)
    {
        return [new(at => at.Form!.Value, IsSure, Judge), new(at => poles(at) < 0 ? -at.Form!.Value : at.Form!.Value, IsSure, Judge)];

        static bool IsSure(Reading at) => at.Form!.Obstacle is null;

        CodimensionTwoKind? Judge(Reading at) =>
            at.Form!.Obstacle is null or NormalForm.Vanishing && !at.Spectrum.HasOtherOnCircle(OnCircle / 10) ? found : null;
    }

    /// <summary>
    /// The sign of a product with the size of its least factor, which neither overflows nor underflows. It is 1 without factors.
    /// </summary>
    private static double Least(IEnumerable<double> factors) =>
        factors.Aggregate(1.0, (least, factor) => Math.CopySign(Math.Min(Math.Abs(least), Math.Abs(factor)), least * factor));

    /// <summary>Is 0 where another multiplier has a real value.</summary>
    private static double Reaching(Reading at, double value) =>
        Least(at.Spectrum.Others.Select(other => other.Imaginary == 0 ? value - other.Real : (value - other).Magnitude));

    /// <summary>
    /// The same for the curve's own multiplier. Two that nearly coincide each have half their digits, but their sum has all, so the
    /// second is taken from that.
    /// </summary>
    private static double Repeated(Reading at, double value)
    {
        Complex[] byDistance = [.. at.Spectrum.All.OrderBy(multiplier => (multiplier - value).Magnitude)];
        return byDistance.Length < 2 ? 1 : Least(byDistance.Skip(2).Where(other => other.Imaginary == 0).Select(other => value - other.Real)
            .Append(byDistance[0].Imaginary == -byDistance[1].Imaginary ? (2 * value) - byDistance[0].Real - byDistance[1].Real : 1));
    }

    private static IEnumerable<double> PairProducts(List<Complex> multipliers)
    {
        for (int i = 0; i < multipliers.Count; i++)
        {
            if (multipliers[i].Imaginary > 0)
            {
                yield return Spectrum.Excess(multipliers[i]);
            }

            for (int j = 0; j < i && multipliers[i].Imaginary == 0; j++)
            {
                yield return multipliers[j].Imaginary == 0 ? (multipliers[i].Real * multipliers[j].Real) - 1 : 1;
            }
        }
    }

    private CodimensionTwoKind? FlipAtOne(Reading at) => AtOne(at, CodimensionTwoKind.FoldFlip, CodimensionTwoKind.TranscriticalFlip);

    private CodimensionTwoKind? PairAtOne(Reading at) =>
        AtOne(at, CodimensionTwoKind.FoldNeimarkSacker, CodimensionTwoKind.TranscriticalNeimarkSacker);

    private CodimensionTwoKind? AtOne(Reading at, CodimensionTwoKind ofFold, CodimensionTwoKind ofCrossing) =>
        kind == Fold ? ofFold
        : kind == Transcritical ? ofCrossing
        : equations.IsSplittingOff(at.At.Point) ? null
        : equations.IsUnfolded(at.At.Point, Unfolding) ? ofFold
        : ofCrossing;

    /// <summary>
    /// Whether a double multiplier becomes a complex pair nearby. Those of a resident and of an absent species pass through each other
    /// and stay real, which is no resonance. So an absent species is not nudged.
    /// </summary>
    private bool TurnsComplex(Reading at, double multiplier)
    {
        double[] point = at.At.Point;
        return Enumerable.Range(0, point.Length)
            .Where(j => j >= equations.Map.States || Math.Abs(point[j]) > Nudge || !equations.Map.Box.IsAmount(j))
            .Any(j => IsComplex(j, Nudge) || IsComplex(j, -Nudge));

        bool IsComplex(int unknown, double nudge)
        {
            double[] nudged = [.. point];
            nudged[unknown] += nudge;
            return equations.MoveTo(nudged)
                && equations.Map.Multipliers()
                    .Any(other => other.Imaginary > Split && Math.Abs(other.Real - multiplier) < Math.Sqrt(OnCircle));
        }
    }
}
