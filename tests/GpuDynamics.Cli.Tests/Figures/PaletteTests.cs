using GpuDynamics.Figures;

namespace GpuDynamics.Cli.Tests;

public class PaletteTests
{
    // Linear RGB as each dichromat sees it: Machado, Oliveira and Fernandes (2009), at severity 1.
    private static readonly Dictionary<string, double[]> Visions = new()
    {
        ["normal"] = [1, 0, 0, 0, 1, 0, 0, 0, 1],
        ["protanopia"] = [0.152286, 1.052583, -0.204868, 0.114503, 0.786281, 0.099216, -0.003882, -0.048116, 1.051998],
        ["deuteranopia"] = [0.367322, 0.860646, -0.227968, 0.280085, 0.672501, 0.047413, -0.011820, 0.042940, 0.968881],
        ["tritanopia"] = [1.255528, -0.076749, -0.178779, -0.078411, 0.930809, 0.147602, 0.004733, 0.691367, 0.303900],
    };

    private static readonly ModeLabel[] Others =
        [.. new[] { Mode.Quasiperiodic, Mode.Chaotic, Mode.Infeasible, Mode.Divergent, Mode.Unresolved, Mode.Missing }.Select(mode => new ModeLabel(mode, 0, 0))];

    private static readonly ModeLabel[] WithKin = [Cycle(1), Cycle(2), Cycle(3), Cycle(4), Others[0], Others[1]];

    /// <summary>A distance of 2.3 is just noticeable; at 10, patches that do not touch are told apart.</summary>
    [Theory]
    [InlineData("normal")]
    [InlineData("protanopia")]
    [InlineData("deuteranopia")]
    [InlineData("tritanopia")]
    public void The_common_modes_stay_apart(string vision)
    {
        ModeLabel[] common = [.. WithKin.Union(Others), Cycle(5), Cycle(6), Cycle(8), .. WithKin.Select(label => label with { ExtinctGroups = 1 })];
        Rgb[] colours = [.. common.Select(Palette.Of).Concat(ReasonInks(0)).Select(ink => ink.Colour)];
        var (distance, pair) = colours.SelectMany((one, i) => colours.Take(i).Select(other =>
            (Math.Sqrt(Lab(one, vision).Zip(Lab(other, vision), (a, b) => (a - b) * (a - b)).Sum()), $"{one} and {other}"))).Min();
        Assert.True(distance >= 10, $"{pair} are {distance} apart.");
    }

    [Fact]
    public void A_mode_with_an_extinct_group_is_lighter_and_of_the_same_hue() => Assert.All(WithKin.Concat(Enumerable.Range(5, 60).Select(Cycle)), label =>
    {
        double[] own = Lab(label, "normal"), kin = Lab(label with { ExtinctGroups = 1 }, "normal");
        Assert.True(kin[0] > own[0] + 5);
        Assert.InRange(double.RadiansToDegrees(Math.IEEERemainder(Math.Atan2(own[2], own[1]) - Math.Atan2(kin[2], kin[1]), 2 * Math.PI)), -20, 20);
    });

    [Fact]
    public void No_two_modes_share_a_colour_or_a_grey_and_hatching()
    {
        Ink[] inks = [.. Enumerable.Range(1, 64).Select(Cycle).Concat(Others).SelectMany(label => new[] { label, label with { ExtinctGroups = 1 } }).Select(Palette.Of)];
        inks = [.. inks, .. ReasonInks(0), .. ReasonInks(1)];
        Assert.Distinct(inks.Select(ink => ink.Colour));
        Assert.Distinct(inks.Select(ink => (ink.Grey, ink.Hatch)));
    }

    private static ModeLabel Cycle(int period) => new(Mode.Cycle, period, 0);

    private static IEnumerable<Ink> ReasonInks(int extinct) =>
        Enum.GetValues<Reason>().Except([Reason.None]).Select(reason => Palette.Of(new ModeLabel(Mode.Unresolved, 0, extinct), reason));

    private static double[] Lab(ModeLabel label, string vision) => Lab(Palette.Of(label).Colour, vision);

    /// <summary>CIE L*a*b* under D65.</summary>
    private static double[] Lab(Rgb colour, string vision)
    {
        static double[] Times(double[] matrix, double[] vector) => [.. matrix.Chunk(3).Select(row => row.Zip(vector, (a, b) => a * b).Sum())];
        double[] linear = [.. new[] { colour.R, colour.G, colour.B }.Select(level => level / 255.0).Select(v => v <= 0.04045 ? v / 12.92 : Math.Pow((v + 0.055) / 1.055, 2.4))];
        double[] xyz = Times([0.4124, 0.3576, 0.1805, 0.2126, 0.7152, 0.0722, 0.0193, 0.1192, 0.9505], [.. Times(Visions[vision], linear).Select(v => Math.Clamp(v, 0, 1))]);
        double[] f = [.. xyz.Zip([0.9505, 1, 1.089], (v, white) => v / white).Select(t => t > 0.008856 ? Math.Cbrt(t) : (7.787 * t) + (16 / 116.0))];
        return [(116 * f[1]) - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])];
    }
}
