namespace GpuDynamics.Kernels;

/// <summary>
/// One number for each cell. Arithmetic on lanes is recorded, and each device translates the record into its own
/// code. A lane made from a <see cref="double"/> is a literal, and arithmetic on literals is done at once, in double
/// precision: the same source then runs on the host, with the bits that a device would give.
/// </summary>
internal readonly struct Lane
{
    private readonly double literal;

    public Lane(Node node) => Node = node;

    private Lane(double value) => literal = value;

    public Node? Node { get; }

    public bool IsLiteral => Node is null;

    /// <summary>The number that a literal holds.</summary>
    public double Value => Node is null ? literal : throw new InvalidOperationException("The lane is not a literal.");

    public NumberFormat Format => Node?.Format ?? NumberFormat.Binary64;

    public static implicit operator Lane(double value) => new(value);

    public static Lane operator +(Lane a, Lane b) => Literals(a, b) ? a.literal + b.literal : Record(Op.Add, a, b);

    public static Lane operator -(Lane a, Lane b) => Literals(a, b) ? a.literal - b.literal : Record(Op.Subtract, a, b);

    public static Lane operator *(Lane a, Lane b) =>
        Literals(a, b) ? a.literal * b.literal : a.Is(1) ? b : b.Is(1) ? a : Record(Op.Multiply, a, b);

    public static Lane operator /(Lane a, Lane b) => Literals(a, b) ? a.literal / b.literal : b.Is(1) ? a : Record(Op.Divide, a, b);

    public static Lane operator -(Lane a) => a.IsLiteral ? -a.literal : Record(Op.Negate, a);

    public static Mask operator <(Lane a, Lane b) => Literals(a, b) ? a.literal < b.literal : new Mask(Combine(Op.Less, a, b));

    public static Mask operator <=(Lane a, Lane b) => Literals(a, b) ? a.literal <= b.literal : new Mask(Combine(Op.LessOrEqual, a, b));

    public static Mask operator >(Lane a, Lane b) => b < a;

    public static Mask operator >=(Lane a, Lane b) => b <= a;

    public static Mask Equal(Lane a, Lane b) => Literals(a, b) ? a.literal == b.literal : new Mask(Combine(Op.Equal, a, b));

    public static Lane Fma(Lane a, Lane b, Lane c) =>
        Literals(a, b) && c.IsLiteral ? Math.FusedMultiplyAdd(a.literal, b.literal, c.literal)
        : a.Is(1) ? b + c
        : b.Is(1) ? a + c
        : Record(Op.Fma, a, b, c);

    public static Lane Sqrt(Lane a) => a.IsLiteral ? Math.Sqrt(a.literal) : Record(Op.Sqrt, a);

    public static Lane Abs(Lane a) => a.IsLiteral ? Math.Abs(a.literal) : Record(Op.Abs, a);

    public static Lane Floor(Lane a) => a.IsLiteral ? Math.Floor(a.literal) : Record(Op.Floor, a);

    /// <inheritdoc cref="Op.CopySign"/>
    public static Lane CopySign(Lane a, Lane b) => Literals(a, b) ? Math.CopySign(a.literal, b.literal) : Record(Op.CopySign, a, b);

    /// <inheritdoc cref="Op.Min"/>
    public static Lane Min(Lane a, Lane b) => Literals(a, b) ? (a.literal < b.literal ? a : b) : Record(Op.Min, a, b);

    /// <inheritdoc cref="Op.Max"/>
    public static Lane Max(Lane a, Lane b) => Literals(a, b) ? (a.literal > b.literal ? a : b) : Record(Op.Max, a, b);

    /// <inheritdoc cref="Op.Peak"/>
    public static Lane Peak(Lane a, Lane b) => Literals(a, b)
        ? BitConverter.Int64BitsToDouble(Math.Max(BitConverter.DoubleToInt64Bits(a.literal), BitConverter.DoubleToInt64Bits(b.literal) & 0x7FFF_FFFF_0000_0000))
        : Record(Op.Peak, a, b);

    /// <inheritdoc cref="Op.Exponent"/>
    public static Lane Exponent(Lane a) =>
        a.IsLiteral ? ((BitConverter.DoubleToInt64Bits(a.literal) >> 52) & 0x7FF) - 1023 : Record(Op.Exponent, a);

    /// <inheritdoc cref="Op.PowerOfTwo"/>
    public static Lane PowerOfTwo(Lane a) =>
        a.IsLiteral ? BitConverter.Int64BitsToDouble(((long)a.literal + 1023) << 52) : Record(Op.PowerOfTwo, a);

    /// <inheritdoc cref="Op.Scale"/>
    public static Lane Scale(Lane a, Lane b) => Literals(a, b) ? Math.ScaleB(a.literal, (int)b.literal) : Record(Op.Scale, a, b);

    public static Lane Select(Mask mask, Lane whereTrue, Lane whereFalse)
    {
        if (mask.Node is not { } condition)
        {
            return mask.Value ? whereTrue : whereFalse;
        }

        NumberFormat format = condition.Format;
        return new Lane(new Node(Op.Select, format, condition, whereTrue.ToNode(format), whereFalse.ToNode(format)));
    }

    /// <summary>Whether this is the literal <paramref name="value"/>.</summary>
    public bool Is(double value) => Node is null && literal == value;

    public Node ToNode(NumberFormat format) => Node ?? new Node(Op.Constant, format) { Constant = literal };

    private static bool Literals(Lane a, Lane b) => a.Node is null && b.Node is null;

    private static Lane Record(Op op, params ReadOnlySpan<Lane> operands) => new(Combine(op, operands));

    private static Node Combine(Op op, params ReadOnlySpan<Lane> operands)
    {
        NumberFormat format = NumberFormat.Binary64;
        foreach (Lane operand in operands)
        {
            format = operand.Node?.Format ?? format;
        }

        var nodes = new Node[operands.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = operands[i].ToNode(format);
        }

        return new Node(op, format, nodes);
    }
}
