namespace GpuDynamics.Kernels;

/// <summary>
/// Records a kernel. C# loops and arrays in a kernel's source run while it is recorded and leave unrolled code;
/// <see cref="Repeat"/>, <see cref="While"/> and <see cref="If"/> run on the device. A lane computed inside one of
/// them can leave it only through a variable.
/// </summary>
internal sealed class KernelBuilder
{
    /// <summary><see cref="For"/> unrolls up to this many rounds, which keeps a small model's matrices in registers.</summary>
    public const int MostUnrolled = 6;

    private readonly string name;
    private readonly int arguments;
    private readonly List<SegmentDraft> segments = [];
    private readonly List<int> firstSegmentsOfLoops = [];
    private List<Statement> scope = [];

    public KernelBuilder(string name, NumberFormat format, int arguments = 0)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(arguments, Kernel.MaxArguments);
        (this.name, Format, this.arguments) = (name, format, arguments);
        BeginSegment();
    }

    public NumberFormat Format { get; }

    private SegmentDraft Current => segments[^1];

    /// <summary>The number in a variable of length 1.</summary>
    public Lane this[Variable variable]
    {
        get => this[variable, 0];
        set => this[variable, 0] = value;
    }

    public Lane this[Variable variable, Count index]
    {
        get => Read(new Address(variable, index)) is var node && node.Op == Op.Constant ? node.Constant : new Lane(node);
        set => Current.Write(new Address(variable, index), value.ToNode(Format));
    }

    /// <summary>An argument, or a loop counter: what depends on a counter cannot be hoisted out of its loop.</summary>
    public Lane Argument(int slot) =>
        new(new Node(Op.Uniform, Format) { Constant = slot, Home = slot < arguments ? -1 : firstSegmentsOfLoops[slot - arguments] });

    /// <summary>A count as a number to compute with.</summary>
    public Lane ToLane(Count count) =>
        count.Terms.Aggregate((Lane)count.Constant, (sum, term) => Lane.Fma(Argument(term.Slot), term.Factor, sum));

    /// <inheritdoc cref="Op.Lookup"/>
    public Lane Lookup(Lane index) => new(new Node(Op.Lookup, Format, index.ToNode(Format)));

    /// <summary>A variable of the kernel's own, with its first values.</summary>
    public Variable Declare(params IReadOnlyList<Lane> values)
    {
        var variable = new Variable(values.Count);
        Write(variable, values);
        return variable;
    }

    /// <summary>A variable that holds one mask.</summary>
    public Variable Flag(Mask value)
    {
        var flag = new Variable(1) { HoldsMasks = true };
        Set(flag, value);
        return flag;
    }

    public Mask Test(Variable flag) => Read(new Address(flag, 0)) is var node && node.Op == Op.Truth ? node.Constant != 0 : new Mask(node);

    public void Set(Variable flag, Mask value) => Current.Write(new Address(flag, 0), value.ToNode(Format));

    public Lane[] Read(Variable variable) => Read(variable, 0, variable.Length);

    public Lane[] Read(Variable variable, Count first, int length)
    {
        var values = new Lane[length];
        for (int i = 0; i < length; i++)
        {
            values[i] = this[variable, first + i];
        }

        return values;
    }

    public void Write(Variable variable, IReadOnlyList<Lane> values) => Write(variable, 0, values);

    public void Write(Variable variable, Count first, IReadOnlyList<Lane> values)
    {
        for (int i = 0; i < values.Count; i++)
        {
            this[variable, first + i] = values[i];
        }
    }

    /// <summary>Runs the body <paramref name="times"/> times, giving it the round's number from 0.</summary>
    public void Repeat(Count times, Action<Count> body) => AddLoop(0, times, null, body);

    /// <summary>A loop over rows or columns of a matrix, unrolled when its bounds are small constants.</summary>
    public void For(Count from, Count to, Action<Count> body)
    {
        if (!from.IsConstant || !to.IsConstant || to.Constant > MostUnrolled)
        {
            AddLoop(from, to, null, body);
            return;
        }

        for (int i = from.Constant; i < to.Constant; i++)
        {
            body(i);
        }
    }

    /// <summary>Repeats the body in each cell as long as its flag is set there, and at most <paramref name="limit"/> times.</summary>
    public void While(Variable flag, Count limit, Action<Count> body) => AddLoop(0, limit, flag, body);

    public void If(Mask condition, Action body)
    {
        if (condition.Node is not null)
        {
            AddLoop(0, 1, Flag(condition), _ => body());
        }
        else if (condition.Value)
        {
            body();
        }
    }

    public Call Call(Subroutine routine, int entry)
    {
        var call = new Call(routine) { Entry = entry };
        scope.Add(call);
        BeginSegment();
        return call;
    }

    public Kernel Build() => new(name, Format, new SegmentScheduler(segments).Schedule(scope), arguments, arguments + firstSegmentsOfLoops.Count);

    private Node Read(Address address)
    {
        if (Current.Known(address) is { } known)
        {
            return known;
        }

        if (Current.MayHaveWritten(address))
        {
            BeginSegment();
        }

        return Current.Load(address, Format);
    }

    private void AddLoop(Count from, Count to, Variable? flag, Action<Count> body)
    {
        List<Statement> outer = scope;
        int counter = arguments + firstSegmentsOfLoops.Count;
        firstSegmentsOfLoops.Add(segments.Count);
        scope = [];
        BeginSegment();
        body(Count.OfUniform(counter));
        outer.Add(new Loop(counter, from, to, flag, scope));
        scope = outer;
        BeginSegment();
    }

    private void BeginSegment()
    {
        segments.Add(new SegmentDraft(segments.Count));
        scope.Add(Current);
    }
}
