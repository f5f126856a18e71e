using System.Text;
using GpuDynamics.Text;
using SkiaSharp;

namespace GpuDynamics.Figures.Text;

/// <summary>
/// The fonts that figures are set in: one main face, and others for the characters that it lacks. They are found as
/// files, so no font service of the system is needed, and one is built in for machines that have none.
/// </summary>
internal sealed class FontSet
{
    /// <summary>The environment variable that names the font files or folders to use instead of the system's.</summary>
    public const string Variable = "GPUDYN_FONTS";

    /// <summary>The resource that FallbackFont.targets embeds. It stands in the list of files under this name.</summary>
    private const string BuiltIn = "Fallback.ttf";

    private const string Advice =
        "Install the package fonts-dejavu-core (Debian, Ubuntu), dejavu-sans-fonts (Fedora, RHEL) or font-dejavu (Alpine), "
        + $"or set {Variable} to a font file or a folder of them.";

    private static readonly string[] Preferred =
        ["DejaVuSans", "LiberationSans-Regular", "NotoSans-Regular", "Arial", "SegoeUI", "Helvetica", "FreeSans", "Arial Unicode", "Fallback"];

    private static readonly Lazy<FontSet> System = new(() => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen
        ? new FontSet(chosen.Split(Path.PathSeparator).SelectMany(FontFiles))
        : WithBuiltIn(SystemPlaces()));

    private readonly Lock gate = new();
    private readonly string[] files;
    private readonly Dictionary<string, SKTypeface?> opened = [];
    private readonly Dictionary<int, SKTypeface> faceOfCharacter = [];
    private readonly SKTypeface main;

    private FontSet(IEnumerable<string> candidates)
    {
        files = [.. candidates.OrderBy(Preference).ThenBy(file => file, StringComparer.Ordinal)];
        main = FaceWith("Aa1−βЯ") ?? FaceWith("Aa1()/=")
            ?? throw new InputException($"{Variable} names no usable font, so a figure would have no text. Unset it to use the built-in font. {Advice}");
    }

    /// <exception cref="InputException">The environment variable names no usable font.</exception>
    public static FontSet Installed => System.Value;

    public string Family => main.FamilyName;

    /// <summary>The fonts in these files and folders, and the built-in one.</summary>
    public static FontSet WithBuiltIn(IEnumerable<string> places) => new(places.SelectMany(FontFiles).Append(BuiltIn));

    /// <summary>A font whose glyphs scale evenly, so that text measured once fits at every resolution.</summary>
    public static SKFont FontOf(SKTypeface face, double size) =>
        new(face, (float)size) { Hinting = SKFontHinting.None, LinearMetrics = true, Subpixel = true, Edging = SKFontEdging.Antialias };

    /// <summary>The width of one line of text, in the unit of <paramref name="size"/>.</summary>
    /// <exception cref="InputException">No font has one of its characters.</exception>
    public double Width(string text, double size)
    {
        const double Measured = 100;
        double width = 0;
        foreach ((SKTypeface face, string run) in Runs(Printable.Line(text)))
        {
            using SKFont font = FontOf(face, Measured);
            width += font.MeasureText(run);
        }

        return width * size / Measured;
    }

    /// <summary>The text cut into pieces that one face can set.</summary>
    public List<(SKTypeface Face, string Text)> Runs(string text)
    {
        var runs = new List<(SKTypeface Face, string Text)>();
        int start = 0, end = 0;
        SKTypeface current = main;
        foreach (Rune rune in text.EnumerateRunes())
        {
            SKTypeface face = FaceOf(rune);
            if (face != current && end > start)
            {
                runs.Add((current, text[start..end]));
                start = end;
            }

            (current, end) = (face, end + rune.Utf16SequenceLength);
        }

        runs.Add((current, text[start..]));
        return runs;
    }

    private static string[] SystemPlaces()
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return
        [
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts), "/usr/share/fonts", "/usr/local/share/fonts",
            Path.Combine(home, ".local/share/fonts"), "/System/Library/Fonts", "/Library/Fonts",
        ];
    }

    private static IEnumerable<string> FontFiles(string place) =>
        File.Exists(place) ? [Path.GetFullPath(place)]
        : !Directory.Exists(place) ? []
        : Directory.EnumerateFiles(place, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 6 })
            .Where(file => Path.GetExtension(file).ToUpperInvariant() is ".TTF" or ".OTF" or ".TTC");

    /// <summary>The known faces in their order, then other regular ones, then the rest.</summary>
    private static int Preference(string file)
    {
        string name = Path.GetFileNameWithoutExtension(file);
        int known = Array.FindIndex(Preferred, preferred => preferred.Equals(name, StringComparison.OrdinalIgnoreCase));
        bool regular = !name.Contains('-', StringComparison.Ordinal) || name.EndsWith("Regular", StringComparison.Ordinal);
        return known >= 0 ? known : Preferred.Length + (regular ? 0 : 1);
    }

    private SKTypeface FaceOf(Rune rune)
    {
        lock (gate)
        {
            if (!faceOfCharacter.TryGetValue(rune.Value, out SKTypeface? face))
            {
                string character = rune.ToString();
                faceOfCharacter[rune.Value] = face = (main.ContainsGlyphs(character) ? main : FaceWith(character))
                    ?? throw new InputException(
                        $"No installed font has the character '{character}' (U+{rune.Value:X4}), which the figure needs. "
                        + (rune.Value < 0x2E00 ? Advice : "Install a font that has it, such as fonts-noto-cjk for Chinese, Japanese and Korean."));
            }

            return face;
        }
    }

    private SKTypeface? FaceWith(string characters)
    {
        foreach (string file in files)
        {
            if (!opened.TryGetValue(file, out SKTypeface? face))
            {
                opened[file] = face = file == BuiltIn ? SKTypeface.FromStream(typeof(FontSet).Assembly.GetManifestResourceStream(BuiltIn)) : SKTypeface.FromFile(file);
            }

            if (face is not null && face.ContainsGlyphs(characters))
            {
                return face;
            }
        }

        return null;
    }
}
