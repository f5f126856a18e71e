using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Modes;

/// <summary>The columns of a mode map, which the <see cref="ReasonColumn"/> follows. The first three begin every result that labels its cells by mode.</summary>
internal static class ModeColumns
{
    public const int Mode = 0, Period = 1, Extinct = 2, Lyapunov = 3;

    /// <summary>The names of the modes in CSV, JSON and stores, by their code.</summary>
    public static IReadOnlyList<string> ModeNames { get; } =
        ["missing", "cycle", "quasiperiodic", "chaotic", "infeasible", "divergent", "unresolved"];

    public static ResultColumn[] Labels(IReadOnlyList<string> groups) =>
    [
        new("mode", typeof(byte), "what the orbit settles on") { Meanings = ModeNames },
        new("period", typeof(ushort), "least period of the cycle") { None = 0 },
        new("extinct", typeof(ushort), "groups that are zero on the attractor") { Flags = groups },
    ];

    public static ResultColumn[] All(IReadOnlyList<string> groups) =>
        [.. Labels(groups), new("lyapunov", typeof(float), "largest Lyapunov exponent, per step")];

    /// <summary>A cell that was not computed holds a fill value for its extinct groups, which is no part of its label.</summary>
    public static ModeLabel LabelAt(TileResult tile, int cell) => tile.Column<byte>(Mode)[cell] == (byte)GpuDynamics.Mode.Missing ? default :
        new((GpuDynamics.Mode)tile.Column<byte>(Mode)[cell], tile.Column<ushort>(Period)[cell], tile.Column<ushort>(Extinct)[cell]);
}
