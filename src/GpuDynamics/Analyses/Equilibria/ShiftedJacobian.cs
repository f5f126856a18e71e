using System.Numerics;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>∂F/∂x − μI or its conjugate transpose, factored. For a complex μ it is a real system of twice the size.</summary>
internal sealed class ShiftedJacobian
{
    /// <summary>A smaller part of a unit eigenvector is rounding, which must not lead off an invariant face.</summary>
    private const double Noise = 1e-13;

    private readonly LeastSquares system;
    private readonly int states;
    private readonly bool isReal;

    public ShiftedJacobian(ReturnMap map, Complex shift, bool adjoint = false)
    {
        (states, isReal) = (map.States, shift.Imaginary == 0);
        int order = isReal ? states : 2 * states;
        double turn = adjoint ? -shift.Imaginary : shift.Imaginary;
        system = new LeastSquares(order, order);
        for (int i = 0; i < states; i++)
        {
            for (int j = 0; j < states; j++)
            {
                system[i, j] = (adjoint ? map.Slope(j, i) : map.Slope(i, j)) - (i == j ? shift.Real : 0);
                if (!isReal)
                {
                    system[states + i, states + j] = system[i, j];
                    (system[i, states + j], system[states + i, j]) = i == j ? (turn, -turn) : (0, 0);
                }
            }
        }

        system.Factor();
    }

    /// <summary>
    /// The eigenvector q of a simple multiplier, with |q| = 1, and the adjoint one p, with ⟨p, q⟩ = 1, by inverse iteration.
    /// </summary>
    public static (Complex[] Q, Complex[] P) Eigenvectors(ReturnMap map, Complex multiplier)
    {
        var adjoint = new ShiftedJacobian(map, multiplier, adjoint: true);
        Complex[] rough = Unit(adjoint.Solve(Array.ConvertAll(Vectors.Generic(map.States), part => new Complex(part, 0))));
        Complex[] q = Unit(new ShiftedJacobian(map, multiplier).Solve(rough)), p = Unit(adjoint.Solve(q));
        Complex overlap = Inner(q, p);
        return (q, Array.ConvertAll(p, part => part / overlap));
    }

    /// <summary>⟨a, b⟩, the sum of the products of ā and b. Where a is 0, b does not matter.</summary>
    public static Complex Inner(Complex[] a, Complex[] b)
    {
        Complex sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] == 0 ? 0 : Complex.Conjugate(a[i]) * b[i];
        }

        return sum;
    }

    public Complex[] Solve(Complex[] right)
    {
        double[] real = Array.ConvertAll(right, part => part.Real), imaginary = Array.ConvertAll(right, part => part.Imaginary);
        double[] parts = isReal ? [.. system.Solve(real), .. system.Solve(imaginary)] : system.Solve([.. real, .. imaginary]);
        var solution = new Complex[states];
        for (int i = 0; i < states; i++)
        {
            solution[i] = new Complex(parts[i], parts[states + i]);
        }

        return solution;
    }

    private static Complex[] Unit(Complex[] a)
    {
        double length = Math.Sqrt(Inner(a, a).Real);
        return Array.ConvertAll(a, part => part.Magnitude < Noise * length ? 0 : part / length);
    }
}
