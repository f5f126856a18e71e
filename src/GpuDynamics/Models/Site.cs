using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models;

/// <summary>What an expression reads, beyond numbers.</summary>
[Flags]
internal enum Reads
{
    Numbers = 0,
    Parameters = 1,
    States = 2,
    Step = 4,
    Noise = 8,
    Anything = Parameters | States | Step | Noise,
}

/// <summary>An index or a function's argument with its value, before those that it may hide. Equal lists are equal records.</summary>
internal sealed record Local(string Key, Expression Value, Local? Outer);

/// <summary>Where a term stands.</summary>
/// <param name="Source">Its text.</param>
/// <param name="Locals">The indices and arguments that it sees.</param>
/// <param name="Allowed">What it may read.</param>
/// <param name="Subject">What it is a part of, for messages: "A parameter".</param>
internal sealed record Site(SourceText Source, Local? Locals, Reads Allowed = Reads.Anything, string Subject = "")
{
    /// <summary>What a message adds when the term reads a parameter that it may not.</summary>
    public string Advice { get; init; } = "";

    public Expression? Find(Token name)
    {
        string key = Spelling.Key(name.Text);
        Local? local = Locals;
        while (local is not null && local.Key != key)
        {
            local = local.Outer;
        }

        return local?.Value;
    }

    public Site With(Token name, Expression value) => this with { Locals = new Local(Spelling.Key(name.Text), value, Locals) };

    /// <summary>The same place, for a whole number that is fixed when the model is read.</summary>
    public Site ForWhole(string subject) =>
        this with { Allowed = Reads.Numbers, Subject = subject, Advice = " Declare a whole number that shapes the model with 'size'." };

    public ModelException Error(Token token, string cause) => Source.Error(token.Start, cause);
}
