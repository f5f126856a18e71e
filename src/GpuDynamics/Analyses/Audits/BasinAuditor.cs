using GpuDynamics.Analyses.Basins;
using GpuDynamics.Attractors;
using GpuDynamics.Devices;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Audits;

/// <summary>
/// A cell of a basin map has also changed if it reaches another attractor of the same mode. Its phase is not compared. The result does
/// not keep where each orbit ended, so the orbit that gave a cell its attractor is followed once more as it was. For a cell that an
/// adaptive run filled in, that is the orbit of another cell.
/// </summary>
internal sealed class BasinAuditor(BasinMap map) : ModeAuditor(map.Result)
{
    private readonly Lock previewing = new();
    private Preview? preview;

    public override Difference?[] Repeat(Workbench bench, IDevice device, SampledCell[] cells, CancellationToken cancellationToken)
    {
        Difference?[] differences = Repeat(bench, device, cells, out SettledOrbit[] repeats, cancellationToken);
        if (map.HasTooManyAttractors)
        {
            return differences;
        }

        SampledCell[] sources = Header.IsAdaptive && map.Axes.ParameterAxes > 0 ? Array.ConvertAll(cells, SourceOf) : cells;
        (double[][] centres, double[][] origins) = (Centres(cells), Centres(sources));
        OrbitClassifier classifier = bench.Compile(Header.Model, Header.Plane).Classifier(Header.Settings, bench.Format);
        SettledOrbit[] orbits = classifier.Classify(device, origins, cancellationToken);
        for (int i = 0; i < cells.Length; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            OrbitEnd repeat = OrbitEnd.Of([centres[0][i], centres[1][i]], repeats[i]);
            OrbitEnd stored = map.Axes.ParameterAxes == 0 && StoredAt(cells[i]) is ( > 0 and int id, IsFilled: true)
                ? map.Numbered[id - 1].Typical
                : OrbitEnd.Of([origins[0][i], origins[1][i]], orbits[i]);
            if (differences[i] is null && OrbitEnd.IsAttractor(repeat.Label.Mode) && OrbitEnd.IsAttractor(stored.Label.Mode))
            {
                // With two parameter axes every cell has a map of its own, and only the series of two cells can be compared.
                var census = new Census(map.Tracer, CensusLimit.None);
                bool same = map.Axes.ParameterAxes == 2 && sources[i] != cells[i] && AtlasOnce(bench, cancellationToken) is { } atlas
                    ? atlas.SeriesOf(stored) == atlas.SeriesOf(repeat)
                    : census.Identify(stored, out _) == census.Identify(repeat, out _);
                differences[i] = same ? null : new Difference($"{repeat.Label}", $"another {repeat.Label}");
            }
        }

        return differences;
    }

    private (int Attractor, bool IsFilled) StoredAt(SampledCell cell)
    {
        if (FillColumns.In(Header) is not [int fills, _])
        {
            return (BasinColumns.NoAttractor, false);
        }

        TileResult tile = Result.ReadCell(cell.Column, cell.Row, [BasinColumns.Attractor, fills], out int place);
        return (tile.Column<ushort>(BasinColumns.Attractor)[place], tile.Column<byte>(fills)[place] == 1);
    }

    /// <summary>For a filled cell, the nearest computed one with its attractor, among those that it can have been filled from.</summary>
    private SampledCell SourceOf(SampledCell cell)
    {
        if (StoredAt(cell) is not ( > 0 and int id, IsFilled: true))
        {
            return cell;
        }

        Lattice lattice = map.Axes.Lattice;
        IEnumerable<SampledCell> near =
            from up in Enumerable.Range(1 - lattice.StepY, (2 * lattice.StepY) - 1)
            from across in Enumerable.Range(1 - lattice.StepX, (2 * lattice.StepX) - 1)
            where (uint)(cell.Column + across) < Result.Window.Width && (uint)(cell.Row + up) < Result.Window.Height
            orderby Math.Abs(across) + Math.Abs(up)
            select new SampledCell(cell.Column + across, cell.Row + up);
        return near.FirstOrDefault(other => StoredAt(other) == (id, false), cell);
    }

    private SeriesAtlas? AtlasOnce(Workbench bench, CancellationToken cancellationToken)
    {
        lock (previewing)
        {
            preview ??= new BasinAnalysis(Header.Model, Header.Plane, Header.Settings, bench).PreviewOnce(cancellationToken);
            return preview.Atlas;
        }
    }
}
