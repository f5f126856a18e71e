using GpuDynamics.Analyses.Modes;
using GpuDynamics.Storage;
using GpuDynamics.Threads;

namespace GpuDynamics;

/// <summary>The attractors in a box of starts at one value of the parameters, and how much each can take.</summary>
public sealed class ResilienceProfile
{
    internal ResilienceProfile(double? at) => At = at;

    /// <summary>The value of the survey's axis, if it has one.</summary>
    public double? At { get; }

    /// <summary>In the order of their numbers.</summary>
    public IReadOnlyList<AttractorResilience> Attractors { get; internal init; } = [];

    /// <summary>The shares of the starts that are infeasible, divergent or unresolved.</summary>
    public IReadOnlyList<FateShare> Failures { get; internal init; } = [];

    /// <summary>Whether the attractors are too many to tell apart here, as in a continuum. Both lists are then empty.</summary>
    public bool HasTooManyAttractors { get; internal init; }
}

/// <summary>
/// The resilience of a model's attractors, at its parameters or along one. It never changes, and may be read from any thread.
/// </summary>
public sealed class ResilienceSurvey
{
    internal const string AnalysisName = "resilience";

    internal ResilienceSurvey(Model model, Axis? axis, ResilienceSettings settings, IReadOnlyList<ResilienceProfile> profiles) =>
        (Model, Axis, Settings, Profiles) = (model, axis, settings, profiles);

    /// <summary>The map that was iterated.</summary>
    public Model Model { get; }

    /// <summary>The parameter along which the attractors were followed, if any.</summary>
    public Axis? Axis { get; }

    /// <summary>The settings, with every range of starts written out.</summary>
    public ResilienceSettings Settings { get; }

    /// <summary>One for each cell of the axis, or a single one.</summary>
    public IReadOnlyList<ResilienceProfile> Profiles { get; }

    /// <summary>The attractors of all profiles in turn.</summary>
    public IReadOnlyList<AttractorResilience> Attractors => field ??= [.. Profiles.SelectMany(profile => profile.Attractors)];

    /// <summary>The states that were taken for populations, which no shock makes negative.</summary>
    public IReadOnlyList<string> Populations { get; internal init; } = [];

    /// <summary>The states whose starts were sampled.</summary>
    internal IReadOnlyList<string> Sampled { get; init; } = [];

    /// <summary>Without an axis, the first starts. Each has the number of its attractor, or else 0.</summary>
    internal IReadOnlyList<(double[] State, int Id, ModeLabel Label)> FirstStarts { get; init; } = [];

    internal string Device { get; init; } = "";

    internal Scheduler Scheduler { get; } = Scheduler.Current;

    /// <summary>Writes the CSV file that <c>gpudyn resilience</c> writes. It appears whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be created.</exception>
    public void SaveCsv(string path, CancellationToken cancellationToken = default) =>
        OutputFile.Save(path, stream => WriteCsv(stream, cancellationToken));

    internal void WriteCsv(Stream stream, CancellationToken cancellationToken)
    {
        string[] columns = ["series", "mode", "period", "extinct", "fraction", "shock", "returnTime"];
        using var csv = new CsvWriter(stream);
        csv.Line([.. Axis is null ? [] : AxisNames.Avoiding(new Plane(Axis), columns.Contains, StringComparer.Ordinal), .. columns]);
        foreach (ResilienceProfile profile in Profiles)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (AttractorResilience attractor in profile.Attractors)
            {
                if (profile.At is double value)
                {
                    csv.Number(value);
                }

                ModeLabel label = attractor.Label;
                csv.Number(attractor.Series);
                csv.Text(ModeColumns.ModeNames[(int)label.Mode]);
                csv.Number(label.Mode == Mode.Cycle ? label.Period : double.NaN);
                csv.Text(string.Join('+', Model.Groups.Where((_, group) => ((label.ExtinctGroups >> group) & 1) != 0)));
                csv.Number(attractor.Fraction);
                csv.Number(attractor.Shock?.Size ?? double.NaN);
                csv.Number(attractor.ReturnTime ?? double.NaN);
                csv.EndLine();
            }
        }
    }
}
