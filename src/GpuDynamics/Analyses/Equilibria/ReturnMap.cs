using System.Numerics;
using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// The map over a whole number of forcing periods, F, whose fixed points are the model's cycles. Points are in units of the
/// box's scales. An instance holds its last evaluation, so it serves one thread.
/// </summary>
internal sealed class ReturnMap
{
    /// <summary>A steeper slope in one step is taken for an infinite one. No product with it could be trusted.</summary>
    private const double Steepest = 1e200;

    /// <summary>Squares of smaller numbers, and sums of those, are far from overflowing.</summary>
    private const double Solvable = 1e100;

    /// <summary>How far inside its range an amount at 0 is put to find its slopes, in units of the box.</summary>
    private const double JustInside = 1e-30;

    /// <summary>A state is at least 10⁻¹⁴ of its unit or else 0, so a rounding error of 10⁻¹⁶ is at most this share of it.</summary>
    private const double OwnError = 1e-2;

    /// <summary>A multiplier that is a smaller share of the elements of ∂F/∂x has fewer than ten digits.</summary>
    private const double Swamped = 1e-6;

    private readonly double[] orbit, jacobian, scales;
    private readonly bool hasAngles;
    private double[] derivative, product;

    public ReturnMap(SearchedMap source, StateBox box, int length, double[] inputs)
    {
        HostMap host = (Source = source).Host;
        (Host, Box, Length, States, scales) = (host, box, length, host.States, box.Scales);
        (Inputs, Moduli, Residual) = ([.. inputs], host.Moduli(inputs), new double[States]);
        hasAngles = host.Map.States.Any(state => state.Modulus is not null);
        orbit = new double[(length + 1) * States];
        (jacobian, derivative, product) = (new double[States * host.Columns], new double[States * host.Columns], new double[States * host.Columns]);
        ShorterLengths = [.. Enumerable.Range(1, length - 1).Where(steps => length % steps == 0 && steps % host.Map.Forcing == 0)];
    }

    public SearchedMap Source { get; }

    public HostMap Host { get; }

    public StateBox Box { get; }

    /// <summary>The number of steps.</summary>
    public int Length { get; }

    /// <summary>The lengths of the shorter cycles that are fixed points of F too.</summary>
    public int[] ShorterLengths { get; }

    public int States { get; }

    /// <summary>The values of the model's inputs, which may be changed between evaluations.</summary>
    public double[] Inputs { get; }

    public double[] Moduli { get; private set; }

    /// <summary>F(x) − x.</summary>
    public double[] Residual { get; }

    /// <summary>Whether every <c>require</c> held at every step.</summary>
    public bool Feasible { get; private set; }

    /// <summary>
    /// Whether every step had finite slopes. The others count as 0 in the derivatives of F, so that Newton's method still
    /// works within a face, such as an axis across which a square root is infinitely steep.
    /// </summary>
    public Smoothness Smoothness { get; private set; }

    /// <summary>The second and third derivatives.</summary>
    public HigherDerivatives Higher => field ??= new HigherDerivatives(this);

    /// <summary>How many points it has been evaluated at, by which what is derived from the last one is kept.</summary>
    public long Evaluations { get; private set; }

    /// <summary>∂Fᵢ/∂xⱼ.</summary>
    public double this[int i, int j] => derivative[(i * Host.Columns) + j] * scales[j] / scales[i];

    /// <summary>
    /// ∂Fᵢ/∂xⱼ as Newton's method needs it. Over a long forcing an absent species may have a growth factor that no linear
    /// system can hold. It counts as 0, which keeps the species absent and lets the other states converge.
    /// </summary>
    public double Slope(int i, int j) => this[i, j] is var slope && orbit[j] == 0 && !(Math.Abs(slope) < Solvable) ? 0 : slope;

    /// <summary>∂Fᵢ by an input, in the input's own unit.</summary>
    public double ByInput(int i, int input) => derivative[(i * Host.Columns) + States + input] / scales[i];

    /// <summary>Evaluates F and its derivatives, and tells whether F is finite.</summary>
    public bool Evaluate(ReadOnlySpan<double> point)
    {
        Begin(point);
        (Feasible, Smoothness) = (true, Smoothness.Smooth);
        for (int step = 0, n = Host.Map.FirstStep; step < Length; step++, n = Host.After(n))
        {
            double[] slopes = step == 0 ? derivative : jacobian;
            Feasible &= Linearize(StateAt(step), n, orbit.AsSpan((step + 1) * States, States), slopes);
            if (!double.IsFinite(orbit[(step + 1) * States]))
            {
                // Most trial steps towards a long cycle run away, and the rest of such an orbit would need wide numbers.
                orbit.AsSpan((step + 1) * States).Fill(double.NaN);
                break;
            }

            KeepFinite(slopes);
            if (step > 0)
            {
                Chain();
            }
        }

        Offset(0, Length, Residual);
        return double.IsFinite(Vectors.Norm(Residual));
    }

    /// <summary>
    /// The length of F(x) − x, in a fraction of the time that <see cref="Evaluate"/> takes; ∞ if F is not finite. All but the
    /// <see cref="Residual"/> is undefined until the next evaluation.
    /// </summary>
    public double Miss(ReadOnlySpan<double> point)
    {
        Begin(point);
        Span<double> end = orbit.AsSpan(Length * States);
        StateAt(0).CopyTo(end);
        Host.Iterate(end, Host.Map.FirstStep, Inputs, Length);
        Offset(0, Length, Residual);

        // An evaluation goes on in wide numbers where only a term has overflowed.
        return double.IsFinite(Vectors.Norm(Residual)) || Evaluate(point) ? Vectors.Norm(Residual) : double.PositiveInfinity;
    }

    /// <summary>One step with its slopes. Where an amount at 0 is on a kink, as in max(x, 0), they are those of the side it can reach.</summary>
    public bool Linearize(ReadOnlySpan<double> state, int n, Span<double> next, double[] slopes)
    {
        bool feasible = Host.Linearize(state, n, Inputs, next, slopes);
        if (Source.HasKinks && state.Contains(0))
        {
            Span<double> inside = stackalloc double[States], inner = stackalloc double[slopes.Length];
            MoveInside(state, inside);
            Host.Linearize(inside, n, Inputs, inside, inner);
            for (int k = 0; k < slopes.Length; k++)
            {
                (int i, int j) = Math.DivRem(k, Host.Columns);
                double change = j < States && Math.Abs(slopes[k]) < Steepest ? Math.Abs(inner[k] - slopes[k]) * scales[j] / scales[i] : 0;

                // A slope that changes by less is continuous; one that changes by more grows without bound towards 0.
                slopes[k] = change is > 1e-9 and < 1e9 ? inner[k] : change >= 1e9 ? double.PositiveInfinity : slopes[k];
            }
        }

        return feasible;
    }

    /// <summary>Copies a state, with its amounts just above 0 if the map may have a kink there.</summary>
    public void MoveInside(ReadOnlySpan<double> state, Span<double> inside)
    {
        for (int i = 0; i < States; i++)
        {
            inside[i] = state[i] == 0 && Source.HasKinks && Box.IsAmount(i) ? JustInside * scales[i] : state[i];
        }
    }

    /// <summary>
    /// Whether each state of the point last evaluated returns to itself within a small share of the terms that make it. Next
    /// to 0/0, or to the foot of a root, Newton's method makes a residual tiny by making the state tiny, and solves nothing.
    /// </summary>
    public bool HoldsInOwnUnits()
    {
        double[] sizes = [.. Scaled(StateAt(0)).Select((value, i) => Box.IsAngle(i) ? 1 : Math.Abs(value))];
        return Enumerable.Range(0, States).All(i =>
            sizes[i] == 0 || Math.Abs(Residual[i]) <= OwnError * (sizes[i] + sizes.Select((size, j) => size * Math.Abs(Slope(i, j))).Sum()));
    }

    /// <summary>Whether the orbit last evaluated has a point in a box.</summary>
    public bool Visits(StateBox box) => Enumerable.Range(0, Length).Any(step => box.Contains(StateAt(step), Moduli));

    /// <summary>The state after so many steps, in the model's units.</summary>
    public ReadOnlySpan<double> StateAt(int step) => orbit.AsSpan(step * States, States);

    /// <summary>The points of a cycle as the model itself gives them, without the return to the first.</summary>
    public double[][] Orbit()
    {
        double[][] points = [.. Enumerable.Range(0, Length).Select(step => StateAt(step).ToArray())];
        if (hasAngles)
        {
            Source.AsWritten(points, Inputs, Moduli);
        }

        return points;
    }

    /// <summary>The points of the orbit at the starting phase of the forcing. On a cycle each is a fixed point of F.</summary>
    public double[][] PointsInPhase() => [.. Enumerable.Range(0, Length / Host.Map.Forcing).Select(round => Scaled(StateAt(round * Host.Map.Forcing)))];

    public double[] Scaled(ReadOnlySpan<double> state)
    {
        var point = new double[States];
        for (int i = 0; i < States; i++)
        {
            point[i] = state[i] / scales[i];
        }

        return point;
    }

    /// <summary>The way from one point of the orbit to another.</summary>
    public void Offset(int fromStep, int toStep, Span<double> offset)
    {
        for (int i = 0; i < States; i++)
        {
            offset[i] = HostMap.Difference(orbit[(toStep * States) + i], orbit[(fromStep * States) + i], Moduli[i]) / scales[i];
        }
    }

    /// <summary>The short way between two points, which may have further coordinates after the states.</summary>
    public double[] Between(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double[] way = Vectors.Along(to, -1, from);
        for (int i = 0; hasAngles && i < States; i++)
        {
            way[i] = HostMap.Difference(to[i], from[i], Moduli[i] / scales[i]);
        }

        return way;
    }

    /// <summary>The length of that way, along the states alone.</summary>
    public double Distance(double[] from, double[] to)
    {
        double square = 0;
        for (int i = 0; i < States; i++)
        {
            double way = hasAngles ? HostMap.Difference(to[i], from[i], Moduli[i] / scales[i]) : to[i] - from[i];
            square += way * way;
        }

        return Math.Sqrt(square);
    }

    /// <summary>The eigenvalues of ∂F/∂x; NaN where there are none.</summary>
    public Complex[] Multipliers()
    {
        var matrix = new double[States * States];
        for (int i = 0; i < matrix.Length; i++)
        {
            matrix[i] = Smoothness == Smoothness.Smooth ? this[i % States, i / States] : double.NaN;
        }

        return Eigenvalues.Of(matrix, States);
    }

    /// <summary>The same, with the small ones worked out from the single steps where the large ones swamp them.</summary>
    public Complex[] AccurateMultipliers()
    {
        Complex[] rough = Multipliers();
        double largest = Enumerable.Range(0, States * States).Max(k => Math.Abs(this[k / States, k % States]));
        if (Length == 1 || !Array.TrueForAll(rough, Complex.IsFinite) || rough.Min(value => value.Magnitude) >= Swamped * largest)
        {
            return rough;
        }

        List<double[]> steps = [];
        var next = new double[States];
        for (int step = 0, n = Host.Map.FirstStep; step < Length; step++, n = Host.After(n))
        {
            Linearize(StateAt(step), n, next, jacobian);
            steps.Add([.. from i in Enumerable.Range(0, States)
                          from j in Enumerable.Range(0, States)
                          select jacobian[(i * Host.Columns) + j] * scales[j] / scales[i]]);
        }

        return PeriodicEigenvalues.Of(steps, States);
    }

    /// <summary>Factors ∂F/∂x − shift·I, or its transpose, in the top rows of a system.</summary>
    public LeastSquares Factor(LeastSquares system, double shift, bool transposed = false)
    {
        for (int i = 0; i < States; i++)
        {
            for (int j = 0; j < States; j++)
            {
                system[i, j] = (transposed ? Slope(j, i) : Slope(i, j)) - (i == j ? shift : 0);
            }
        }

        system.Factor();
        return system;
    }

    /// <summary>Factors ∂F/∂x − shift·I with a further column and row, which make it regular at a simple multiplier.</summary>
    public LeastSquares Bordered(double shift, double[] column, double[] row)
    {
        var system = new LeastSquares(States + 1, States + 1);
        for (int i = 0; i < States; i++)
        {
            (system[i, States], system[States, i]) = (column[i], row[i]);
            for (int j = 0; j < States; j++)
            {
                system[i, j] = Slope(i, j) - (i == j ? shift : 0);
            }
        }

        system.Factor();
        return system;
    }

    /// <summary>A unit eigenvector of ∂F/∂x, or of its transpose, for a real multiplier, by inverse iteration.</summary>
    public double[] Eigenvector(double multiplier, bool left = false)
    {
        var system = new LeastSquares(States, States);
        double[] other = Vectors.Unit(Factor(system, multiplier, !left).Solve(Vectors.Generic(States)));
        return Vectors.Unit(Factor(system, multiplier, left).Solve(other));
    }

    private void Begin(ReadOnlySpan<double> point)
    {
        Evaluations++;
        Moduli = hasAngles ? Host.Moduli(Inputs) : Moduli;
        for (int i = 0; i < States; i++)
        {
            // Rounding must not lift a point off an invariant face, beyond which the map may be undefined.
            orbit[i] = Math.Abs(point[i]) < 1e-14 ? 0 : point[i] * scales[i];
            orbit[i] -= Moduli[i] == 0 ? 0 : Moduli[i] * Math.Floor(orbit[i] / Moduli[i]);
        }
    }

    private void KeepFinite(double[] slopes)
    {
        for (int k = 0; k < slopes.Length; k++)
        {
            if (!(Math.Abs(slopes[k]) < Steepest))
            {
                Smoothness found = k % Host.Columns >= States ? Smoothness.Smooth
                    : double.IsNaN(slopes[k]) ? Smoothness.NoDerivative
                    : Smoothness.InfiniteSlope;
                (slopes[k], Smoothness) = (0, found > Smoothness ? found : Smoothness);
            }
        }
    }

    private void Chain()
    {
        (int states, int columns) = (States, Host.Columns);
        for (int i = 0; i < states; i++)
        {
            Span<double> row = product.AsSpan(i * columns, columns), slopes = jacobian.AsSpan(i * columns, columns);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = j < states ? 0 : slopes[j];
            }

            for (int k = 0; k < states; k++)
            {
                if (slopes[k] is not 0 and double factor)
                {
                    ReadOnlySpan<double> earlier = derivative.AsSpan(k * columns, row.Length);
                    for (int j = 0; j < row.Length; j++)
                    {
                        row[j] += factor * earlier[j];
                    }
                }
            }
        }

        (derivative, product) = (product, derivative);
    }
}
