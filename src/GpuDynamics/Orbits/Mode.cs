namespace GpuDynamics;

/// <summary>What an orbit settles on. The numbers are the codes in stored results.</summary>
public enum Mode
{
    /// <summary>Not computed: a cell of an unfinished stored result.</summary>
    Missing = 0,

    /// <summary>A cycle; one of period 1 is a fixed point.</summary>
    Cycle = 1,

    /// <summary>Bounded and no cycle, with a largest Lyapunov exponent of zero within its error.</summary>
    Quasiperiodic = 2,

    /// <summary>Bounded, with a largest Lyapunov exponent that is positive beyond its error.</summary>
    Chaotic = 3,

    /// <summary>A <c>require</c> of the model failed at some step.</summary>
    Infeasible = 4,

    /// <summary>A state became NaN or infinite, or passed the escape bound.</summary>
    Divergent = 5,

    /// <summary>No other mode could be shown within the step budget.</summary>
    Unresolved = 6,
}
