namespace GpuDynamics;

/// <summary>A disturbance of an orbit at one step: new values for states or parameters, a shift of the forcing's phase, or both.</summary>
/// <param name="Step">The number of steps that the orbit takes undisturbed. It must be below the step budget.</param>
public sealed record Intervention(int Step)
{
    /// <summary>
    /// For a state or parameter, the expression of its new value, such as <c>x + 0.5</c>. All expressions read the values
    /// from before the intervention. A parameter keeps its new value from then on.
    /// </summary>
    public IReadOnlyDictionary<string, string> Changes { get; init; } = new Dictionary<string, string>();

    /// <summary>What is added to the step number n of a forced model.</summary>
    public int PhaseShift { get; init; }

    /// <exception cref="InputException">The intervention does not fit the model or the budget.</exception>
    internal void Check(Model model, OrbitSettings settings)
    {
        if (Step < 0 || Step >= settings.Steps)
        {
            throw new InputException($"The step of the intervention must be from 0 to {settings.Steps - 1}, below the number of steps, not {Step}.");
        }

        if (PhaseShift != 0 && model.Forcing == 1)
        {
            throw new InputException("The model has no forcing whose phase could be shifted.");
        }

        if (Changes.Keys.CountBy(model.DeclaredName).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InputException($"'{twice}' is perturbed twice.");
        }

        model.Bind([], [.. Changes.Values]);
    }
}
