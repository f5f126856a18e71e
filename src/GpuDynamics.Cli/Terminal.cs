using GpuDynamics.Studies;

namespace GpuDynamics.Cli;

/// <summary>Standard output for results and standard error for messages. No control character of a user's text reaches the messages.</summary>
/// <param name="results">Standard output.</param>
/// <param name="messages">Standard error.</param>
/// <param name="columns">The width of the terminal that shows the messages; null if they are redirected.</param>
internal sealed class Terminal(TextWriter results, TextWriter messages, Func<int>? columns = null)
{
    private readonly Lock gate = new();
    private int statusLength;

    /// <summary>Standard output. The commands make what they print safe.</summary>
    public TextWriter Results => results;

    public void Notice(string text) => Write(text);

    public void Warn(string text) => Write($"warning: {text}");

    public void Fail(string text) => Write($"error: {text}");

    /// <summary>Shows a line that the next one replaces, and that anything else written removes. It shows only on a terminal.</summary>
    public void Status(string text)
    {
        lock (gate)
        {
            if (columns is null || (text.Length == 0 && statusLength == 0))
            {
                return;
            }

            int room = columns() is > 1 and int width ? width - 1 : 79;
            string line = string.Join(' ', TerminalText.Lines(text.Length > room ? text[..room] : text));
            messages.Write($"\r{line.PadRight(Math.Min(statusLength, room))}\r");
            statusLength = line.Length;
        }
    }

    private void Write(string text)
    {
        lock (gate)
        {
            Status("");
            messages.WriteLine(string.Join(messages.NewLine, TerminalText.Lines(text)));
        }
    }
}
