namespace GpuDynamics.Figures;

/// <summary>The band of a mean over replicates.</summary>
internal static class ErrorBand
{
    /// <summary>What a caption says of it.</summary>
    public const string Caption = " Shaded: ± 2 standard errors.";

    /// <summary>The values of the cells that divide an axis evenly, as points.</summary>
    public static Point[] Along(PanelAxis x, IEnumerable<double> values)
    {
        double[] all = [.. values];
        return [.. all.Select((value, cell) => new Point(double.Lerp(x.Low!.Value, x.High!.Value, (cell + 0.5) / all.Length), value))];
    }

    public static Band Of(PanelAxis x, double[] values, double[] errors, Ink ink) => new(
        Along(x, values.Zip(errors, (value, error) => value - (2 * error))),
        Along(x, values.Zip(errors, (value, error) => value + (2 * error))), ink);
}
