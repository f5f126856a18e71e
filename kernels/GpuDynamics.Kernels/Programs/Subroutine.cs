namespace GpuDynamics.Kernels;

/// <summary>
/// Straight-line code that is recorded once and called from many kernels. Values pass through variables that are
/// <see cref="Variable.IsPassed"/>. An entry may use what an earlier one computed when that was last called.
/// </summary>
internal sealed class Subroutine
{
    /// <param name="name">A name fit for an identifier.</param>
    /// <param name="format">The precision.</param>
    /// <param name="entries">Each records one entry, which must write something.</param>
    public Subroutine(string name, NumberFormat format, params Action<KernelBuilder>[] entries)
    {
        var k = new KernelBuilder(name, format);
        foreach (Action<KernelBuilder> entry in entries)
        {
            k.Repeat(1, _ => entry(k));
        }

        (Name, Format, Entries) = (name, format, [.. k.Build().Statements.OfType<Segment>()]);
    }

    public string Name { get; }

    public NumberFormat Format { get; }

    public IReadOnlyList<Segment> Entries { get; }
}
