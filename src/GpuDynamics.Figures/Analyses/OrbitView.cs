using GpuDynamics.Models;

namespace GpuDynamics.Figures;

/// <summary>
/// The panels of an orbit's figure. A quantity is a state, a <c>let</c>, or any expression of states, parameters and lets.
/// A view that names no panel gets the time series of the states, beside a portrait of the first and last or the cobweb of the only one.
/// Indexed states get space–time pictures instead.
/// </summary>
public sealed record OrbitView
{
    /// <summary>The most steps that a panel shows.</summary>
    internal const int MostSteps = 1_000_000;

    /// <summary>The steps of a time series or cobweb whose range is not given.</summary>
    private const int UsualSteps = 50;

    /// <summary>Those of a space–time picture, which shows the settled orbit.</summary>
    private const int UsualPictureSteps = 100;

    /// <summary>The space–time pictures that fit on a page.</summary>
    private const int UsualPictures = 4;

    /// <summary>More lines than this in one panel cannot be told apart.</summary>
    private const int UsualSeries = 6;

    /// <summary>For each panel of time series, its quantities. An indexed name, alone in its panel, is drawn as a space–time picture.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Series { get; init; } = [];

    /// <summary>The two quantities of a phase portrait, if there is one.</summary>
    public (string X, string Y)? Portrait { get; init; }

    /// <summary>Whether there is a cobweb. The model must have one state.</summary>
    public bool Cobweb { get; init; }

    /// <summary>
    /// The first and last step that are shown, at most 1,000,000 apart. Without it a portrait shows the settled orbit, and the
    /// other panels 50 steps: the first, or those around an intervention, or the last of an orbit that fails. With a space–time
    /// picture they show 100, and the last in place of the first.
    /// </summary>
    public (int From, int To)? Steps { get; init; }

    /// <summary>The indexed name that a panel shows, if it is a space–time picture.</summary>
    internal static Family? IndexedIn(IReadOnlyList<string> panel, Model model) => panel is [string name] ? model.FamilyNamed(name) : null;

    /// <summary>The quantities of all panels.</summary>
    internal IEnumerable<string> QuantitiesIn(Model model) => Series
        .SelectMany(panel => IndexedIn(panel, model)?.Members.Select(member => member.Symbol.Name) ?? panel).Concat(Portrait is var (x, y) ? [x, y] : []);

    /// <summary>This view, with the usual panels if it names none.</summary>
    /// <exception cref="InputException">It does not fit the model or the budget.</exception>
    internal OrbitView For(Model model, OrbitSettings settings, NoiseSettings noise)
    {
        IReadOnlyList<string> states = model.States;
        if (Cobweb && states.Count > 1)
        {
            throw new InputException($"A cobweb needs a map with one state, and this one has {states.Count}.");
        }

        if (Steps is var (from, to) && (from < 0 || from >= to || to > settings.Steps || to - from > MostSteps))
        {
            throw new InputException(
                $"The steps to show must rise from 0 or more to the budget of {settings.Steps} or less, and be at most {MostSteps} apart, not {from}:{to}.");
        }

        model.Bind([], [.. QuantitiesIn(model)]);
        string[] plain = [.. model.PlainStates.Take(UsualSeries)];
        IReadOnlyList<string>[] pictures = [.. model.IndexedStates.Take(UsualPictures).Select(family => new[] { family.Name.Text })];
        return Series.Count > 0 || Portrait is not null || Cobweb ? this
            : pictures.Length > 0 ? this with { Series = plain.Length > 0 ? [.. pictures, plain] : pictures }
            : noise.Replicates > 1 ? this with { Series = [plain] }
            : this with { Series = [plain], Portrait = states.Count > 1 ? (states[0], states[^1]) : null, Cobweb = states.Count == 1 };
    }

    /// <summary>The steps of the time series and the cobweb.</summary>
    internal (int From, int To) StepsOf(Orbit orbit)
    {
        int budget = orbit.Settings.Steps, last = (int)Math.Min(budget, orbit.HasBand ? budget : orbit.Outcome.FailedAt ?? budget);
        bool hasPicture = Series.Any(panel => IndexedIn(panel, orbit.Model) is not null);
        int steps = hasPicture ? UsualPictureSteps : UsualSteps;
        int from = orbit.Intervention is { } intervention ? intervention.Step - (steps * 2 / 5) : last < budget || hasPicture ? last - steps : 0;
        return Steps ?? (Math.Max(0, from), Math.Clamp(Math.Max(0, from) + steps, 1, Math.Max(1, last)));
    }
}
