using System.Text.Json;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies;

/// <summary>A result in each form that can be asked for. Only those that are asked for are made.</summary>
internal sealed record LazyReport
{
    /// <summary>Writes the summary for people.</summary>
    public required Action<Summary> Summary { get; init; }

    /// <summary>Writes the summary's keys into an open object, which gets <c>command</c>, <c>model</c>, <c>seconds</c> and <c>outputs</c> besides.</summary>
    public required Action<Utf8JsonWriter> Json { get; init; }

    /// <summary>Writes the CSV file, through a <see cref="Storage.CsvWriter"/>. Without it none is written.</summary>
    public Action<Stream>? Csv { get; init; }

    /// <summary>Makes the figure, with its caption. Without it no figure is written.</summary>
    public Func<Figure>? Figure { get; init; }

    /// <summary>The same report with further lines and further keys after its own.</summary>
    public LazyReport Adding(Action<Summary>? lines, Action<Utf8JsonWriter> keys) => this with { Summary = Summary + lines, Json = Json + keys };
}
