namespace GpuDynamics.Figures;

/// <summary>
/// Joins the captions of several panels so that what they share is said once. It relies on the form that
/// <see cref="Captions"/> writes: a first sentence that lists the model and its values, then further sentences.
/// </summary>
internal static class JoinedCaptions
{
    private const string Overlay = "Overlay: ";

    /// <summary>"(a) henon: a = 1, b = 0.3. 5000 steps. (b) As (a), with a = 1.4."</summary>
    public static string OfPanels(IEnumerable<(string Letters, string Caption)> panels)
    {
        var parts = new List<string>();
        var whole = new List<(string Letters, string Caption)>();
        foreach ((string letters, string caption) in panels.Where(panel => panel.Caption.Length > 0))
        {
            string? brief = whole.Select(earlier => Relative(caption, earlier.Caption, $"As\u00A0({earlier.Letters})")).OfType<string>().MinBy(text => text.Length);
            parts.Add($"({letters})\u00A0{brief ?? caption}");
            if (brief is null)
            {
                whole.Add((letters, caption));
            }
        }

        return string.Join(' ', parts);
    }

    /// <summary>A panel's caption, followed by what its overlays say besides.</summary>
    public static string WithOverlays(string caption, IEnumerable<string> overlays) => string.Join(' ', overlays
        .Where(overlay => overlay.Length > 0)
        .Select(overlay => Overlay + (Relative(overlay, caption, "the same model") ?? overlay))
        .Distinct()
        .Prepend(caption));

    /// <summary>The caption in terms of another that lists the same names of the same model; null if that lists others.</summary>
    private static string? Relative(string caption, string reference, string likeness)
    {
        string[] own = Sentences(caption), other = Sentences(reference);
        string[] values = Clauses(own[0]), known = Clauses(other[0]);
        if (!values.Select(NameOf).SequenceEqual(known.Select(NameOf)) || (other.Any(IsOverlay) && !own.Any(IsOverlay)))
        {
            return null;
        }

        string changed = string.Join(", ", values.Except(known));
        IEnumerable<string> further = own.Skip(1).TakeWhile(sentence => !IsOverlay(sentence)).Except(other)
            .Concat(Overlays(own).SequenceEqual(Overlays(other)) ? [] : Overlays(own));
        return string.Join(". ", further.Prepend(changed.Length > 0 ? $"{likeness}, with {changed}" : likeness)) + ".";
    }

    private static bool IsOverlay(string sentence) => sentence.StartsWith(Overlay, StringComparison.Ordinal);

    private static IEnumerable<string> Overlays(string[] sentences) => sentences.SkipWhile(sentence => !IsOverlay(sentence));

    private static string[] Sentences(string caption) => caption.TrimEnd('.').Split(". ");

    private static string[] Clauses(string sentence) => sentence.Split([", ", "; ", ": "], StringSplitOptions.None);

    private static string NameOf(string clause) => clause.Split('=')[0];
}
