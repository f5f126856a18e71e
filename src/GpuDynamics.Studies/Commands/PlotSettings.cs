using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Studies;

/// <summary>Readers for the settings that <c>orbit</c>, <c>lyapunov</c> and <c>bifurcation</c> have in common.</summary>
internal static class PlotSettings
{
    /// <summary>The quantities of one value of a setting, parted at the commas that no bracket encloses, once the model is known to have them.</summary>
    public static string[] ReadQuantities(this Request request, Setting setting, string text, IReadOnlyList<string> inputs)
    {
        string[] quantities = Quantities.Split(text);
        Model model = request.Model;
        request.Blame(setting, () => model.Bind(inputs, quantities));
        return quantities;
    }

    /// <summary>LOW:HIGH, whose ends are expressions of numbers and parameters.</summary>
    public static (double Low, double High)? ReadRange(this Request request, Setting setting, Model model) =>
        request.Text(setting) is not { } text ? null
        : text.Split(':') is [string low, string high] && request.Blame(setting, () => (model.Evaluate(low), model.Evaluate(high))) is var range && range.Item1 < range.Item2
            ? range
            : throw request.Invalid(setting, $"must be {setting.ValueName}, the lower number first, not '{text}'.");

    /// <summary>The steps that are skipped, if they are given.</summary>
    public static int? ReadTransient(this Request request, Setting setting, OrbitSettings budget) => request.Integer(setting, 0, budget.Steps - 1);

    /// <summary>The engine of a command that computes in double precision whatever is asked.</summary>
    public static Engine EngineInDouble(this Session session, Request request, string command)
    {
        Engine engine = session.EngineFor(request);
        if (engine.Format.IsSingle)
        {
            session.Notice($"{command} always computes in double precision.");
        }

        return engine;
    }
}
