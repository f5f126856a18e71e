namespace GpuDynamics.Figures;

/// <summary>A grid of cells over <paramref name="Extent"/>, lowest y first, x fastest. Only the cells of a shading are ever blended.</summary>
internal abstract record Raster(Extent Extent, int Width, int Height) : Layer
{
    /// <summary>The inks that <see cref="ReadRow"/> refers to; null lets what is below show through.</summary>
    public abstract IReadOnlyList<Ink?> Inks { get; }

    /// <summary>The number of each cell's ink, for the given columns of one row.</summary>
    public abstract void ReadRow(int row, ReadOnlySpan<int> columns, Span<ushort> inks);
}

/// <summary>The cells of a <see cref="LabelRaster"/> that have one label.</summary>
/// <param name="Label">Its entry in the legend; null for none.</param>
/// <param name="Ink">How it is filled.</param>
internal sealed record Region(string? Label, Ink Ink)
{
    /// <summary>The few characters written inside its large patches, if any.</summary>
    public string? Mark { get; init; }

    /// <summary>Its place in a legend, also in one that several panels share. Equal ranks keep their order.</summary>
    public long Rank { get; init; }

    /// <summary>Its part of the plane. A legend that cannot list every region keeps the largest.</summary>
    public double Share { get; init; }

    /// <summary>Whether such a legend keeps it however small it is.</summary>
    public bool AlwaysListed { get; init; }
}

/// <summary>Cells that hold the number of a region. The legend lists every region that has a label.</summary>
internal sealed record LabelRaster(Extent Extent, int Width, int Height, ushort[] Cells, IReadOnlyList<Region> Regions)
    : Raster(Extent, Width, Height)
{
    public override IReadOnlyList<Ink?> Inks => [.. Regions.Select(region => (Ink?)region.Ink)];

    public override void ReadRow(int row, ReadOnlySpan<int> columns, Span<ushort> inks)
    {
        ReadOnlySpan<ushort> cells = Cells.AsSpan(row * Width, Width);
        for (int i = 0; i < columns.Length; i++)
        {
            inks[i] = cells[columns[i]];
        }
    }
}

/// <summary>
/// Cells that hold real values; with a <see cref="Layer.Label"/> it has a colour bar. Values beyond the scale, infinite
/// ones too, take the colour of its end.
/// </summary>
internal sealed record ValueRaster(Extent Extent, int Width, int Height, float[] Values, ColourScale Scale)
    : Raster(Extent, Width, Height)
{
    /// <summary>How NaN cells are filled and named in the legend. Without it they are transparent.</summary>
    public Region? Blank { get; init; }

    /// <summary>Whether the values are a density of ink, so that their mean stands for several cells.</summary>
    public bool IsShading { get; init; }

    public override IReadOnlyList<Ink?> Inks => [.. Scale.Inks.Select(ink => (Ink?)ink), Blank?.Ink];

    public override void ReadRow(int row, ReadOnlySpan<int> columns, Span<ushort> inks)
    {
        ReadOnlySpan<float> values = Values.AsSpan(row * Width, Width);
        for (int i = 0; i < columns.Length; i++)
        {
            float value = values[columns[i]];
            inks[i] = (ushort)(float.IsNaN(value) ? ColourScale.Levels : Scale.LevelOf(value));
        }
    }
}
