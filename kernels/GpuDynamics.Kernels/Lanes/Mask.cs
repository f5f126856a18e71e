namespace GpuDynamics.Kernels;

/// <summary>One truth value for each cell: recorded, or a literal, as a <see cref="Lane"/> is.</summary>
internal readonly struct Mask
{
    private readonly bool literal;

    public Mask(Node node) => Node = node;

    private Mask(bool value) => literal = value;

    public Node? Node { get; }

    /// <summary>The truth value that a literal holds.</summary>
    public bool Value => Node is null ? literal : throw new InvalidOperationException("The mask is not a literal.");

    public static implicit operator Mask(bool value) => new(value);

    public static Mask operator &(Mask a, Mask b) =>
        a.Node is null ? (a.literal ? b : a)
        : b.Node is null ? (b.literal ? a : b)
        : new Mask(new Node(Op.And, a.Node.Format, a.Node, b.Node));

    public static Mask operator |(Mask a, Mask b) =>
        a.Node is null ? (a.literal ? a : b)
        : b.Node is null ? (b.literal ? b : a)
        : new Mask(new Node(Op.Or, a.Node.Format, a.Node, b.Node));

    public static Mask operator !(Mask a) => a.Node is null ? !a.literal : new Mask(new Node(Op.Not, a.Node.Format, a.Node));

    public Node ToNode(NumberFormat format) => Node ?? new Node(Op.Truth, format) { Constant = literal ? 1 : 0 };
}
