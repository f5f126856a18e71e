using System.Text.Json.Nodes;
using GpuDynamics.Threads;

namespace GpuDynamics.Planes;

/// <summary>Where the tiles of one analysis of a plane are kept. Several threads may use it at once, each on its own tile.</summary>
internal abstract class PlaneStore(PlaneHeader header, Tiling tiling) : IDisposable
{
    public PlaneHeader Header => header;

    public Tiling Tiling => tiling;

    /// <summary>What runs the passes over its tiles: the scheduler of the engine that made it, if one did.</summary>
    public Scheduler Scheduler { get; } = Scheduler.Current;

    /// <summary>Whether every tile exists and the finishing step, if any, has run.</summary>
    public bool IsFinished { get; protected set; }

    /// <summary>What the finishing step found, once it has run.</summary>
    public JsonObject? Findings { get; protected set; }

    /// <summary>Whether a tile has been computed and is sound.</summary>
    public abstract bool Has(Tile tile);

    /// <summary>Keeps a computed tile, and may keep its very arrays.</summary>
    public abstract void Write(TileResult result);

    /// <summary>Reads some columns of a tile. What is not there reads as missing. The arrays must not be changed.</summary>
    public TileResult Read(Tile tile, int[] columns) => Assemble(tile, columns, column =>
        Has(tile) && (IsFinished || !header.Columns[column].IsProvisional)
            ? ReadColumn(tile, column)
            : header.Columns[column].AllocateMissing(tile.Cells));

    /// <summary>The same, for a reader that will come back to the tile.</summary>
    public virtual TileResult ReadOften(Tile tile, int[] columns) => Read(tile, columns);

    /// <summary>For a finishing step: reads some columns of a tile as its worker gave them.</summary>
    public TileResult ReadDraft(Tile tile, int[] columns) =>
        Assemble(tile, columns, column => header.Columns[column].IsProvisional ? ReadDraftColumn(tile, column) : ReadColumn(tile, column));

    /// <summary>For a finishing step: reads the note of a tile.</summary>
    public abstract byte[] ReadNote(Tile tile);

    /// <summary>Completes a store that has every tile.</summary>
    public void Finish(FinishingStep? step, CancellationToken cancellationToken)
    {
        if (IsFinished)
        {
            return;
        }

        if (step?.Invoke(this, cancellationToken) is { } conclusion)
        {
            int[] provisional = header.ProvisionalColumns;
            Scheduler.For(tiling.Count, ReviseTile, cancellationToken);

            // Through text, so that findings read alike whether they are fresh or come from disk.
            Findings = JsonNode.Parse(conclusion.Findings.ToJsonString())!.AsObject();

            void ReviseTile(int index)
            {
                TileResult result = ReadDraft(tiling[index], provisional);
                conclusion.Revise(result);
                Array.ForEach(provisional, column => WriteRevised(result.Tile, column, result.Columns[column]));
            }
        }

        IsFinished = true;
        OnFinished();
    }

    public virtual void Dispose()
    {
    }

    protected abstract Array ReadColumn(Tile tile, int column);

    /// <summary>A store that outlives its process must keep drafts apart from final values. Others need not.</summary>
    protected virtual Array ReadDraftColumn(Tile tile, int column) => ReadColumn(tile, column);

    protected abstract void WriteRevised(Tile tile, int column, Array values);

    protected virtual void OnFinished()
    {
    }

    protected TileResult Assemble(Tile tile, int[] columns, Func<int, Array> read)
    {
        var arrays = new Array[header.Columns.Count];
        Array.Fill(arrays, Array.Empty<byte>());
        Array.ForEach(columns, column => arrays[column] = read(column));
        return new TileResult(tile, arrays);
    }
}
