using System.Text.Json.Nodes;

namespace GpuDynamics.Benchmarks;

/// <summary>Adaptive runs against the full runs of the same planes, each with its PNG file.</summary>
internal static class AdaptivePlanes
{
    private const int Size = 4096, LargerSize = 8192;

    public static void Report(Bench bench)
    {
        const string Basins = "basins fox-rodent-harvest -x x1=0:3 -y x2=0:3 --set w=2.7 --set r1=24 --device cpu --size";
        Compare(bench, "the reference plane", size => Job.Harvest.Modes(bench, size), "3×");
        Compare(bench, "the fox's basins at w = 2.7", size => $"{Basins} {size}", "6×");
    }

    private static void Compare(Bench bench, string name, Func<int, string> command, string target)
    {
        Invocation Full(int size) => bench.Tool.With(command(size));
        Invocation Adaptive(int size) => Full(size).With("--adaptive --json");

        Timing[] times = bench.Race(Adaptive(Size), Full(Size));
        Bench.Report($"{name} at {Size}², against the full run", ModeMaps.Ratio(times[0], times[1]), target);

        JsonNode filling = JsonNode.Parse(times[0].Output)!["adaptive"]!;
        Bench.Report("  cells computed", $"{(double)filling["computed"]!:P2}");
        Bench.Report($"  wrong among the {filling["checked"]} that it checked", $"{(double)filling["wrong"]!:P4}");

        bench.Once(Adaptive(Size).With("-o adaptive.zarr --overwrite"));
        bench.Once(Full(Size).With("-o full.zarr --overwrite"));
        Bench.Report("  cells that differ from the full run", $"{Differing(bench.PathOf("adaptive.zarr"), bench.PathOf("full.zarr")):P4}");

        Bench.Report($"  at {LargerSize}², one run", ModeMaps.Ratio(bench.Once(Adaptive(LargerSize)), bench.Once(Full(LargerSize))), $"more than at {Size}²");
    }

    /// <summary>The share of the cells that differ in any column which is filled in: all but the exponent.</summary>
    private static double Differing(string adaptiveStore, string fullStore)
    {
        (var adaptive, var full) = (StoredPlane.Open(adaptiveStore).Result, StoredPlane.Open(fullStore).Result);
        int[] columns = Array.FindAll(full.Header.AllColumns, column => full.Header.Columns[column].ElementType != typeof(float));
        long cells = 0;
        foreach ((var ours, var theirs) in adaptive.ReadTiles(adaptive.Window, columns).Zip(full.ReadTiles(full.Window, columns)))
        {
            cells += Enumerable.Range(0, ours.Tile.Cells).Count(cell => Array.Exists(columns, column => ours.Columns[column] is byte[] codes
                ? codes[cell] != theirs.Column<byte>(column)[cell]
                : ours.Column<ushort>(column)[cell] != theirs.Column<ushort>(column)[cell]));
        }

        return (double)cells / full.Window.Cells;
    }
}
