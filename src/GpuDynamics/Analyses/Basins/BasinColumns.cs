using GpuDynamics.Analyses.Modes;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>The columns of a basin map: the labels of a mode map, then the attractor, the phase and the reason.</summary>
internal static class BasinColumns
{
    public const int Attractor = 3, Phase = 4;

    public const ushort NoAttractor = 0, NoPhase = ushort.MaxValue;

    /// <summary>The most numbers that the attractor column can give out, in a draft or in the end.</summary>
    public const int MostNumbers = 65_000;

    /// <summary>Cells by their attractor. Those without one keep their modes.</summary>
    public static Labelling<BasinCell> ByAttractor { get; } = new([.. ModeMap.Labelling.Columns, Attractor], (tile, cell) =>
        new BasinCell(ModeColumns.LabelAt(tile, cell), tile.Column<ushort>(Attractor)[cell] is > NoAttractor and var id ? id : null, null));

    public static Labelling<BasinCell> ByPhase { get; } = new([.. ByAttractor.Columns, Phase], (tile, cell) =>
        ByAttractor.LabelAt(tile, cell) with { Phase = tile.Column<ushort>(Phase)[cell] is < NoPhase and var phase ? phase : null });

    public static ResultColumn[] All(IReadOnlyList<string> groups) =>
    [
        .. ModeColumns.Labels(groups),
        new("attractor", typeof(ushort), "number of the attractor, from 1") { None = NoAttractor, IsProvisional = true },
        new("phase", typeof(ushort), "point of the cycle that the orbit occupies at multiples of the period") { None = NoPhase, IsProvisional = true },
        ReasonColumn.Column,
    ];
}
