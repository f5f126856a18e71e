using System.Globalization;

namespace GpuDynamics.Figures.Layout;

internal readonly record struct Tick(double Value, string Label);

/// <summary>Chooses round values along an axis: multiples of 1, 2 or 5 times a power of ten.</summary>
internal static class Ticks
{
    private const int MostTicks = 9;

    /// <summary>The finest ticks whose labels stay apart.</summary>
    /// <param name="low">The value at the start of the axis.</param>
    /// <param name="high">The value at its end.</param>
    /// <param name="length">The length of the axis on the page.</param>
    /// <param name="room">The length that a label needs along the axis, its gap included.</param>
    /// <param name="wholeNumbers">Whether steps below 1 are ruled out.</param>
    public static Tick[] Choose(double low, double high, double length, Func<string, double> room, bool wholeNumbers = false)
    {
        double span = high - low;
        int first = (int)Math.Floor(Math.Log10(Math.Max(span / MostTicks, 1e-300)));
        Tick[] finer = [];
        for (int exponent = wholeNumbers ? Math.Max(first, 0) : first; exponent <= first + 3; exponent++)
        {
            foreach (int factor in (int[])[1, 2, 5])
            {
                double step = factor * Math.Pow(10, exponent);
                if (span / step > MostTicks)
                {
                    continue;
                }

                Tick[] ticks = At(low, high, step, exponent);
                if (ticks.Length < 2)
                {
                    return finer.Length >= 2 ? [finer[0], finer[^1]] : ticks;
                }

                if (ticks.Max(tick => room(tick.Label)) <= length * (step / span))
                {
                    return ticks;
                }

                finer = ticks;
            }
        }

        return finer;
    }

    private static Tick[] At(double low, double high, double step, int exponent)
    {
        const double Slack = 1e-6;
        double first = Math.Ceiling((low / step) - Slack), last = Math.Floor((high / step) + Slack);
        double largest = Math.Max(Math.Abs(low), Math.Abs(high));
        return [.. Enumerable.Range(0, (int)Math.Clamp(last - first + 1, 0, MostTicks + 2))
            .Select(i => ((first + i) * step) + 0.0)
            .Select(value => new Tick(value, Label(value, exponent, plain: largest is >= 1e-3 and < 1e6)))];
    }

    /// <summary>The value with the digits down to 10^<paramref name="exponent"/>.</summary>
    private static string Label(double value, int exponent, bool plain)
    {
        if (plain)
        {
            return value.ToString($"F{Math.Max(0, -exponent)}", CultureInfo.InvariantCulture).Replace('-', '−');
        }

        if (value == 0)
        {
            return "0";
        }

        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-13);
        return Symbols.TimesTenTo(Symbols.Number(value / Math.Pow(10, magnitude), Math.Clamp(magnitude - exponent + 1, 1, 16)), magnitude);
    }
}
