namespace GpuDynamics.Figures;

/// <summary>The panels of a bifurcation diagram.</summary>
public sealed record BifurcationView
{
    /// <summary>The most panels of quantities.</summary>
    internal const int MostPanels = 16;

    /// <summary>The most rows of a panel.</summary>
    internal const int MostRows = Figure.MostCells;

    /// <summary>The states that get a panel when no quantity is named.</summary>
    private const int UsualPanels = 6;

    /// <summary>
    /// One quantity for each panel, 16 at most: a state, a <c>let</c>, or any expression of states, parameters and lets.
    /// If there is none, the first six states.
    /// </summary>
    public IReadOnlyList<string> Quantities { get; init; } = [];

    /// <summary>The ends of the vertical axis of every quantity's panel; null to fit them to each.</summary>
    public (double Low, double High)? Limits { get; init; }

    /// <summary>The rows of pixels in which a panel counts its points, from 1 to 4096; null to suit the number of panels.</summary>
    public int? Rows { get; init; }

    /// <summary>This view, with the usual quantities if it names none.</summary>
    /// <exception cref="InputException">It does not fit the model.</exception>
    internal BifurcationView For(Model model, Axis axis)
    {
        string? complaint = Quantities.Count > MostPanels ? $"A diagram has at most {MostPanels} panels of quantities, not {Quantities.Count}."
            : Rows is < 1 or > MostRows ? $"A panel has from 1 to {MostRows} rows, not {Rows}."
            : Limits is var (low, high) && !(low < high && double.IsFinite(high - low)) ? "The lower limit of a panel must be below the upper, and both finite."
            : null;
        if (complaint is not null)
        {
            throw new InputException(complaint);
        }

        model.Bind([axis.Name], Quantities);
        return Quantities.Count > 0 ? this : this with { Quantities = [.. model.States.Take(UsualPanels)] };
    }
}
