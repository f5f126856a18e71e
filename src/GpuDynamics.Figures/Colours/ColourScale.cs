namespace GpuDynamics.Figures;

/// <summary>Turns real values into inks. The lower half of the inks covers Low to the middle value, the upper half the rest.</summary>
internal sealed class ColourScale
{
    public const int Levels = 256;

    private const int Half = Levels / 2;

    private readonly double middle, slopeBelow, slopeAbove;

    private ColourScale(double low, double middle, double high, Func<double, Ink> inkAt)
    {
        (Low, High, this.middle) = (low, high, middle);
        slopeBelow = low < middle ? Half / (middle - low) : double.MaxValue;
        slopeAbove = high > middle ? Half / (high - middle) : double.MaxValue;
        Inks = [.. Enumerable.Range(0, Levels).Select(level => inkAt(level / (Levels - 1.0)))];
    }

    public double Low { get; }

    public double High { get; }

    public IReadOnlyList<Ink> Inks { get; }

    /// <summary>
    /// Blue from <paramref name="low"/> ≤ 0, near white at zero, and red up to <paramref name="high"/> ≥ 0. In greyscale the
    /// negative values are light and the positive ones dark, with a step at zero.
    /// </summary>
    public static ColourScale Diverging(double low, double high) => new(Math.Min(low, 0), 0, Math.Max(high, 0), place => new Ink(
        Along(place, [0x0A2F63, 0x2A6BB0, 0x86B8DA, 0xF6F4F0, 0xF2A072, 0xC4332B, 0x650A1E]),
        (byte)(place < 0.5 ? 0x98 + (0xC4 * place) : 0xC0 * (1 - place))));

    /// <summary>
    /// From dark violet through teal to yellow, along a line in the lightness, chroma and hue of Oklab (Ottosson 2020). Equal steps
    /// of value are equal steps of lightness, so the scale shows no edge that the values lack.
    /// </summary>
    public static ColourScale Even(double low, double high) => new(low, (low + high) / 2, high, place =>
    {
        double chroma = 0.092 + (0.08 * Math.Pow((1.7 * place) - 0.7, 2)), hue = double.DegreesToRadians(double.Lerp(310, 102, place));
        Rgb colour = Rgb.OfOklab(double.Lerp(0.3, 0.92, place), chroma * Math.Cos(hue), chroma * Math.Sin(hue));
        return new Ink(colour, Rgb.OfOklab(double.Lerp(0.3, 0.92, place), 0, 0).G);
    });

    /// <summary>From dark violet through green to yellow, lighter all the way.</summary>
    public static ColourScale Sequential(double low, double high) => new(low, (low + high) / 2, high, place =>
        new Ink(Along(place, [0x3E0F5C, 0x39558C, 0x22908C, 0x62C762, 0xF8E630]), (byte)(0x20 + (0xD0 * place))));

    /// <summary>From a faint tint of an ink at 0 to the full ink at 1: the density of points on a white ground.</summary>
    public static ColourScale Density(Ink ink) => new(0, 0.5, 1, place => new Ink(
        ink.Colour.Towards(Rgb.White, 0.88 * (1 - place)),
        Rgb.Grey(ink.Grey).Towards(Rgb.White, 0.88 * (1 - place)).R));

    public int LevelOf(double value) =>
        (int)Math.Clamp(Half + ((value - middle) * (value < middle ? slopeBelow : slopeAbove)), 0, Levels - 1);

    private static Rgb Along(double place, ReadOnlySpan<int> stops)
    {
        double position = place * (stops.Length - 1);
        int stop = Math.Min((int)position, stops.Length - 2);
        return Rgb.Of(stops[stop]).Towards(Rgb.Of(stops[stop + 1]), position - stop);
    }
}
