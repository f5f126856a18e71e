using GpuDynamics.Tests.Basins;

namespace GpuDynamics.Tests.Misleading;

/// <summary>Runs a case as a new user would, with the default settings. A model is a case's name, a catalog name or a text.</summary>
internal static class Trials
{
    public static Model ModelOf(string model, params (string Name, double Value)[] values) => values.Aggregate(
        model.Contains('\n') ? Model.Parse(model) : File.Exists(CaseModels.PathOf(model)) ? CaseModels.Load(model) : Model.FromCatalog(model),
        (so, value) => so.With(value.Name, value.Value));

    public static OrbitOutcome Outcome(string model, params (string Name, double Value)[] values) => Maps.Engine.Orbit(ModelOf(model, values)).Outcome;

    public static Cell[] Cells(string model, string x, string y, int size = 16)
    {
        Model parsed = ModelOf(model);
        ModeMap map = Maps.Engine.Modes(parsed, Maps.PlaneOf(parsed, x, y, size));
        return [.. Places(size).Select(at => new Cell(
            map.Plane.X.Centre(at.Column), map.Plane.Y.Centre(at.Row), map[at.Column, at.Row], map.ReasonAt(at.Column, at.Row), map.ExponentAt(at.Column, at.Row)))];
    }

    public static (double X, double Y, double[] Exponents)[] Spectra(string model, string x, string y, int steps = 5000)
    {
        const int Size = 4;
        Model parsed = ModelOf(model);
        LyapunovChart chart = Maps.Engine.Lyapunov(parsed, Maps.PlaneOf(parsed, x, y, Size), new LyapunovSettings { Spectrum = true, Steps = steps });
        return [.. Places(Size).Select(at => (
            chart.Plane.X.Centre(at.Column),
            chart.Plane.Y.Centre(at.Row),
            Enumerable.Range(0, chart.ExponentCount).Select(j => chart.ExponentAt(at.Column, at.Row, j)).ToArray()))];
    }

    private static IEnumerable<(int Column, int Row)> Places(int size) => Enumerable.Range(0, size * size).Select(cell => (cell % size, cell / size));
}

internal sealed record Cell(double X, double Y, ModeLabel Label, Reason Reason, double Exponent)
{
    public Mode Mode => Label.Mode;
}
