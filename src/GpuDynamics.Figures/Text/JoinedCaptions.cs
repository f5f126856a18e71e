namespace GpuDynamics.Figures;

/// <summary>
/// Joins the captions of several panels so that what they share is said once. It relies on the form that
/// <see cref="Captions"/> writes: a first sentence that lists the model and its values, then further sentences.
/// </summary>
internal static class JoinedCaptions
{
    /// <summary>"(a) henon: a = 1, b = 0.3. 5000 steps. (b) As (a), with a = 1.4." The note on extinction comes once, at the end.</summary>
    public static string OfPanels(IEnumerable<(string Letters, string Caption)> panels)
    {
        var parts = new List<string>();
        var notes = new List<string>();
        var whole = new List<(string Letters, string[] Sentences)>();
        foreach ((string letters, string caption) in panels.Where(panel => panel.Caption.Length > 0))
        {
            ILookup<bool, string> isNote = Sentences(caption).ToLookup(sentence => sentence.StartsWith("/0:", StringComparison.Ordinal));
            string[] own = [.. isNote[false].DefaultIfEmpty("")];
            string? brief = whole.Select(earlier => Briefly(own, earlier.Sentences, $"({earlier.Letters})")).OfType<string>().MinBy(text => text.Length);
            parts.Add($"({letters})\u00A0{brief ?? string.Join(". ", own)}.");
            notes.AddRange(isNote[true].Select(note => note + "."));
            if (brief?.StartsWith("As", StringComparison.Ordinal) != true)
            {
                whole.Add((letters, own));
            }
        }

        return string.Join(' ', parts.Concat(notes.Distinct()));
    }

    /// <summary>A panel's caption, followed by those of its overlays without the values that they share with it.</summary>
    public static string WithOverlays(string caption, IEnumerable<string> overlays) => string.Join(' ', overlays
        .Where(overlay => overlay.Length > 0)
        .Select(Sentences)
        .Select(own => string.Join(". ", own.Skip(1).Prepend(Changes(own[0], Sentences(caption)[0]) is { } changes ? $"Overlay{changes}" : $"Overlay: {own[0]}")) + ".")
        .Select(overlay => overlay.Replace("Overlay. ", "Overlay: ", StringComparison.Ordinal))
        .Where(overlay => overlay != "Overlay.")
        .Distinct()
        .Prepend(caption));

    /// <summary>A caption in terms of an earlier one, if that has the same model. It is "as" that one only if all said there holds here too.</summary>
    private static string? Briefly(string[] own, string[] earlier, string name) =>
        Changes(own[0], earlier[0]) is not { } changes ? null
        : own.Skip(1).Take(earlier.Length - 1).SequenceEqual(earlier.Skip(1)) ? string.Join(". ", own.Skip(earlier.Length).Prepend($"As\u00A0{name}{changes}"))
        : string.Join(". ", own.Skip(1).Prepend($"Values of\u00A0{name}{changes}"));

    /// <summary>", with a = 1" for the values that differ; null unless both sentences list the same names of one model, initial values aside.</summary>
    private static string? Changes(string own, string earlier)
    {
        string[] values = Clauses(own), known = Clauses(earlier);
        IEnumerable<string> needed = known.Select(NameOf).Where(name => !name.Contains("(0)", StringComparison.Ordinal) || values.Select(NameOf).Contains(name));
        return !values.Select(NameOf).SequenceEqual(needed) ? null
            : !values.Except(known).Any() ? ""
            : $", with {string.Join(", ", values.Except(known))}";
    }

    private static string[] Sentences(string caption) => caption.TrimEnd('.').Split(". ");

    private static string[] Clauses(string sentence) => sentence.Split([", ", "; ", ": "], StringSplitOptions.None);

    private static string NameOf(string clause) => clause.Split('=')[0];
}
