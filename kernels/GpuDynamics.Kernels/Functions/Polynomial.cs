namespace GpuDynamics.Kernels;

/// <summary>
/// The polynomials behind <see cref="LaneMath"/>, highest power first, for double and for single precision. Each
/// interpolates the stated function at the Chebyshev nodes of its interval, which is close to the minimax fit:
/// <c>mpmath.chebyfit(function, interval, terms)</c> at 60 digits, rounded to the format.
/// </summary>
internal sealed class Polynomial(double[] binary64, double[] binary32)
{
    /// <summary>(eʳ − 1 − r)/r², for |r| ≤ 0.35.</summary>
    public static Polynomial Exp { get; } = new(
        [
            2.5101335854788522e-08, 2.7621324269313687e-07, 2.7557266442353424e-06, 2.4801518672268355e-05,
            0.00019841269864364933, 0.0013888888918918907, 0.008333333333329796, 0.04166666666662068,
            0.16666666666666669, 0.5000000000000001,
        ],
        [0.0013926919, 0.008363767, 0.04166655, 0.16666573, 0.5]);

    /// <summary>(2 artanh(s)/s − 2)/z, for z = s² ≤ 0.0295.</summary>
    public static Polynomial Log { get; } = new(
        [
            0.14619343453512615, 0.15331487235865734, 0.18182896183483085, 0.2222221103781659,
            0.28571428626570206, 0.3999999999989819, 0.666666666666667,
        ],
        [0.29582158, 0.39988732, 0.66666687]);

    /// <summary>(2 artanh(s)/s − 2 − 2z/3)/z², for z = s² ≤ 0.0295.</summary>
    public static Polynomial LogTail { get; } = new(
        [
            0.11725771221811145, 0.11705988156500907, 0.13334813971292003, 0.15384594791762352,
            0.1818181833699257, 0.2222222222164882, 0.2857142857142938, 0.4,
        ],
        [0.23049964, 0.28562197, 0.40000015]);

    /// <summary>(r − sin r)/r³, for z = r² ≤ 0.63.</summary>
    public static Polynomial Sin { get; } = new(
        [
            -1.591513837397633e-10, 2.5051089888500053e-08, -2.755731589908745e-06, 0.00019841269836362113,
            -0.008333333333330684, 0.16666666666666663,
        ],
        [-2.724341e-06, 0.00019840036, -0.008333332, 0.16666667]);

    /// <summary>(cos r − 1 + z/2)/z², for z = r² ≤ 0.63.</summary>
    public static Polynomial Cos { get; } = new(
        [
            -1.1380761312687717e-11, 2.0876120020701785e-09, -2.755731714444461e-07, 2.480158729851767e-05,
            -0.001388888888888723, 0.041666666666666664,
        ],
        [2.4542564e-05, -0.0013888278, 0.041666664]);

    /// <summary>(tanh a − a)/a³, for z = a² ≤ 0.391.</summary>
    public static Polynomial Tanh { get; } = new(
        [
            6.479872918951109e-06, -3.1190227437815513e-05, 9.256153036516744e-05, -0.00023758584039791723,
            0.0005896591704308033, -0.00145577511739838, 0.003592121713787555, -0.008863235100297065,
            0.021869488518873555, -0.05396825396789384, 0.1333333333333304, -0.3333333333333333,
        ],
        [-0.0060946415, 0.020995755, -0.05385061, 0.13332768, -0.33333328]);

    /// <summary>(arctan t − t)/t³, for z = t² ≤ 1.</summary>
    public static Polynomial Atan { get; } = new(
        [
            -1.1832505417555692e-05, 0.0001368724853148122, -0.0007518472526973822, 0.002622977891906089,
            -0.006575683344151699, 0.012756172907694298, -0.020238706986393514, 0.027567942297344678,
            -0.033750132001619734, 0.03872640214042632, -0.04308119655330471, 0.04752086773576656,
            -0.05261265735709454, 0.05882074956371294, -0.06666636435777692, 0.07692305354678655,
            -0.09090908969557403, 0.11111111107234799, -0.14285714285648404, 0.19999999999999554,
            -0.3333333333333333,
        ],
        [-0.0023869972, 0.013507771, -0.03587154, 0.06250169, -0.0865688, 0.110337645, -0.14278568, 0.1999974, -0.3333333]);

    /// <summary>The value at <paramref name="x"/> by Horner's rule, in the precision of <paramref name="x"/>.</summary>
    public Lane At(Lane x)
    {
        double[] coefficients = x.Format.IsSingle ? binary32 : binary64;
        Lane sum = coefficients[0];
        for (int i = 1; i < coefficients.Length; i++)
        {
            sum = Lane.Fma(sum, x, coefficients[i]);
        }

        return sum;
    }
}
