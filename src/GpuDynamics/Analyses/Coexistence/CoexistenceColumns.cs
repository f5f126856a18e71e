using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Coexistence;

/// <summary>The columns of a map of coexisting modes.</summary>
internal static class CoexistenceColumns
{
    public const int Count = 0, Modes = 1, Remarks = 2;

    public const ushort NoCount = ushort.MaxValue;

    /// <summary>The modes of starts that reach no attractor, by their bits in the remarks.</summary>
    public static readonly Mode[] Failures = [Mode.Infeasible, Mode.Divergent, Mode.Unresolved];

    /// <summary>The bit of the remarks that follows those.</summary>
    public const byte TooMany = 8;

    public static IReadOnlyList<ResultColumn> All { get; } =
    [
        new("count", typeof(ushort), "number of distinct attractors") { None = NoCount },
        new("modes", typeof(int), "place of the attractors' modes, from 1, in the combinations of the findings") { None = 0, IsProvisional = true },
        new("remarks", typeof(byte), "what else became of the cell's starts") { Flags = ["infeasible", "divergent", "unresolved", "too_many_attractors"] },
        ReasonColumn.Column with { Description = "commonest reason among the unresolved starts" },
    ];
}
