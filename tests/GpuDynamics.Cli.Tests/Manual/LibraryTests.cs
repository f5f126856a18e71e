using GpuDynamics.Figures;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Manual;

/// <summary>The promise of docs/library.md: through the public API alone, every analysis gives the files of its command.</summary>
public sealed class LibraryTests : IDisposable
{
    private const string Parameters = "henon -x a=0.1:1 -y b=0:0.3 --size 6", States = "henon --set a=0.5 -x x=-1:1 -y y=-1:1 --size 12";

    private static readonly Model Henon = Model.FromCatalog("henon");
    private static readonly Plane OfParameters = new(new Axis("a", 0.1, 1, 6), new Axis("b", 0, 0.3, 6));
    private static readonly Plane OfStates = new(new Axis("x", -1, 1, 12), new Axis("y", -1, 1, 12));

    private readonly Scratch scratch = new();
    private readonly Engine engine = Engine.Create();

    public void Dispose()
    {
        engine.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public void Modes()
    {
        ModeMap map = engine.Modes(Henon, OfParameters);
        BoundarySet curves = engine.Boundaries(Henon, OfParameters);
        SameAs($"modes {Parameters} --boundaries --no-numbers", map.SaveCsv, map.ToFigure(new ModeView { Boundaries = curves, Numbers = false }));
        SameAs("boundaries henon -x a=0.1:1 -y b=0:0.3", curves.SaveCsv, curves.ToFigure());
        Assert.Throws<InputException>(() => engine.Modes(Henon, OfStates).ToFigure(new ModeView { Boundaries = curves }));
    }

    [Fact]
    public void Basins()
    {
        BasinMap map = engine.Basins(Henon.With("a", 0.5), OfStates);
        SameAs($"basins {States} --phases --no-attractors", map.SaveCsv, map.ToFigure(new BasinView { Phases = true, Attractors = false }));
    }

    [Fact]
    public void Resilience()
    {
        ResilienceSurvey survey = engine.Resilience(Henon, new Axis("a", 0.1, 0.5, 2), new ResilienceSettings { Samples = 50 });
        SameAs("resilience henon -x a=0.1:0.5 --size 2 --samples 50", survey.SaveCsv, survey.ToFigure());
    }

    [Fact]
    public void Coexistence()
    {
        var settings = new CoexistenceSettings { Starts = ["x=-1:1"], Samples = 4, OrbitSettings = new OrbitSettings { Steps = 900 } };
        CoexistenceMap map = engine.Coexistence(Henon, OfParameters, settings);
        SameAs($"coexistence {Parameters} --starts x=-1:1 --samples 4 --steps 900", map.SaveCsv, map.ToFigure());
    }

    [Fact]
    public void Lyapunov()
    {
        LyapunovChart chart = engine.Lyapunov(Henon, OfParameters, new LyapunovSettings { Spectrum = true });
        SameAs($"lyapunov {Parameters} --spectrum --limits -2:1", chart.SaveCsv, chart.ToFigure(new LyapunovView { Limits = (-2, 1) }));
    }

    [Fact]
    public void Stores()
    {
        ModeMap modes = Stored($"modes {Parameters}", path => engine.StoreModes(path, Henon, OfParameters)).ToModeMap();
        SameAs($"modes {Parameters}", modes.SaveCsv, modes.ToFigure());
        BasinMap basins = Stored($"basins {States}", path => engine.StoreBasins(path, Henon.With("a", 0.5), OfStates)).ToBasinMap();
        SameAs($"basins {States}", basins.SaveCsv, basins.ToFigure());
        CoexistenceMap sets = Stored($"coexistence {Parameters}", path => engine.StoreCoexistence(path, Henon, OfParameters)).ToCoexistenceMap();
        SameAs($"coexistence {Parameters}", sets.SaveCsv, sets.ToFigure());
        LyapunovChart chart = Stored($"lyapunov {Parameters}", path => engine.StoreLyapunov(path, Henon, OfParameters)).ToLyapunovChart();
        SameAs($"lyapunov {Parameters}", chart.SaveCsv, chart.ToFigure());

        StoredPlane Stored(string command, Func<string, StoredPlane> store)
        {
            string name = command.Split(' ')[0];
            Gpudyn.Run(command, "-o", scratch[$"{name}.zarr"]).Succeeded();
            Assert.Equal(FolderContent.Of(scratch[$"{name}.zarr"]), FolderContent.Of(store(scratch[$"library-{name}.zarr"]).Path));
            return StoredPlane.Open(scratch[$"{name}.zarr"]);
        }
    }

    [Fact]
    public void Bifurcation()
    {
        BifurcationDiagram diagram = engine.Bifurcation(Henon, OfParameters.X);
        SameAs("bifurcation henon -x a=0.1:1 --size 6x20", diagram.SaveCsv, diagram.ToFigure(new BifurcationView { Rows = 20 }));
    }

    [Fact]
    public void Orbit()
    {
        Orbit orbit = engine.Orbit(Henon.With("a", 0.5));
        SameAs("orbit henon --set a=0.5", orbit.SaveCsv, orbit.ToFigure());
    }

    [Fact]
    public void Equilibria()
    {
        EquilibriumSet found = engine.Equilibria(Henon, new SearchSettings { Period = 2 });
        SameAs("equilibria henon --period 2", found.SaveCsv, found.ToFigure());
    }

    private void SameAs(string command, Action<string, CancellationToken> saveCsv, Figure figure)
    {
        Gpudyn.Run(command, "-o", scratch["command.csv"], "-o", scratch["command.svg"]).Succeeded();
        saveCsv(scratch["library.csv"], CancellationToken.None);
        figure.Save(scratch["library.svg"]);
        Assert.Equal(File.ReadAllText(scratch["command.csv"]), File.ReadAllText(scratch["library.csv"]));
        Assert.Equal(File.ReadAllText(scratch["command.svg"]), File.ReadAllText(scratch["library.svg"]));
    }
}
