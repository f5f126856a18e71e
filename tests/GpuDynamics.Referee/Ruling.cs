namespace GpuDynamics.Referee;

/// <summary>What the referee says of one start.</summary>
/// <param name="Label">A period, Q, C, IV or D, with /0 if the group died out; or ? for a start that is not scored.</param>
/// <param name="Period">The least period of a cycle; otherwise 0.</param>
/// <param name="Exponent">The largest Lyapunov exponent of the states that survive; NaN where none was measured.</param>
/// <param name="Doubt">Why the start is not scored; otherwise null.</param>
public sealed record Ruling(string Label, int Period = 0, double Exponent = double.NaN, string? Doubt = null)
{
    public bool IsScored => Doubt is null;

    internal static Ruling Unscored(string doubt) => new("?", Doubt: doubt);
}
