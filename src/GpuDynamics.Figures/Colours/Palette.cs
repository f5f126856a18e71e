namespace GpuDynamics.Figures;

/// <summary>
/// The inks of all figures. A mode's ink depends on its label alone. The colours of the common modes and of their kin were
/// moved, each near its hue, to maximise the least CIE76 distance in normal vision and in the three dichromacies as
/// Machado, Oliveira and Fernandes (2009) simulate them.
/// </summary>
internal static class Palette
{
    private static readonly byte[] RegionGreys = [0xDC, 0xB0, 0x84, 0x58];
    private static readonly int[] CategoryColours = [0x3D5FBC, 0xE0922E, 0x0B9856, 0xB7251B, 0x44D7F9, 0xF6D63E, 0x8236E9, 0x6A1632];

    // Periods 1 to 64. After 1 to 6 and 8, each in turn, the commoner first, took the colour farthest from all before it.
    private static readonly int[] PeriodColours =
    [
        0x3D5FBC, 0xE0922E, 0x0B9856, 0xB7251B, 0x8236E9, 0x44D7F9, 0x760686, 0x6A1632,
        0xC68EA6, 0x7E96BE, 0x9E6EF6, 0x6E4636, 0x565606, 0xFE86DE, 0x96DE56, 0x1E4666,
        0xDEBEFE, 0xE64686, 0xBE9E7E, 0x0E5646, 0x26B6AE, 0x86065E, 0xBE6E56, 0xA6A656,
        0x46E676, 0x06869E, 0x5E8E06, 0xD65EDE, 0xB65676, 0xFEA69E, 0xBE86DE, 0xC61696,
        0x6E2E06, 0x164E06, 0x46B6F6, 0x3E269E, 0x8E662E, 0x5E6E46, 0xFE3E66, 0x66DEB6,
        0x8EDE86, 0x6E465E, 0xA6BE46, 0xA6164E, 0xFE86B6, 0x1676AE, 0xBE569E, 0x46AE26,
        0xFE8E66, 0x5E9686, 0x8E262E, 0x463E16, 0xDE5E0E, 0x66863E, 0xFEAEDE, 0x9686C6,
        0x86CECE, 0x9E4EAE, 0x4E4676, 0xDEBE66, 0x662656, 0x9EBEFE, 0x968EFE, 0xA65606,
    ];

    // Okabe and Ito (2008), without their yellow, which is lost on white.
    private static readonly Ink[] SeriesInks =
    [
        new(Rgb.Of(0x0072B2), 0x00), new(Rgb.Of(0xD55E00), 0x90), new(Rgb.Of(0x009E73), 0x50), new(Rgb.Of(0xCC79A7), 0xB8),
        new(Rgb.Of(0xE69F00), 0x28), new(Rgb.Of(0x56B4E9), 0xA4), new(Rgb.Of(0x000000), 0x70),
    ];

    /// <summary>A quiet grey for guides, such as a zero line or the diagonal of a cobweb.</summary>
    public static Ink Guide => Ink.Of(0x999999);

    /// <summary>How many inks <see cref="Series"/> has before it starts again.</summary>
    public static int SeriesCount => SeriesInks.Length;

    /// <summary>The ink of the given line or set of markers in a panel, counted from 0.</summary>
    public static Ink Series(int index) => SeriesInks[index % SeriesInks.Length];

    /// <summary>The ink of the given region, counted from 0, where regions are not modes: basins, say.</summary>
    public static Ink Category(int index) =>
        Patterned(index < CategoryColours.Length ? Rgb.Of(CategoryColours[index]) : Spread(index), index);

    /// <summary>One of <paramref name="count"/> shades of an ink, from dark to light: the phases of one cycle, say.</summary>
    public static Ink Shade(Ink ink, int index, int count)
    {
        if (count <= 1)
        {
            return ink;
        }

        double reach = Math.Min(1, 0.3 + (0.15 * count)), place = reach * ((2.0 * index / (count - 1)) - 1);
        Rgb colour = place < 0 ? ink.Colour.Towards(Rgb.Black, -0.55 * place) : ink.Colour.Towards(Rgb.White, 0.8 * place);
        Hatch family = ink.Hatch | (Hatch)Math.Max(0, Array.IndexOf(RegionGreys, ink.Grey));
        return new Ink(colour, (byte)(0x50 + (0x98 * index / (count - 1))), family);
    }

    /// <summary>The ink of a mode. With an extinct group it is a paler kin, which in greyscale is hatched.</summary>
    public static Ink Of(ModeLabel label) => Of(label, Reason.None);

    /// <summary>The same, with a dull ink of its own for each reason of an unresolved orbit.</summary>
    public static Ink Of(ModeLabel label, Reason reason)
    {
        Ink ink = label.Mode switch
        {
            Mode.Cycle => Patterned(PeriodColour(label.Period), Math.Max(0, label.Period - 1)),
            Mode.Quasiperiodic => new Ink(Rgb.Of(0xF6D63E), 0xF4, Hatch.Dots),
            Mode.Chaotic => new Ink(Rgb.Of(0x240E46), 0x14),
            Mode.Infeasible => new Ink(Rgb.Of(0xD4D4D4), 0xFF, Hatch.Falling),
            Mode.Divergent => new Ink(Rgb.Of(0xFAFAFA), 0xFA),
            Mode.Unresolved => Unresolved(reason),
            _ => new Ink(Rgb.Of(0x3300FF), 0xFF, Hatch.Horizontal | Hatch.Vertical),
        };
        return label.ExtinctGroups == 0 ? ink : Kin(ink, label);
    }

    private static Ink Unresolved(Reason reason) => reason switch
    {
        Reason.LongCycle => new Ink(Rgb.Of(0x688090), 0x38, Hatch.Vertical),
        Reason.Slow => new Ink(Rgb.Of(0xA0A0A8), 0x38, Hatch.Falling),
        Reason.Saddle => new Ink(Rgb.Of(0x285058), 0x38, Hatch.Horizontal),
        Reason.Rounding => new Ink(Rgb.Of(0x685840), 0x38, Hatch.Horizontal | Hatch.Vertical),
        _ => new Ink(Rgb.Of(0x6E6E6E), 0x38, Hatch.Dots),
    };

    private static Ink Kin(Ink ink, ModeLabel label)
    {
        Rgb pale = (label.Mode, label.Period) switch
        {
            (Mode.Cycle, 1) => Rgb.Of(0x80A4FF),
            (Mode.Cycle, 2) => Rgb.Of(0xFFB878),
            (Mode.Cycle, 3) => Rgb.Of(0x98C49C),
            (Mode.Cycle, 4) => Rgb.Of(0xFF7677),
            (Mode.Quasiperiodic, _) => Rgb.Of(0xFFEAAC),
            (Mode.Chaotic, _) => Rgb.Of(0x86508B),
            _ => ink.Colour.Towards(Rgb.White, 0.45),
        };

        // Other sets of extinct groups than the first group alone are paler again, in three steps.
        int step = (label.ExtinctGroups - 1) % 4;
        return new Ink(pale.Towards(Rgb.White, 0.25 * step), ink.Grey, (ink.Hatch ^ (Hatch)(step * 4)) | Hatch.Rising);
    }

    private static Rgb PeriodColour(int period) => period >= 1 && period <= PeriodColours.Length ? Rgb.Of(PeriodColours[period - 1]) : Spread(period);

    /// <summary>Four greys under sixteen patterns: the first 64 numbers differ in greyscale too.</summary>
    private static Ink Patterned(Rgb colour, int number) =>
        new(colour, RegionGreys[number % RegionGreys.Length], (Hatch)(number / RegionGreys.Length % 16));

    /// <summary>Hues a golden angle apart at three depths, so that near numbers, and a number and its double, differ.</summary>
    private static Rgb Spread(int number)
    {
        double hue = 2 * Math.PI * (number * 0.381966 % 1), middle = 105 + (30 * (number % 3));
        byte Channel(int third) => (byte)Math.Round(middle + (80 * Math.Cos(hue - (third * 2 * Math.PI / 3))));
        return new Rgb(Channel(0), Channel(1), Channel(2));
    }
}
