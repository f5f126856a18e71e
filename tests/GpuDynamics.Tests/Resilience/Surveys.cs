using GpuDynamics.Tests.Basins;

namespace GpuDynamics.Tests.Resilience;

/// <summary>Shorthand for the tests of resilience.</summary>
internal static class Surveys
{
    public static Model Parabola => CaseModels.Load("parabola");

    /// <summary>An Allee effect with harvest: the threshold and the capacity solve (1 − x)(x − 0.3) = h, and meet at h = 0.35².</summary>
    public static Model Allee => Model.Parse("state x = 1 in 0:2; param h = 0 in 0:0.2; x' = x*exp((1 - x)*(x - 0.3) - h)");

    public static ResilienceSurvey Of(Model model, ResilienceSettings? settings = null) =>
        Maps.Engine.Resilience(model, settings: settings);

    public static ResilienceSurvey Of(string model, ResilienceSettings? settings = null) => Of(Model.Parse(model), settings);

    /// <summary>The attractor whose first point is nearest to a place in the first state.</summary>
    public static AttractorResilience Near(this IEnumerable<AttractorResilience> attractors, double x) =>
        attractors.MinBy(attractor => Math.Abs(attractor.Points[0][0] - x))!;

    public static void IsNear(this IEnumerable<double> actual, double tolerance, params double[] expected) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>What <c>orbit</c> says of the state in which a shock lands.</summary>
    public static ModeLabel Replay(this Shock shock, Model model)
    {
        model = model.Forcing > 1 ? model.With("n", shock.Step) : model;
        model = model.States.Index()
            .Aggregate(model, (pushed, state) => pushed.With(state.Item, shock.From[state.Index] + shock.Vector[state.Index]));
        return Maps.Engine.Orbit(model).Outcome.Label;
    }
}
