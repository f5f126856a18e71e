using System.Globalization;

namespace GpuDynamics.Cli;

/// <summary>Shows the part of a job that is done, from 0 to 1, and the time that remains; for NaN, the label alone. It may be told from any thread.</summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int Length = 28;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.1);

    private readonly Lock gate = new();
    private readonly Terminal terminal;
    private readonly string label;
    private readonly TimeProvider time;
    private long firstAt, shownAt;
    private double first = double.NaN;
    private bool disposed;

    public ProgressBar(Terminal terminal, string label, TimeProvider time)
    {
        (this.terminal, this.label, this.time, shownAt) = (terminal, label, time, time.GetTimestamp());
        Show(0, "");
    }

    public void Report(double value)
    {
        lock (gate)
        {
            if (double.IsNaN(value))
            {
                terminal.Status(label);
                return;
            }

            // The pace is measured from the first report, so that neither start-up nor resumed work counts.
            if (double.IsNaN(first))
            {
                (first, firstAt) = (value, time.GetTimestamp());
            }

            if (!disposed && value > first && time.GetElapsedTime(shownAt) >= Interval)
            {
                shownAt = time.GetTimestamp();
                Show(value, $"  {Duration(time.GetElapsedTime(firstAt).TotalSeconds * (1 - value) / (value - first))} left");
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            terminal.Status("");
        }
    }

    private static string Duration(double seconds) => (long)Math.Ceiling(Math.Clamp(seconds, 0, 1e9)) switch
    {
        < 60 and long whole => $"{whole} s",
        < 3600 and long whole => $"{whole / 60} min {whole % 60:00} s",
        long whole => $"{whole / 3600} h {whole / 60 % 60:00} min",
    };

    private void Show(double done, string remaining)
    {
        int filled = (int)(Math.Clamp(done, 0, 1) * Length);
        terminal.Status(string.Create(
            CultureInfo.InvariantCulture, $"{label} {new string('█', filled)}{new string('░', Length - filled)} {Math.Floor(100 * done),3}%{remaining}"));
    }
}
