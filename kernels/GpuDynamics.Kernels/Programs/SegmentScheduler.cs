namespace GpuDynamics.Kernels;

/// <summary>
/// Turns recorded segments into instructions: drops what no store needs, merges equal subexpressions, and hands
/// values from their home segment to later ones through variables of their own.
/// </summary>
internal sealed class SegmentScheduler(List<SegmentDraft> drafts)
{
    private readonly Dictionary<Node, Node> merged = [];
    private readonly Dictionary<Node, Address> handed = [];

    public List<Statement> Schedule(IReadOnlyList<Statement> body)
    {
        DropUnreadStores(body);
        MergeEqualNodes();

        // Last to first, since a segment adds stores to the earlier ones whose values it needs.
        var segments = new Segment[drafts.Count];
        for (int i = drafts.Count - 1; i >= 0; i--)
        {
            segments[i] = Schedule(drafts[i]);
        }

        return Assemble(body, segments);
    }

    private static List<Statement> Assemble(IReadOnlyList<Statement> body, Segment[] segments)
    {
        var statements = new List<Statement>();
        foreach (Statement statement in body)
        {
            if (statement is Loop loop)
            {
                statements.Add(loop with { Body = Assemble(loop.Body, segments) });
            }
            else if (statement is Call)
            {
                statements.Add(statement);
            }
            else if (segments[((SegmentDraft)statement).Number] is { Code.Count: > 0 } segment)
            {
                statements.Add(segment);
            }
        }

        return statements;
    }

    private static void AddFlags(IReadOnlyList<Statement> body, HashSet<Variable> read)
    {
        foreach (Statement statement in body)
        {
            if (statement is Loop loop)
            {
                read.UnionWith(loop.While is null ? [] : [loop.While]);
                AddFlags(loop.Body, read);
            }
        }
    }

    /// <summary>A variable of the kernel's own that is only read in the segment that wrote it need not be in memory at all.</summary>
    private void DropUnreadStores(IReadOnlyList<Statement> body)
    {
        HashSet<Variable> read = [];
        AddFlags(body, read);
        foreach (Node node in Graphs.OperandsFirst(drafts.SelectMany(draft => draft.Stores), node => node.Operands))
        {
            if (node.Op == Op.Load)
            {
                read.Add(node.Address!.Variable);
            }
        }

        drafts.ForEach(draft => draft.DropStores(variable => variable is { FirstColumn: null, IsPassed: false } && !read.Contains(variable)));
    }

    private void MergeEqualNodes()
    {
        var distinct = new Dictionary<Node, Node>(new SameComputation());
        foreach (Node node in Graphs.OperandsFirst(drafts.SelectMany(draft => draft.Stores), node => node.Operands))
        {
            for (int i = 0; i < node.Operands.Length; i++)
            {
                node.Operands[i] = merged[node.Operands[i]];
            }

            merged[node] = node.Address is not null || distinct.TryAdd(node, node) ? node : distinct[node];
        }
    }

    private Segment Schedule(SegmentDraft draft)
    {
        // A uniform value is computed afresh, once for all cells, rather than handed over in each.
        bool IsForeign(Node node) => node.Home != draft.Number && !node.IsUniform;

        List<Node> order = Graphs.OperandsFirst(draft.Stores, node => IsForeign(node) ? [] : node.Operands);
        ILookup<Variable, Node> loads = order.Where(node => node.Op == Op.Load && !IsForeign(node)).ToLookup(load => load.Address!.Variable);
        var positions = new Dictionary<Node, int>();
        var code = new List<Instruction>();

        void Emit(Node node)
        {
            if (positions.TryAdd(node, code.Count))
            {
                code.Add(IsForeign(node)
                    ? new Instruction(Op.Load, [], Address: HandOver(node))
                    : new Instruction(node.Op, Array.ConvertAll(node.Operands, operand => positions[operand]), node.Constant, node.Address));
            }
        }

        foreach (Node node in order)
        {
            foreach (Node load in node.Op == Op.Store ? loads[node.Address!.Variable] : [])
            {
                if (load.Address!.MayBe(node.Address!))
                {
                    Emit(load);
                }
            }

            Emit(node);
        }

        return new Segment(code);
    }

    private Address HandOver(Node node)
    {
        if (!handed.TryGetValue(node, out Address? address))
        {
            bool isMask = new Instruction(node.Op, [], Address: node.Address).IsMask;
            handed[node] = address = new Address(new Variable(1) { HoldsMasks = isMask }, 0);
            drafts[node.Home].Write(address, node);
        }

        return address;
    }

    private sealed class SameComputation : IEqualityComparer<Node>
    {
        public bool Equals(Node? x, Node? y) =>
            x!.Op == y!.Op
            && BitConverter.DoubleToInt64Bits(x.Constant) == BitConverter.DoubleToInt64Bits(y.Constant)
            && x.Operands.AsSpan().SequenceEqual(y.Operands);

        public int GetHashCode(Node node)
        {
            int hash = (int)node.Op ^ node.Constant.GetHashCode();
            foreach (Node operand in node.Operands)
            {
                hash = (hash * 31) + operand.GetHashCode();
            }

            return hash;
        }
    }
}
