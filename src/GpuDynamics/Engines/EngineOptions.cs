namespace GpuDynamics;

/// <summary>The floating-point format in which planes are computed.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720:Identifier contains type name", Justification = "These are the formats' own names.")]
public enum Precision
{
    /// <summary>IEEE 754 double precision, about 16 digits.</summary>
    Double,

    /// <summary>IEEE 754 single precision, about 7 digits. It is for previews: see docs/devices.md for where it cannot be trusted.</summary>
    Single,
}

/// <summary>Where and how an <see cref="Engine"/> computes. Only <see cref="Precision"/> changes a result.</summary>
public sealed record EngineOptions
{
    /// <summary>The most threads that may be asked for.</summary>
    internal const int MaxThreads = 1024;

    /// <summary><c>auto</c> (the default), <c>cpu</c>, <c>cuda[:i]</c>, <c>opencl[:i]</c>, <c>ilgpu-cpu</c> or <c>all</c>.</summary>
    public string Device { get; init; } = "auto";

    /// <summary>The floating-point format; double by default.</summary>
    public Precision Precision { get; init; }

    /// <summary>The most threads that compute on the CPU at once, for all jobs and the figures of their results, from 1 to 1024; by default one for each core that the process may use.</summary>
    public int? Threads { get; init; }

    /// <summary>Hears of decisions, such as which GPU was chosen. It may be called on any thread.</summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>Hears of trouble that did not stop the work, such as a device that failed. It may be called on any thread.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Tries the drivers of <c>cuda</c> or <c>opencl</c> in another process, and tells how they ended that; null if they did not.</summary>
    internal Func<string, string?>? TryOut { get; init; }
}
