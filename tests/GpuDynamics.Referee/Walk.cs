namespace GpuDynamics.Referee;

/// <summary>
/// An orbit with a twin beside it. The twin is pulled back to a fixed distance after every step, and how much it had moved
/// away measures stretching without any derivative (the method of Benettin).
/// </summary>
internal sealed class Walk
{
    /// <summary>Small enough to be linear, and still ten thousand roundings of a logarithm of −60,000.</summary>
    private const double TwinDistance = 1e-7;

    /// <summary>A rise of the log of the stretching that counts as news, and not as a wobble round an attractor.</summary>
    private const double NotableStretch = 5;

    private readonly PlainMap map;
    private readonly double[] offset;
    private readonly double logOfEscape;
    private bool[] ignored;
    private double stretch;

    public Walk(PlainMap map, double[] point, int step = 0)
    {
        (this.map, Point, Steps) = (map, point, step);
        offset = new double[point.Length];
        ignored = new bool[point.Length];
        logOfEscape = Math.Log(map.Escape);
        PlaceTwin();
    }

    public double[] Point { get; private set; }

    public int Steps { get; private set; }

    /// <summary>IV or D, once the orbit has failed.</summary>
    public string? Failure { get; private set; }

    /// <summary>The log of the most that an error has been magnified, to within <see cref="NotableStretch"/>.</summary>
    public double GreatestStretch { get; private set; }

    /// <summary>The step at which <see cref="GreatestStretch"/> last rose.</summary>
    public int StretchedUntil { get; private set; }

    /// <summary>Leaves these states out of the twin's distance from now on.</summary>
    public void Ignore(bool[] states)
    {
        if (!states.SequenceEqual(ignored))
        {
            ignored = states;
            PlaceTwin();
        }
    }

    /// <summary>Takes a step without the twin. False if the orbit failed.</summary>
    public bool Step()
    {
        if (map.Requires?.Invoke(Point) == false)
        {
            Failure = "IV";
            return false;
        }

        Point = map.Step(Point, Steps++ % map.Forcing);
        for (int i = 0; i < Point.Length; i++)
        {
            State state = map.States[i];
            if (!(state.IsLogarithm ? Point[i] <= logOfEscape : Math.Abs(Point[i]) <= map.Escape))
            {
                Failure = "D";
                return false;
            }

            if (state.Circle > 0)
            {
                Point[i] -= state.Circle * Math.Floor(Point[i] / state.Circle);
            }
        }

        return true;
    }

    /// <summary>Takes steps with the twin, and stops early if the orbit fails.</summary>
    public Leg Go(int steps)
    {
        double[] low = [.. Point], high = [.. Point], twin = new double[Point.Length];
        double weighted = 0, weights = 0, total = 0;
        for (int step = 0; step < steps; step++)
        {
            for (int i = 0; i < twin.Length; i++)
            {
                twin[i] = Point[i] + offset[i];
            }

            double[] image = map.Step(twin, Steps % map.Forcing);
            if (!Step())
            {
                break;
            }

            // A window that vanishes smoothly at both ends makes the mean on an invariant curve converge like 1/steps³.
            double growth = PullBack(image), time = (step + 0.5) / steps, weight = time * time * (1 - time) * (1 - time);
            (weighted, weights, total) = (weighted + (weight * growth), weights + weight, total + growth);
            for (int i = 0; i < twin.Length; i++)
            {
                (low[i], high[i]) = (Math.Min(low[i], Point[i]), Math.Max(high[i], Point[i]));
            }
        }

        return new Leg(weighted / weights, total, low, high);
    }

    /// <summary>Returns the log of the factor by which the twin had moved away.</summary>
    private double PullBack(double[] twin)
    {
        double squares = 0;
        for (int i = 0; i < twin.Length; i++)
        {
            offset[i] = ignored[i] ? 0 : map.States[i].Difference(twin[i], Point[i]);
            squares += offset[i] * offset[i];
        }

        double factor = Math.Sqrt(squares) / TwinDistance;
        if (factor > 0 && double.IsFinite(factor))
        {
            for (int i = 0; i < twin.Length; i++)
            {
                offset[i] /= factor;
            }
        }
        else
        {
            // The twin has merged with the orbit, to within a rounding, or has left the map's domain.
            factor = factor == 0 ? Math.ScaleB(1, -53) / TwinDistance : 1;
            PlaceTwin();
        }

        double growth = Math.Log(factor);
        stretch = Math.Max(0, stretch + growth);
        if (stretch > GreatestStretch + NotableStretch)
        {
            (GreatestStretch, StretchedUntil) = (stretch, Steps);
        }

        return growth;
    }

    /// <summary>Picks a direction with no symmetry. A state that has been zero from the start is judged inside that subspace.</summary>
    private void PlaceTwin()
    {
        for (int i = 0; i < offset.Length; i++)
        {
            bool absent = map.States[i] == State.Plain(0) && Point[i] == 0 && Steps > 0;
            offset[i] = ignored[i] || absent ? 0 : TwinDistance / Math.Sqrt(i + 1);
        }
    }
}

/// <summary>A stretch of an orbit.</summary>
/// <param name="Exponent">The weighted mean growth of the twin's distance, per step.</param>
/// <param name="Growth">Its plain sum.</param>
/// <param name="Low">The least value of each state.</param>
/// <param name="High">The greatest.</param>
internal sealed record Leg(double Exponent, double Growth, double[] Low, double[] High);
