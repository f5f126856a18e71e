using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Basins;

/// <summary>An attractor as one tile saw it. The tile's draft of the attractor column counts its sightings from 1.</summary>
/// <param name="place">The line of cells in which it was seen or, with two parameter axes, its series.</param>
/// <param name="firstCell">Where the first of its cells comes in the plane's CSV.</param>
/// <param name="end">An orbit on it.</param>
internal sealed class Sighting(int place, long firstCell, OrbitEnd end)
{
    public int Place => place;

    public long FirstCell => firstCell;

    public OrbitEnd End => end;

    public int Cells { get; set; }

    /// <summary>The note of a tile; null stands for more attractors than can be told apart.</summary>
    public static byte[] Write(IReadOnlyList<Sighting>? sightings)
    {
        using var stream = new MemoryStream();
        using var note = new BinaryWriter(stream);
        note.Write(sightings?.Count ?? -1);
        foreach (Sighting sighting in sightings ?? [])
        {
            OrbitEnd orbit = sighting.End;
            long[] whole = [sighting.Place, sighting.FirstCell, sighting.Cells, (int)orbit.Label.Mode, orbit.Label.Period, orbit.Label.ExtinctGroups, orbit.Step];
            Array.ForEach(whole, note.Write7BitEncodedInt64);

            // Devices agree on every bit but those of a NaN.
            Array.ForEach<double>([double.IsNaN(orbit.Lyapunov) ? double.NaN : orbit.Lyapunov, .. orbit.Inputs, .. orbit.Point], note.Write);
        }

        return stream.ToArray();
    }

    public static Sighting[]? Read(byte[] bytes, int states)
    {
        using var note = new BinaryReader(new MemoryStream(bytes));
        int count = note.ReadInt32();
        return count < 0 ? null : Several(count, () =>
        {
            long[] whole = Several(7, note.Read7BitEncodedInt64);
            double lyapunov = note.ReadDouble();
            var orbit = new OrbitEnd(Several(2, note.ReadDouble), Several(states, note.ReadDouble))
            {
                Label = new ModeLabel((Mode)whole[3], (int)whole[4], (int)whole[5]),
                Step = whole[6],
                Lyapunov = lyapunov,
            };
            return new Sighting((int)whole[0], whole[1], orbit) { Cells = (int)whole[2] };
        });

        static T[] Several<T>(int length, Func<T> read) => [.. Enumerable.Range(0, length).Select(_ => read())];
    }
}
