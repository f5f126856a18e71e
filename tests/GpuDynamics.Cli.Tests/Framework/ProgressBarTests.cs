namespace GpuDynamics.Cli.Tests;

public class ProgressBarTests
{
    [Fact]
    public void On_a_terminal_it_shows_the_time_that_remains_and_leaves_a_blank_line()
    {
        string[] lines = Shown(() => 80).Split('\r', StringSplitOptions.RemoveEmptyEntries);

        // A quarter took 40 s, so the half that remains takes 80 s.
        Assert.Matches("^modes █{14}░{14}  50%  1 min 20 s left$", lines[^2]);
        Assert.Equal(new string(' ', lines[^2].Length), lines[^1]);
    }

    [Fact]
    public void It_never_wraps_in_a_narrow_terminal() => Assert.All(Shown(() => 20).Split('\r'), line => Assert.InRange(line.Length, 0, 19));

    [Fact]
    public void Redirected_it_is_silent() => Assert.Empty(Shown(columns: null));

    [Fact]
    public void Work_that_cannot_be_measured_shows_its_label_alone()
    {
        using var messages = new StringWriter();
        using var bar = new ProgressBar(new Terminal(TextWriter.Null, messages, () => 80), "Checking cpu", new Clock());
        bar.Report(double.NaN);
        Assert.Equal("Checking cpu", messages.ToString().Split('\r', StringSplitOptions.RemoveEmptyEntries)[^1].TrimEnd());
    }

    private static string Shown(Func<int>? columns)
    {
        using var messages = new StringWriter();
        var clock = new Clock();
        using (var bar = new ProgressBar(new Terminal(TextWriter.Null, messages, columns), "modes", clock))
        {
            clock.Seconds = 7;
            bar.Report(0.25);
            clock.Seconds = 47;
            bar.Report(0.5);
        }

        return messages.ToString();
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
