using System.Globalization;

namespace GpuDynamics;

/// <summary>The label of an orbit on a mode map.</summary>
/// <param name="Mode">What the orbit settles on.</param>
/// <param name="Period">The least period of a cycle; 0 for the other modes.</param>
/// <param name="ExtinctGroups">Bit g is set when group g of the model is zero on the attractor.</param>
public readonly record struct ModeLabel(Mode Mode, int Period, int ExtinctGroups)
{
    /// <summary>The label as papers print it: a period, Q, C, IV, D or ?, followed by /0 when a group died out.</summary>
    public override string ToString()
    {
        string mode = Mode switch
        {
            Mode.Cycle => Period.ToString(CultureInfo.InvariantCulture),
            Mode.Quasiperiodic => "Q",
            Mode.Chaotic => "C",
            Mode.Infeasible => "IV",
            Mode.Divergent => "D",
            Mode.Unresolved => "?",
            _ => "missing",
        };
        return ExtinctGroups == 0 ? mode : mode + "/0";
    }
}
