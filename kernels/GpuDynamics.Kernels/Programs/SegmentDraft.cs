namespace GpuDynamics.Kernels;

/// <summary>A segment while it is recorded: its loads see the variables as they were when it began.</summary>
internal sealed record SegmentDraft(int Number) : Statement
{
    private readonly Dictionary<Variable, List<Node>> loadsOf = [], storesOf = [];
    private readonly List<Node> stores = [];
    private readonly HashSet<Node> dropped = [];

    /// <summary>The writes, in order.</summary>
    public List<Node> Stores => stores.FindAll(store => !dropped.Contains(store));

    /// <summary>The value at an address, if this segment has surely read or written it.</summary>
    public Node? Known(Address address) =>
        LastStore(address) is { } last
            ? (last.Address!.Is(address) ? last.Operands[0] : null)
            : loadsOf.GetValueOrDefault(address.Variable)?.Find(load => load.Address!.Is(address));

    public bool MayHaveWritten(Address address) => LastStore(address) is not null;

    public Node Load(Address address, NumberFormat format) => Note(loadsOf, new Node(Op.Load, format) { Address = address, Home = Number });

    public void Write(Address address, Node value)
    {
        storesOf.GetValueOrDefault(address.Variable)?.RemoveAll(store => store.Address!.Is(address) && dropped.Add(store));
        stores.Add(Note(storesOf, new Node(Op.Store, value.Format, value) { Address = address, Home = Number }));
    }

    public void DropStores(Predicate<Variable> isUnread) => dropped.UnionWith(stores.FindAll(store => isUnread(store.Address!.Variable)));

    private static Node Note(Dictionary<Variable, List<Node>> accesses, Node access)
    {
        if (!accesses.TryGetValue(access.Address!.Variable, out List<Node>? earlier))
        {
            accesses[access.Address.Variable] = earlier = [];
        }

        earlier.Add(access);
        return access;
    }

    private Node? LastStore(Address address) => storesOf.GetValueOrDefault(address.Variable)?.FindLast(store => store.Address!.MayBe(address));
}
