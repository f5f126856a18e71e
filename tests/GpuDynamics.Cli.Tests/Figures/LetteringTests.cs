using GpuDynamics.Figures;
using GpuDynamics.Figures.Layout;
using GpuDynamics.Figures.Text;

namespace GpuDynamics.Cli.Tests;

public class LetteringTests
{
    [Theory]
    [InlineData("beta1", "β₁")]
    [InlineData("rho", "ρ")]
    [InlineData("Omega", "Ω")]
    [InlineData("x_12", "x₁₂")]
    [InlineData("xstar", "x*")]
    [InlineData("α0", "α₀")]
    [InlineData("polestar", "polestar")]
    [InlineData("harvest2", "harvest2")]
    [InlineData("улов", "улов")]
    public void A_name_is_shown_as_a_paper_prints_it(string name, string symbol) => Assert.Equal(symbol, Symbols.Of(name));

    [Fact]
    public void Numbers_have_true_signs_and_powers() =>
        Assert.Equal(["−2.5×10⁻⁹", "10¹²", "0", "0.15"], new[] { -2.5e-9, 1e12, -0.0, 0.15 }.Select(value => Symbols.Number(value)));

    [Fact]
    public void Ticks_lie_on_the_axis_and_their_labels_differ_at_any_scale_and_zoom()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            double scale = Math.Pow(10, random.Next(2) == 0 ? random.Next(-200, 200) : random.Next(-5, 8));
            double low = scale * double.Lerp(-9, 9, random.NextDouble()), span = scale * Math.Pow(10, double.Lerp(-12, 1, random.NextDouble()));
            Tick[] ticks = Ticks.Choose(low, low + span, 300, label => 6 * label.Length);
            Assert.InRange(ticks.Length, 2, 11);
            Assert.Distinct(ticks.Select(tick => tick.Label));
            Assert.All(ticks, tick => Assert.InRange(tick.Value, low - (0.01 * span), low + (1.01 * span)));
        }
    }

    [Fact]
    public void A_mark_lies_inside_its_region_even_a_ring_and_a_sliver_gets_none()
    {
        const int Side = 120;
        static double Radius(double x, double y) => double.Hypot(x - 0.5, y - 0.5);
        ushort[] cells = [.. Enumerable.Range(0, Side * Side).Select(cell =>
            (ushort)(cell % Side == 2 ? 2 : Radius(((cell % Side) + 0.5) / Side, ((cell / Side) + 0.5) / Side) is > 0.25 and < 0.4 ? 1 : 0))];
        var raster = new LabelRaster(new Extent(0, 1, 0, 1), Side, Side, cells, [new(null, Ink.White), new(null, Ink.Black) { Mark = "7" }, new(null, Ink.Black) { Mark = "9" }]);
        Clipped plot = Arrange(new Figure(new Panel(new PanelAxis("x"), new PanelAxis("y"), [raster]))).Marks.OfType<Clipped>().Single();

        Lettering mark = Assert.Single(plot.Marks.OfType<Lettering>());
        Assert.Equal("7", mark.Text);
        Assert.InRange(Radius((mark.At.X - plot.Box.Left) / plot.Box.Width, (mark.At.Y - plot.Box.Top) / plot.Box.Height), 0.29, 0.36);
    }

    [Fact]
    public void A_shared_legend_names_the_panels_where_one_colour_has_two_meanings()
    {
        static Figure Part(params string[] labels) => new(new Panel(
            new PanelAxis("x"), new PanelAxis("y"), [.. labels.Select((label, i) => new Line([new(0, 0), new(1, i)], Palette.Series(i)) { Label = label })]));
        string[] texts = [.. Arrange(Figure.Combine([Part("both", "fox"), Part("both", "vole")], 2, Legends.Shared)).Marks.OfType<Lettering>().Select(text => text.Text)];
        Assert.All(["both", "fox (a)", "vole (b)"], label => Assert.Single(texts, label));
    }

    [Fact]
    public void A_figure_of_very_many_panels_takes_the_finest_resolution_that_fits()
    {
        var raster = new LabelRaster(new Extent(0, 1, 0, 1), 2000, 2000, [], []);
        Drawing drawing = Arrange(Figure.Combine(Enumerable.Repeat(new Figure(new Panel(new PanelAxis("x"), new PanelAxis("y"), [raster])), 20), 1, Legends.None));
        Assert.InRange(drawing.Height * drawing.Scale, 30000, 32767);
    }

    [Fact]
    public void Joined_captions_say_once_what_panels_share_and_claim_nothing_that_they_do_not() => Assert.Equal(
        "(a) m: a=1, b=2. 50 steps. (b) As (a), with b=3. (c) Values of (a). 90 steps. (d) k: a=1, b=2. /0: fox extinct.",
        JoinedCaptions.OfPanels(
        [
            ("a", "m: a=1, b=2. 50 steps. /0: fox extinct."), ("b", "m: a=1, b=3. 50 steps."),
            ("c", "m: a=1, b=2. 90 steps. /0: fox extinct."), ("d", "k: a=1, b=2."),
        ]).Replace('\u00A0', ' '));

    [Fact]
    public void A_character_that_no_font_has_is_refused_and_not_left_blank() =>
        Assert.Contains("U+10FFF0", Assert.Throws<InputException>(() => Figure.CheckFonts("\U0010FFF0")).Message, StringComparison.Ordinal);

    [Fact]
    public void A_machine_without_fonts_sets_Latin_Greek_Cyrillic_and_the_signs_of_numbers_in_the_built_in_one()
    {
        FontSet fonts = FontSet.WithBuiltIn([]);
        Assert.Equal("Inter", fonts.Family);
        Assert.Single(fonts.Runs($"улов Éłő αβγδεζηθικλμνξπρστυφχψω Ω {Symbols.Number(-2.5e-9)} ⁰¹²³⁴⁵⁶⁷⁸⁹ ₀₁₂₃₄₅₆₇₈₉ ·…±≤≥"));
        Assert.InRange(fonts.Width("0123456789", 10), 45, 70);
    }

    private static Drawing Arrange(Figure figure) => FigureLayout.Arrange(figure, new FigureStyle(), FontSet.Installed);
}
