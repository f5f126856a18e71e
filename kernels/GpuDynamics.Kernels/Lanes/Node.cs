namespace GpuDynamics.Kernels;

/// <summary>One recorded operation on lanes or masks.</summary>
internal sealed class Node(Op op, NumberFormat format, params Node[] operands)
{
    [ThreadStatic]
    private static int made;

    private readonly int number = made++;

    public Op Op { get; } = op;

    public NumberFormat Format { get; } = format;

    public Node[] Operands { get; } = operands;

    /// <summary>The value of a constant, or the slot of a uniform.</summary>
    public double Constant { get; init; }

    public Address? Address { get; init; }

    /// <summary>
    /// The earliest segment that has all the node's operands, which is where it is computed: work that does not
    /// change in a loop leaves it. −1 for what is the same throughout a launch.
    /// </summary>
    public int Home { get; init; } = LatestHome(operands);

    /// <summary>Whether it is made of constants, arguments and loop counters alone, and so is the same in every cell.</summary>
    public bool IsUniform { get; } = op != Op.Load && Array.TrueForAll(operands, operand => operand.IsUniform);

    /// <summary>Nodes are equal only to themselves. The runtime's own hash would take a quarter of the time of recording.</summary>
    public override int GetHashCode() => number;

    private static int LatestHome(Node[] operands)
    {
        int home = -1;
        foreach (Node operand in operands)
        {
            home = Math.Max(home, operand.Home);
        }

        return home;
    }
}
