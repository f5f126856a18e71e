using System.Diagnostics;
using System.Text.Json;
using GpuDynamics.Figures;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>A figure of one or several panels as a TOML file describes it. Making it checks all of it, without computing.</summary>
internal sealed class Study
{
    /// <summary>The narrowest column that a study gets unless it asks for more columns, in millimetres.</summary>
    private const double UsualColumn = 55;

    private readonly string path;
    private readonly StudyContext context;
    private readonly List<StudyPanel> panels = [];
    private readonly List<Section> sections = [];
    private readonly string[] outputs;
    private readonly int? columns;
    private readonly Legends? legends;

    /// <param name="path">The file.</param>
    /// <param name="overrides">The options of <c>gpudyn run</c>.</param>
    /// <param name="folder">Where files go.</param>
    /// <param name="session">The call that runs it.</param>
    public Study(string path, Request overrides, OutputFolder folder, Session session)
    {
        this.path = path;
        sections.AddRange(Section.Expand(TomlReader.Read(path), null, Keys.OfStudy));
        Section top = sections[0];
        columns = top.Own(Keys.Columns)?.AsInteger(1, 12);
        legends = (Legends?)top.Own(Keys.Legend)?.AsChoice("each", "shared", "none");
        context = new StudyContext(session, overrides, new StudyModels(path, top.Own(Keys.Models)), folder, ReadLook(top, overrides));
        outputs = Claim(top);
        foreach (Section repetition in sections.ToArray())
        {
            AddPanels(repetition);
        }

        Keys.CheckUsed(sections.SelectMany(section => section.Entries));
    }

    private string Name => Path.GetFileNameWithoutExtension(path);

    private IReadOnlyList<string> Formats => context.Overrides.All(RunCommand.Format);

    /// <summary>Computes the panels and writes the files, all or none.</summary>
    public Report Run()
    {
        var clock = Stopwatch.StartNew();
        var files = new List<(string Path, Action<Stream> Write)>();
        var drawn = new List<DrawnPanel>();
        foreach (StudyPanel panel in panels)
        {
            context.Session.Stage = $"{Name} {drawn.Count + 1}/{panels.Count} ";
            drawn.Add(panel.Draw(files));
        }

        Figure figure = context.Look.Dress(Combine([.. drawn.Select(panel => panel.Figure)]));
        files.AddRange(outputs.Select(output => (output, figure.Writer(output, context.Look.Style, context.Session.Cancellation))));
        context.Session.Cancellation.ThrowIfCancellationRequested();
        Storage.OutputFile.WriteAll(files);
        string[] written = [.. outputs, .. drawn.SelectMany(panel => panel.Paths)];
        clock.Stop();
        return new Report(new LazyReport { Summary = _ => { }, Json = WriteKeys, Figure = () => figure }, written, context.Session);

        void WriteKeys(Utf8JsonWriter json)
        {
            int first = 0;
            json.WriteString("study", path);
            json.WriteString(Keys.Title, figure.Title);
            json.WriteString("caption", figure.Caption);
            json.WriteObjects("panels", drawn, panel =>
            {
                json.WriteString("letter", figure.Panels[first].Letter);
                panel.Json(json);
                first += panel.Figure.Panels.Count;
            });
            json.WriteNumber("seconds", Math.Round(clock.Elapsed.TotalSeconds, 4));
            json.WriteList("outputs", written, json.WriteStringValue);
        }
    }

    private FigureLook ReadLook(Section top, Request overrides)
    {
        var request = new Request([]) { AsKeys = true };
        foreach (Setting setting in FigureLook.Settings)
        {
            if (top.Own(setting.Name) is { } entry)
            {
                request.Put(setting, entry);
            }

            if (overrides.Has(setting))
            {
                request.Put(setting, overrides.All(setting));
            }
        }

        top.Words(top.Own(FigureLook.TitleText.Name));
        top.Words(top.Own(FigureLook.CaptionText.Name));
        try
        {
            return FigureLook.Read(request, columns ?? 1);
        }
        catch (InputException error)
        {
            throw (top.Own(error is SettingException { Setting.Name: string key } ? key : Keys.Columns) ?? top.Table).Explain(error);
        }
    }

    /// <summary>The files of the whole figure: those that it names, or the study's name in each format that is asked for.</summary>
    private string[] Claim(Section top)
    {
        Entry? named = top.Own(Keys.Output);
        string[] own = [.. named?.Each.Select(item => item.Blame(() => Outputs.FormatOf(item.Text ?? "") == OutputFormat.Figure
            ? item.AsText()
            : throw new InputException("A study's output is a .png, .svg or .pdf file. A panel's own output may be CSV or Zarr too."))) ?? []];
        IEnumerable<string> names = Formats.Count == 0 && named is not null ? own
            : Formats.DefaultIfEmpty("png").Where(format => format != "csv").Select(format => $"{Name}.{format}");
        return [.. names.Select(name => named is null || Formats.Count > 0
            ? context.Folder.Claim(name, OutputFormat.Figure)
            : named.Blame(() => context.Folder.Claim(name, OutputFormat.Figure)))];
    }

    private void AddPanels(Section top)
    {
        Entry? listed = top.Own(Keys.Panel);
        IReadOnlyList<Section> found = listed is null ? [top] : Section.ExpandAll(listed.Each, top, Keys.OfPanel);
        if (found.Count == 0 || panels.Count + found.Count > Section.Most)
        {
            throw (listed ?? top.Table).Error($"A study has from 1 to {Section.Most} panels.");
        }

        foreach (Section section in found)
        {
            Section? panel = listed is null ? null : section;
            IReadOnlyList<Section> overlays = Section.ExpandAll([.. top.Own(Keys.Overlay)?.Each ?? [], .. panel?.Own(Keys.Overlay)?.Each ?? []], section, Keys.OfOverlay);
            var computation = new Computation(section, context, command => Claim(panel, command));
            panels.Add(new StudyPanel(section, overlays, panel?.Own(Keys.Title), computation, context));
            sections.AddRange([section, .. overlays]);
        }
    }

    /// <summary>The files of one panel alone.</summary>
    private List<string> Claim(Section? panel, Analysis command)
    {
        List<string> paths = [.. (panel?.Own(Keys.Output)?.Each ?? []).Select(item => (item, name: panel!.Fill(item)))
            .Select(output => output.item.Blame(() => context.Folder.Claim(output.name, command.Formats)))];
        if (Formats.Contains("csv") && command.Formats.HasFlag(OutputFormat.Csv))
        {
            paths.Add(context.Folder.Claim($"{Name}-{panels.Count + 1}.csv", OutputFormat.Csv));
        }

        return paths;
    }

    private Figure Combine(Figure[] parts)
    {
        if (parts is [{ } only])
        {
            Panel[] lettered = [.. only.Panels.Select((panel, i) => panel with { Letter = only.Panels.Count > 1 ? Panel.LetterOf(i) : null })];
            return new Figure(lettered) { Columns = columns ?? only.Columns, Legends = legends ?? only.Legends, Caption = only.Caption };
        }

        int count = parts.Sum(part => part.Panels.Count);
        int usual = Math.Min(count == 4 ? 2 : Math.Min(count, 3), Math.Max(1, (int)((context.Look.Style.WidthInMillimetres ?? 1000) / UsualColumn)));

        // Only a mode has the same colour in every panel.
        return Figure.Combine(parts, columns ?? usual, legends ?? (panels.TrueForAll(panel => panel.CommandName == ModeMap.AnalysisName) ? Legends.Shared : Legends.Each));
    }
}
