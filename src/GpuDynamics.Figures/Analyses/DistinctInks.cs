namespace GpuDynamics.Figures;

/// <summary>Gives regions inks of their own.</summary>
internal static class DistinctInks
{
    /// <summary>The first to wish for an ink gets it. The others, and those without a wish, get the next unused <see cref="Palette.Category"/>.</summary>
    public static Ink[] Of(IReadOnlyList<Ink?> wishes)
    {
        HashSet<Rgb> wished = [.. wishes.OfType<Ink>().Select(ink => ink.Colour)];
        HashSet<Ink> granted = [];
        int next = 0;
        return [.. wishes.Select(wish => wish is { } ink && granted.Add(ink) ? ink : Unused())];

        Ink Unused()
        {
            while (wished.Contains(Palette.Category(next).Colour))
            {
                next++;
            }

            return Palette.Category(next++);
        }
    }
}
