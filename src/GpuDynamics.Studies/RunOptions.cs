namespace GpuDynamics.Studies;

/// <summary>What a call computes with, and what hears from it. The callbacks may be called on any thread.</summary>
public sealed class RunOptions
{
    /// <summary>
    /// An engine that the caller keeps, and that is not disposed of. Its options are the defaults of <c>device</c>, <c>precision</c> and
    /// <c>threads</c>, and its own messages go to its own callbacks. Where it is null, or settings ask for other options, the call creates one.
    /// </summary>
    public Engine? Engine { get; init; }

    /// <summary>
    /// The words that start gpudyn, such as its path. With them, <c>auto</c> and <c>all</c> try each GPU driver in another process first, so
    /// that one which crashes is passed over.
    /// </summary>
    public IReadOnlyList<string>? Gpudyn { get; init; }

    /// <summary>Hears of decisions and notes, such as that a search was cut short.</summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>Hears of trouble that did not stop the work, such as many unresolved cells.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>
    /// Gets the label of each long part of the work as that begins, and returns what hears how much of it is done: from 0 to 1, or NaN if
    /// that cannot be told. If that is <see cref="IDisposable"/>, it is disposed of when the part ends.
    /// </summary>
    public Func<string, IProgress<double>?>? ProgressFor { get; init; }
}
