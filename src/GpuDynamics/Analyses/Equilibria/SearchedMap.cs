using GpuDynamics.Compilation;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>
/// A model's map as the searches need it: rounding does not decide on which side of a jump a point is
/// (<see cref="Jumps"/>), and a state that the equations wrap by themselves is an angle (<see cref="UndeclaredAngles"/>).
/// </summary>
internal sealed class SearchedMap
{
    private readonly HostMap written, coefficients;
    private readonly Lazy<HostMap> nodeReader;

    /// <param name="map">The map as it is written.</param>
    /// <param name="models">Where its code is kept.</param>
    /// <param name="samples">Some values of its inputs.</param>
    /// <param name="ranges">The range of each state that has one.</param>
    public SearchedMap(BoundMap map, ModelCache models, IReadOnlyList<double[]> samples, StateRange?[] ranges)
    {
        // A search may join the ends of a remainder only where the map is periodic, which is tested below.
        map = map.WithDeclaredAngles();
        nodeReader = new(() => models.Compile(DerivativeTape.WithEveryNode(map)).Host);
        List<Expression> nodes = Expression.InOrder(map.States.Select(state => state.Next));
        HashSet<Expression> moving = Dependents(nodes, node => node.Operator == Operator.State);
        HashSet<Expression> varying = Dependents(nodes, node => node.Operator is Operator.State or Operator.Step);
        HasJumps = moving.Any(Jumps.IsJump);
        HasKinks = HasJumps || moving.Any(node => node.Operator is Operator.Abs or Operator.Min or Operator.Max or Operator.If);

        // The divisors of 'mod' come first, as the likeliest lengths of a circle.
        Expression[] constants = [.. nodes.Where(moving.Contains).OrderBy(node => node.Operator != Operator.Mod)
            .SelectMany(node => node.Operands).Where(operand => !varying.Contains(operand)).Distinct()];
        coefficients = models.Compile(map with { Quantities = constants }).Host;
        written = models.Compile(HasJumps ? Jumps.Settled(map, nodes, moving) : map).Host;
        Circles = moving.Any(UndeclaredAngles.IsWrapping)
            ? new UndeclaredAngles(written, samples, ranges).Find(constants, Coefficients)
            : new Circle?[map.States.Count];
        Host = Circles.All(circle => circle is null) ? written : models.Compile(written.Map with
        {
            States = [.. written.Map.States.Select((state, i) => state with { Modulus = state.Modulus ?? Circles[i]?.Length })],
        }).Host;
    }

    /// <summary>The map, with every angle on a circle from 0.</summary>
    public HostMap Host { get; }

    /// <summary>The map as a <see cref="DerivativeTape"/> reads it.</summary>
    public HostMap NodeReader => nodeReader.Value;

    /// <summary>The circle of each undeclared angle, and null for the other states.</summary>
    public Circle?[] Circles { get; }

    /// <summary>Whether the equations hold an operation whose value can jump.</summary>
    public bool HasJumps { get; }

    /// <summary>Whether they hold one whose value or slope can.</summary>
    public bool HasKinks { get; }

    /// <summary>The numbers with which the equations combine the states.</summary>
    public double[] Coefficients(double[] inputs)
    {
        var values = new double[coefficients.Map.Quantities.Count];
        if (values.Length > 0)
        {
            coefficients.Quantities(new double[coefficients.States], 0, inputs, values);
        }

        return values;
    }

    /// <summary>Gives each angle of a cycle, which starts at the model's first step, the value that the model itself returns.</summary>
    public void AsWritten(double[][] cycle, double[] inputs, double[] moduli)
    {
        var image = new double[Host.States];
        for (int step = 0; step < cycle.Length; step++)
        {
            int before = (step + cycle.Length - 1) % cycle.Length;
            if (Host != written)
            {
                written.Step(cycle[before], (Host.Map.FirstStep + before) % Host.Map.Forcing, inputs, image);
            }

            for (int i = 0; i < image.Length; i++)
            {
                ref double angle = ref cycle[step][i];
                angle = moduli[i] != 0 && angle > moduli[i] * (1 - Jumps.Width) ? 0 : angle;
                angle += Circles[i] is null ? 0 : moduli[i] * Math.Round((image[i] - angle) / moduli[i]);
            }
        }
    }

    /// <summary>The nodes that meet a condition, and those that are computed from them.</summary>
    private static HashSet<Expression> Dependents(List<Expression> nodes, Func<Expression, bool> isSource)
    {
        HashSet<Expression> dependents = [];
        foreach (Expression node in nodes.Where(node => isSource(node) || node.Operands.Any(dependents.Contains)))
        {
            dependents.Add(node);
        }

        return dependents;
    }
}
