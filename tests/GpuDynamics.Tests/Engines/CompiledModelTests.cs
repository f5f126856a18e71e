using GpuDynamics.Compilation;
using GpuDynamics.Models;
using GpuDynamics.Orbits;
using GpuDynamics.Tests.Devices;
using GpuDynamics.Threads;

namespace GpuDynamics.Tests.Engines;

public class CompiledModelTests
{
    private const string Hassell = "state x = 0.5\nparam R = 20, b = 2.5, c = 0.7, k = 2\nx' = R*x/(1 + x)^b + (c - exp(-x))*k^x/100";

    [Theory]
    [InlineData("h1", "0.2")]
    [InlineData("h1", "-1/3")]
    [InlineData("r2", "1.56")]
    [InlineData("c", "1")]
    [InlineData("x1", "0")]
    public void Another_value_shares_the_code(string name, string value)
    {
        var cache = new ModelCache();
        Model model = Model.FromCatalog("fox-rodent-harvest");

        Assert.Same(cache.Compile(model.Bind(["w"])).Code, cache.Compile(model.With(name, value).Bind(["w"])).Code);
    }

    [Fact]
    public void Another_equation_axis_or_tie_does_not()
    {
        var cache = new ModelCache();
        Model model = Model.Parse(Hassell);
        BoundMap[] maps =
            [model.Bind(["R"]), model.Bind(["b"]), model.With("c", "R/30").Bind(["R"]), Model.Parse(Hassell + "1").Bind(["R"]), Model.Parse(Hassell + "\nrequire x > 0").Bind(["R"])];

        Assert.Equal(maps.Length, maps.Select(map => cache.Compile(map).Code).Distinct().Count());
    }

    [Theory]
    [InlineData("b", "3.3")]
    [InlineData("b", "3")]
    [InlineData("b", "0.5")]
    [InlineData("c", "1")]
    [InlineData("c", "0")]
    [InlineData("k", "e")]
    [InlineData("k", "1e-200")]
    [InlineData("x", "exp(-3000)")]
    public void Shared_code_gives_the_bits_of_code_with_the_numbers_built_in(string name, string value)
    {
        var cache = new ModelCache();
        cache.Compile(Model.Parse(Hassell).Bind(["R"]));
        BoundMap map = Model.Parse(Hassell).With(name, value).Bind(["R"]);
        double[][] rates = [[0.5, 3, 20, 90, 400]];

        Assert.Equal(Numbers(CompiledModel.Of(map)), Numbers(cache.Compile(map)));

        double[] Numbers(CompiledModel model)
        {
            HostOrbit orbit = model.Follow([90], null);
            orbit.Advance(100, default);
            SettledOrbit[] ends = model.Classifier(new OrbitSettings(), Precision.Double.Format()).Classify(TestDevices.Reference, rates, default);
            return [.. orbit.State, .. ends.SelectMany(end => end.Point.Append(end.Lyapunov).Append(end.Step))];
        }
    }

    [Fact]
    public void A_model_with_very_many_values_keeps_them_in_its_code()
    {
        IEnumerable<int> terms = Enumerable.Range(0, 300);
        string text = $"state x = 1\n{string.Concat(terms.Select(i => $"param a{i} = 0.001\n"))}x' = {string.Join(" + ", terms.Select(i => $"a{i}*x"))}";

        Assert.Empty(MapShape.Of(Model.Parse(text).Bind([])).Values);
    }

    [Fact]
    public void A_cache_drops_what_was_longest_unused()
    {
        List<string> evicted = [];
        var cache = new RecentlyUsed<int, string>(2, evicted.Add);

        Array.ForEach([1, 2, 1, 3, 1, 4], key => cache.Get(key, () => $"{key}"));

        Assert.Equal(["2", "3"], evicted);
    }

    [Fact]
    public void Code_that_has_left_the_cache_is_freed()
    {
        using var engine = Engine.Create(new EngineOptions { Device = "cpu" });
        WeakReference first = Run(0);
        for (int k = 1; k <= 16; k++)
        {
            engine.Bench.Models.Compile(Variant(k).Bind([]));
        }

        GC.Collect();
        Assert.False(first.IsAlive);

        static Model Variant(int k) => Model.Parse($"state x = 1\nx' = x/{k + 2} + 1");

        WeakReference Run(int k)
        {
            Assert.Equal(2, engine.Orbit(Variant(k)).Outcome.Points[0][0], 1e-9);
            return new WeakReference(engine.Bench.Models.Compile(Variant(k).Bind([])).Code.Classifier(64, null, engine.Format, false).Cycle.Get(default));
        }
    }
}
