namespace GpuDynamics.Kernels;

/// <summary>What one cell does in one launch, in the form that devices translate. <see cref="KernelBuilder"/> makes it.</summary>
/// <param name="name">A name fit for an identifier.</param>
/// <param name="format">The precision of every number in it.</param>
/// <param name="body">The statements, run in order.</param>
/// <param name="arguments">Uniform slots 0 to this, exclusive, are given with each launch.</param>
/// <param name="uniforms">All uniform slots; those past the arguments are loop counters.</param>
internal sealed class Kernel(string name, NumberFormat format, IReadOnlyList<Statement> body, int arguments, int uniforms)
{
    public const int MaxArguments = 16;

    public string Name { get; } = name;

    public NumberFormat Format { get; } = format;

    public IReadOnlyList<Statement> Body { get; } = body;

    public int Arguments { get; } = arguments;

    public int Uniforms { get; } = uniforms;

    public IEnumerable<Subroutine> Subroutines => Statements.OfType<Call>().Select(call => call.Subroutine).Distinct();

    /// <summary>The statements at every depth, each loop and call before its body.</summary>
    public IEnumerable<Statement> Statements => Flatten(Body);

    public IEnumerable<Instruction> Instructions => Statements.OfType<Segment>().SelectMany(segment => segment.Code);

    public static IEnumerable<Statement> Flatten(IReadOnlyList<Statement> statements) =>
        statements.SelectMany(statement => statement switch
        {
            Loop loop => Flatten(loop.Body).Prepend(loop),
            Call call => [call, call.Segment],
            _ => [statement],
        });
}

internal abstract record Statement;

/// <summary>Straight-line code. Values pass from one segment to another through variables alone.</summary>
internal sealed record Segment(IReadOnlyList<Instruction> Code) : Statement;

/// <summary>
/// Runs <paramref name="Body"/> for uniform slot <paramref name="Counter"/> from <paramref name="From"/> up to
/// <paramref name="To"/>, exclusive. A cell leaves the loop when, at the start of a round, its mask in
/// <paramref name="While"/> is false.
/// </summary>
internal sealed record Loop(int Counter, Count From, Count To, Variable? While, IReadOnlyList<Statement> Body) : Statement
{
    /// <summary>False for a loop of one round, which is a condition.</summary>
    public bool Repeats => !From.IsConstant || !To.IsConstant || To.Constant != From.Constant + 1;
}

/// <summary>Runs one entry of a subroutine. Which one can change until the kernel is built.</summary>
internal sealed record Call(Subroutine Subroutine) : Statement
{
    public int Entry { get; set; }

    public Segment Segment => Subroutine.Entries[Entry];
}

/// <param name="Op">What it computes.</param>
/// <param name="Operands">Positions of earlier instructions in the same segment.</param>
/// <param name="Constant">The value of a constant, or the slot of a uniform.</param>
/// <param name="Address">What a load reads or a store writes.</param>
internal sealed record Instruction(Op Op, int[] Operands, double Constant = 0, Address? Address = null)
{
    /// <summary>Whether the result is a mask and not a number.</summary>
    public bool IsMask => Op is Op.Truth or Op.Less or Op.LessOrEqual or Op.Equal or Op.And or Op.Or or Op.Not
        || (Op == Op.Load && Address!.Variable.HoldsMasks);
}
