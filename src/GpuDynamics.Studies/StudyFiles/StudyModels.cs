using GpuDynamics.Text;

namespace GpuDynamics.Studies.StudyFiles;

/// <summary>Finds the model that an entry names or holds: one of the study's own, one of the catalog, or a file beside the study.</summary>
internal sealed class StudyModels
{
    private readonly string path;
    private readonly Dictionary<string, Model> known = [];

    /// <param name="path">The study's file.</param>
    /// <param name="named">Its table of models, if it has one.</param>
    public StudyModels(string path, Entry? named)
    {
        this.path = path;
        foreach (Entry entry in named?.AsTable("[models] with NAME = \"\"\"TEXT\"\"\" below it") ?? [])
        {
            known[entry.Key] = Inline(entry, entry.Key);
        }
    }

    public Model Of(Entry entry)
    {
        string text = IsInline(entry) ? entry.Text! : entry.AsText();
        return known.TryGetValue(text, out Model? model)
            ? model
            : known[text] = IsInline(entry) ? Inline(entry, Path.GetFileNameWithoutExtension(path)) : entry.Blame(() => Load(text));
    }

    /// <summary>Every model has an equation, and no sensible file name has.</summary>
    private static bool IsInline(Entry entry) => entry.Text?.Contains('=', StringComparison.Ordinal) == true;

    private Model Inline(Entry entry, string name)
    {
        string text = entry.Text ?? throw entry.Invalid("must be the text of a model, between triple quotes.");
        try
        {
            return Model.Parse(text, name);
        }
        catch (ModelException)
        {
            // Read again at the line where it stands, the mistake is reported as one of the study. TOML drops a line end
            // that follows the opening quotes.
            string opening = entry.Source.Text.Split('\n')[entry.Line - 1].TrimEnd();
            bool startsBelow = opening.EndsWith("\"\"\"", StringComparison.Ordinal) || opening.EndsWith("'''", StringComparison.Ordinal);
            return Model.Parse(new string('\n', entry.Line - (startsBelow ? 0 : 1)) + text, path);
        }
    }

    private Model Load(string name)
    {
        if (name.Any(char.IsControl))
        {
            throw new InputException("In double quotes a backslash begins an escape. Write a path with / between its folders.");
        }

        string file = Path.Combine(Path.GetDirectoryName(path) ?? "", name.Replace('\\', '/'));
        if (!Model.Catalog.Contains(name) && (Path.Exists(file) || Path.HasExtension(file) || name.AsSpan().ContainsAny('/', '\\')))
        {
            return Model.FromFile(file);
        }

        return Model.Catalog.Contains(name) ? Model.FromCatalog(name) : throw new InputException(
            $"{Printable.Quoted(name)} is not a model of the catalog or the study, nor a file beside it."
            + NearestName.Suggestion(name, [.. known.Keys, .. Model.Catalog]));
    }
}
