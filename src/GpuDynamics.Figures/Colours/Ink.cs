namespace GpuDynamics.Figures;

/// <summary>An sRGB colour.</summary>
internal readonly record struct Rgb(byte R, byte G, byte B)
{
    public static Rgb White => Grey(255);

    public static Rgb Black => Grey(0);

    /// <summary>The grey that is about as bright (the luma of ITU-R BT.601).</summary>
    public byte Luma => (byte)Math.Round((0.299 * R) + (0.587 * G) + (0.114 * B));

    /// <summary>Black or white, whichever reads better on this colour.</summary>
    public Rgb Contrast => Luma > 125 ? Black : White;

    public static Rgb Of(int hex) => new((byte)(hex >> 16), (byte)(hex >> 8), (byte)hex);

    public static Rgb Grey(byte level) => new(level, level, level);

    /// <summary>The colour of a lightness and two opponent coordinates in Oklab, by Ottosson's matrices, cut to the gamut.</summary>
    public static Rgb OfOklab(double lightness, double a, double b)
    {
        double l = Math.Pow(lightness + (0.3963377774 * a) + (0.2158037573 * b), 3);
        double m = Math.Pow(lightness - (0.1055613458 * a) - (0.0638541728 * b), 3);
        double s = Math.Pow(lightness - (0.0894841775 * a) - (1.2914855480 * b), 3);
        byte Channel(double fromL, double fromM, double fromS)
        {
            double linear = Math.Clamp((fromL * l) + (fromM * m) + (fromS * s), 0, 1);
            return (byte)Math.Round(255 * (linear <= 0.0031308 ? 12.92 * linear : (1.055 * Math.Pow(linear, 1 / 2.4)) - 0.055));
        }

        return new Rgb(
            Channel(4.0767416621, -3.3077115913, 0.2309699292),
            Channel(-1.2684380046, 2.6097574011, -0.3413193965),
            Channel(-0.0041960863, -0.7034186147, 1.7076147010));
    }

    /// <summary>The colour a part <paramref name="amount"/> of the way to <paramref name="other"/>.</summary>
    public Rgb Towards(Rgb other, double amount)
    {
        byte Mix(byte from, byte to) => (byte)Math.Round(from + ((to - from) * amount));
        return new Rgb(Mix(R, other.R), Mix(G, other.G), Mix(B, other.B));
    }

    public override string ToString() => $"#{R:x2}{G:x2}{B:x2}";
}

/// <summary>Patterns that tell regions of one grey apart. They combine.</summary>
[Flags]
internal enum Hatch
{
    None = 0,
    Horizontal = 1,
    Vertical = 2,
    Falling = 4,
    Dots = 8,
    Rising = 16,
}

/// <summary>How something is coloured, and what stands for that colour in a greyscale figure.</summary>
/// <param name="Colour">The colour.</param>
/// <param name="Grey">The grey level, from 0 for black.</param>
/// <param name="Hatch">The pattern over the grey of a region. Lines and markers have none.</param>
internal readonly record struct Ink(Rgb Colour, byte Grey, Hatch Hatch = Hatch.None)
{
    public static Ink Black => Of(0x000000);

    public static Ink White => Of(0xFFFFFF);

    /// <summary>A colour 0xRRGGBB, with the grey that is about as bright.</summary>
    public static Ink Of(int hex) => new(Rgb.Of(hex), Rgb.Of(hex).Luma);

    public Rgb Shown(bool greyscale) => greyscale ? Rgb.Grey(Grey) : Colour;
}
