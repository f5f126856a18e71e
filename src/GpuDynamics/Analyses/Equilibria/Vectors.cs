namespace GpuDynamics.Analyses.Equilibria;

/// <summary>Arithmetic on short vectors.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>a + factor·b.</summary>
    public static double[] Along(ReadOnlySpan<double> a, double factor, ReadOnlySpan<double> b)
    {
        var sum = new double[a.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = a[i] + (factor * b[i]);
        }

        return sum;
    }

    public static double[] Times(double factor, ReadOnlySpan<double> a) => Along(new double[a.Length], factor, a);

    public static double[] Unit(ReadOnlySpan<double> a) => Times(1 / Norm(a), a);

    /// <summary>A unit vector that no symmetry of a model makes orthogonal to a direction of interest.</summary>
    public static double[] Generic(int length)
    {
        var vector = new double[length];
        for (int i = 0; i < length; i++)
        {
            vector[i] = 0.5 + Math.Sin((i + 1.0) * (i + 1));
        }

        return Unit(vector);
    }
}
