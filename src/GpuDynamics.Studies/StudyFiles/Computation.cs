using System.Diagnostics;
using System.Text.Json;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>What the panels of one study share.</summary>
/// <param name="Session">The call that runs the study.</param>
/// <param name="Overrides">The options of <c>gpudyn run</c>, which take the place of the study's.</param>
/// <param name="Models">Where models come from.</param>
/// <param name="Folder">Where files go.</param>
/// <param name="Look">How figures are drawn.</param>
internal sealed record StudyContext(Session Session, Request Overrides, StudyModels Models, OutputFolder Folder, FigureLook Look);

/// <summary>One command of a study, for a panel or an overlay. Making it checks every setting, as the command line does.</summary>
internal sealed class Computation
{
    private readonly Session session;
    private readonly Request request;
    private readonly Dictionary<string, Entry> places = [];
    private readonly OrderedDictionary<string, Entry> assignments;
    private readonly Func<LazyReport> compute;

    /// <param name="section">The panel or overlay.</param>
    /// <param name="context">The study.</param>
    /// <param name="outputsOf">The files that are wanted of this command alone.</param>
    public Computation(Section section, StudyContext context, Func<Analysis, IReadOnlyList<string>> outputsOf)
    {
        session = context.Session;
        Entry named = section.Find(Keys.Command) ?? throw section.Table.Error("The key 'command' is missing, as in command = \"modes\".");
        Command = Analysis.All[named.AsChoice([.. Analysis.All.Select(command => command.Name)])];
        Model model = context.Models.Of(
            section.Find(Keys.Model) ?? throw section.Table.Error("The key 'model' is missing: a catalog name, a file, or the model's text."));
        request = new Request([]) { AsKeys = true, GivenModel = model };
        foreach (Setting setting in Keys.SettingsOf(Command).Where(setting => setting != Shared.Set))
        {
            Put(setting, section.Find(setting.Name, model), context.Overrides);
        }

        Axes = [.. new[] { Shared.X, Shared.Y }.Where(request.Has).SelectMany(setting => Scanned(setting, model))];
        assignments = section.Assignments(model, [.. Keys.SettingsOf(Command).Where(setting => setting.ValueName == "AXIS").SelectMany(setting => Scanned(setting, model))]);
        request.Put(Shared.Set, [.. assignments.Select(pair => $"{pair.Key}={pair.Value.AsText()}")]);
        request.Outputs = new Outputs(outputsOf(Command), context.Look with { Title = null, Caption = null }, AsJson: false) { WantsFigure = true };
        try
        {
            compute = Command.PrepareAndTell(request, session);
            request.Outputs.CheckText(request.Model);
        }
        catch (InputException error)
        {
            throw PlaceOf(error, model)?.Explain(error) ?? section.Table.Explain(error);
        }
    }

    public Analysis Command { get; }

    /// <summary>The model, with all that is set in it.</summary>
    public Model Model => request.Model;

    /// <summary>The names along -x and -y, as far as the command has these.</summary>
    public IReadOnlyList<string> Axes { get; }

    /// <summary>Those of the repeated values that have taken effect, in words: "h₁ = 0.05, steps = 100".</summary>
    public string Describe(IEnumerable<Entry> repeated) => string.Join(", ", repeated
        .Where(entry => entry.Text is not null)
        .Select(entry =>
            assignments.FirstOrDefault(pair => pair.Value == entry).Key is { } name ? $"{Captions.SymbolOf(Model, name)} = {Captions.ValueOf(entry.Text!)}"
            : entry.Key == Keys.Model ? Model.Name
            : places.ContainsValue(entry) ? $"{entry.Key} = {entry.Text}"
            : null)
        .OfType<string>());

    /// <summary>Those of its values that differ in another computation of the same model, in words.</summary>
    public string Contrast(Computation other)
    {
        IReadOnlyList<(string Name, string Value)> others = other.Model.Settings(other.Axes);
        return string.Join(", ", Model.Settings(Axes).Where(own => others.Any(theirs => theirs.Name == own.Name && theirs.Value != own.Value))
            .Select(own => $"{Captions.SymbolOf(Model, own.Name)} = {Captions.ValueOf(own.Value)}"));
    }

    /// <summary>Computes, and adds this command's own files to <paramref name="files"/>.</summary>
    public Computed Run(List<(string Path, Action<Stream> Write)> files)
    {
        var clock = Stopwatch.StartNew();
        LazyReport report = compute();
        Figure figure = report.Figure?.Invoke() ?? throw new InputException($"With these settings '{Command.Name}' draws nothing, so it makes no panel.");
        files.AddRange(request.Outputs.FilesOf(report, session));
        clock.Stop();
        return new Computed(figure, request.Outputs.Paths, json =>
        {
            Outputs.WriteKeys(json, report, new Provenance(Command.Name, Model.Name, clock), request.Outputs.Paths);
            json.WriteStartObject(Shared.Set.Name);
            foreach ((string name, Entry value) in assignments)
            {
                json.WriteString(name, value.Text);
            }

            json.WriteEndObject();
        });
    }

    private void Put(Setting setting, Entry? entry, Request overrides)
    {
        if (overrides.Has(setting))
        {
            request.Put(setting, overrides.All(setting));
        }
        else if (entry is not null)
        {
            places[setting.Name] = entry;
            request.Put(setting, entry);
        }
    }

    /// <summary>The declared names that a setting scans. One that the model lacks is left for the command to refuse.</summary>
    private IEnumerable<string> Scanned(Setting setting, Model model) =>
        request.All(setting).Select(axis => Section.NameIn(model, axis.Split('=')[0].Trim(), out _)).OfType<string>();

    private Entry? PlaceOf(InputException error, Model model)
    {
        if (error is not SettingException { Setting: var setting })
        {
            return null;
        }

        foreach ((string name, Entry value) in setting == Shared.Set ? assignments : [])
        {
            value.Blame(() => model.With(name, value.AsText()));
        }

        return setting == Shared.Set ? assignments.Values.LastOrDefault() : places.GetValueOrDefault(setting.Name);
    }
}

/// <summary>What a <see cref="Computation"/> gave.</summary>
/// <param name="Figure">The figure that the command line would draw.</param>
/// <param name="Paths">The files and stores of this command alone.</param>
/// <param name="Json">Writes the keys that the command line would print, and <c>set</c>.</param>
internal sealed record Computed(Figure Figure, IReadOnlyList<string> Paths, Action<Utf8JsonWriter> Json);

internal static class StudyRequests
{
    /// <summary>Gives a setting the value of an entry: true or false for a flag, and a list for one that is repeatable.</summary>
    public static void Put(this Request request, Setting setting, Entry entry)
    {
        if (setting.ValueName is not null)
        {
            request.Put(setting, [.. (setting.Repeatable ? entry.Each : [entry]).Select(item => item.Grouped ?? item.AsText())]);
        }
        else if (entry.AsFlag())
        {
            request.Put(setting, []);
        }
    }
}
