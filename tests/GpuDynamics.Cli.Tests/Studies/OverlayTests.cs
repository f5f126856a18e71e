using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using GpuDynamics.Figures;

namespace GpuDynamics.Cli.Tests;

public sealed class OverlayTests : IDisposable
{
    private const string Map = "model = \"henon\"\ncommand = \"modes\"\nx = \"a=0:1\"\ny = \"b=0:0.5\"\nsize = 16\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The fixed point of the Hénon map flips on a = 3(1 − b)²/4.</summary>
    [Theory]
    [InlineData("curve = \"a = 3*(1 - b)^2/4\"")]
    [InlineData("curve = \"b = 1 - sqrt(4*a/3)\"")]
    [InlineData("points = [[0.6075, 0.1], [\"3*0.8^2/4\", 0.2], [0.27, 0.4]]\ndash = \"solid\"")]
    public void A_curve_lies_where_its_formula_says(string overlay)
    {
        Run($"{Map}[[overlay]]\n{overlay}\ncolour = \"#123456\"");
        (double X, double Y)[] points = [.. Drawn("#123456").Where(point => point.Y is >= 0 and <= 1)];
        Assert.True(points.Length >= 3);
        Assert.All(points, point => Assert.Equal(0.75 * Math.Pow(1 - (0.5 * point.Y), 2), point.X, 1e-3));
    }

    [Fact]
    public void Boundaries_inherit_the_plane_and_lie_on_the_known_flip()
    {
        Run($"{Map}[[overlay]]\ncommand = \"boundaries\"\nstable-only = true\ncolour = \"#123456\"");
        Assert.True(Drawn("#123456").Count() > 3);
        Assert.All(Drawn("#123456"), point => Assert.Equal(0.75 * Math.Pow(1 - (0.5 * point.Y), 2), point.X, 1e-3));
    }

    /// <summary>The logistic map has the fixed points x = 1 − 1/r and, unstable, 0. The plot shows x from 0.2 to 0.7 and r from 1.5 to 2.5.</summary>
    [Fact]
    public void Branches_are_turned_to_lie_on_a_plane_of_a_start_and_a_parameter()
    {
        Run("""
            model = "logistic"
            command = "modes"
            x = "x=0.2:0.7"
            y = "r=1.5:2.5"
            size = 16
            overlay = { command = "bifurcation", x = "r=1.5:2.5", branches-only = true, colour = ["#123456", "#654321"] }
            """);
        (double X, double Y)[] points = [.. Drawn("#123456")];
        Assert.True(points.Length > 3);
        Assert.All(points, point => Assert.Equal(1 - (1 / (1.5 + point.Y)), 0.2 + (0.5 * point.X), 1e-3));
        Assert.Equal([0], Drawn("#654321").Select(point => Math.Round(0.2 + (0.5 * point.X), 3)).Distinct());
    }

    [Fact]
    public void A_curve_is_not_joined_across_a_pole()
    {
        Run($"{Map}[[overlay]]\ncurve = \"b = 0.01/(a - 0.4003)\"\ncolour = \"#123456\"");
        Assert.Equal(2, Lines("#123456").Count());
    }

    [Fact]
    public void A_second_model_inherits_the_values_that_it_has_and_is_named_in_the_legend()
    {
        JsonNode panel = Run("""
            model = "fox-rodent"
            command = "orbit"
            set = { w = 2.7, r1 = 18, beta1 = 3.75 }
            plot = "x1"
            [[overlay]]
            model = "rodent"
            """)[0]!;

        // Zhdanova, Neverova and Frisman (2018): alone, these rodents have a 4-cycle.
        JsonNode alone = panel["overlays"]![0]!;
        Assert.Equal(4, (int)alone["period"]!);
        Assert.Equal(["r1", "beta1"], alone["set"]!.AsObject().Select(pair => pair.Key));
        Assert.Equal(["fox-rodent", "rodent"], panel["legend"]!.AsArray().Select(label => (string?)label));
        Assert.All([Palette.Series(0), Palette.Series(1)], ink => Assert.Single(Lines(ink.Colour.ToString())));
    }

    [Fact]
    public void Orbits_from_several_starts_are_named_by_them() => Assert.Equal(
        ["x(0) = 0.2", "x(0) = 0.4", "x(0) = 0.6"],
        Run("model = \"logistic\"\ncommand = \"orbit\"\nplot = \"x\"\nset.x = 0.2\n[[overlay]]\nrepeat.x = [0.4, 0.6]")[0]!["legend"]!.AsArray().Select(label => (string?)label));

    [Fact]
    public void An_overlay_along_another_axis_is_refused() =>
        Gpudyn.Run("run -o", scratch.Folder, scratch.Write("study.toml", $"{Map}[[overlay]]\ncommand = \"bifurcation\"\nx = \"y=0:1\"")).Refused("study.toml:6:", "not an axis of its panel");

    [Fact]
    public void The_parts_of_a_command_get_a_letter_each_and_can_be_picked_and_relabelled()
    {
        JsonArray panels = Run("""
            model = "henon"
            command = "orbit"
            plot = ["x", "y"]
            [[panel]]
            [[panel]]
            part = 2
            y-label = "Численность"
            y-limits = "0:10*100"
            """);
        Assert.Equal(["a", "c"], panels.Select(panel => (string?)panel!["letter"]));
        string[] texts = scratch.SvgTexts("study.svg");
        Assert.All(["(b)", "x", "y", "Численность", "1000"], text => Assert.Single(texts, text));
    }

    /// <summary>The fixed point c of x' = c is a level line. A fitted panel makes room for the overlay's, and chosen limits do not.</summary>
    [Theory]
    [InlineData("", true)]
    [InlineData("y-limits = [0, 2]", false)]
    [InlineData("limits = \"0:2\"", false)]
    public void A_fitted_diagram_makes_room_for_its_overlay(string limits, bool inside)
    {
        Run($$"""
            model = "state x = 1 in 0:9\nparam a = 0, c = 1\nx' = c"
            command = "bifurcation"
            x = "a=0:1"
            branches-only = true
            {{limits}}
            overlay = { set = { c = 5 }, colour = "#123456" }
            """);
        Assert.Equal(inside, Drawn("#123456").Any(point => point.Y is > 0 and < 1));
    }

    [Theory]
    [InlineData("circle", true)]
    [InlineData("none", false)]
    public void A_series_can_go_without_markers(string marker, bool marked)
    {
        Run($"model = \"logistic\"\ncommand = \"orbit\"\nplot = \"x\"\ncolour = \"#123456\"\nmarker = \"{marker}\"");
        Assert.NotEmpty(Lines("#123456"));
        Assert.Equal(marked, Elements("path").Any(path => path.Attributes().Any(paint => paint.Value == "#123456")));
    }

    [Theory]
    [InlineData("[\"stable\", \"unstable\"]", "stable unstable")]
    [InlineData("[\"mine\", \"\"]", "mine")]
    public void Two_labels_name_the_solid_and_the_broken_lines_of_every_period(string labels, string legend)
    {
        JsonArray panels = Run($"model = \"logistic\"\ncommand = \"bifurcation\"\nx = \"r=2:3.6\"\nbranches-only = true\nperiod = 2\nlabel = {labels}");
        Assert.Equal(legend, string.Join(' ', panels[0]!["legend"]!.AsArray()));
    }

    [Fact]
    public void The_studies_of_the_manual_run()
    {
        string manual = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "studies.md"));
        string[] studies = [.. Regex.Matches(manual, "```toml\n(.*?)```", RegexOptions.Singleline).Select((match, i) => scratch.Write($"{i}.toml", match.Groups[1].Value))];
        Assert.Equal([3, 1, 1, 2], Gpudyn.Run("run --size 16 --dpi 30 --json -o", [scratch.Folder, .. studies]).Json["studies"]!.AsArray().Select(study => study!["panels"]!.AsArray().Count));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private JsonArray Run(string study) =>
        Gpudyn.Run("run --json --format svg -o", scratch.Folder, scratch.Write("study.toml", study)).Json["studies"]![0]!["panels"]!.AsArray();

    private IEnumerable<XElement> Elements(string name) => XDocument.Load(scratch["study.svg"]).Descendants().Where(element => element.Name.LocalName == name);

    private IEnumerable<string[]> Lines(string colour) =>
        Elements("polyline").Where(line => line.Parent!.Attribute("clip-path") is not null && (string?)line.Attribute("stroke") == colour).Select(line => line.Attribute("points")!.Value.Split(' '));

    /// <summary>The points of the lines of one colour, as parts of the plot's width and height from its lower left corner.</summary>
    private IEnumerable<(double X, double Y)> Drawn(string colour)
    {
        XElement plot = Elements("clipPath").First().Elements().Single();
        double Of(string name) => Number(plot.Attribute(name)!.Value);
        return Lines(colour).SelectMany(line => line).Select(pair => pair.Split(','))
            .Select(pair => ((Number(pair[0]) - Of("x")) / Of("width"), 1 - ((Number(pair[1]) - Of("y")) / Of("height"))));
    }
}
