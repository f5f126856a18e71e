namespace GpuDynamics.Kernels;

/// <summary>A segment while it is recorded: its loads see the variables as they were when it began.</summary>
internal sealed record SegmentDraft(int Number) : Statement
{
    private readonly List<Node> loads = [];

    /// <summary>The writes, in order.</summary>
    public List<Node> Stores { get; } = [];

    /// <summary>The value at an address, if this segment has surely read or written it.</summary>
    public Node? Known(Address address) =>
        Stores.FindLast(store => store.Address!.MayBe(address)) is { } last
            ? (last.Address!.Is(address) ? last.Operands[0] : null)
            : loads.Find(load => load.Address!.Is(address));

    public bool MayHaveWritten(Address address) => Stores.Exists(store => store.Address!.MayBe(address));

    public Node Load(Address address, NumberFormat format)
    {
        loads.Add(new Node(Op.Load, format) { Address = address, Home = Number });
        return loads[^1];
    }

    public void Write(Address address, Node value)
    {
        Stores.RemoveAll(store => store.Address!.Is(address));
        Stores.Add(new Node(Op.Store, value.Format, value) { Address = address, Home = Number });
    }
}
