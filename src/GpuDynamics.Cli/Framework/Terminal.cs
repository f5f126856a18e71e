using GpuDynamics.Text;

namespace GpuDynamics.Cli;

/// <summary>Standard output for results and standard error for messages. No control character of a user's text reaches either.</summary>
/// <param name="results">Standard output.</param>
/// <param name="messages">Standard error.</param>
/// <param name="columns">The width of the terminal that shows the messages; null if they are redirected.</param>
internal sealed class Terminal(TextWriter results, TextWriter messages, Func<int>? columns = null)
{
    private readonly Lock gate = new();
    private int statusLength;

    /// <summary>Standard output itself, for text that is known to be safe.</summary>
    public TextWriter Results => results;

    public bool IsInteractive => columns is not null;

    /// <summary>Writes lines of a result.</summary>
    public void Print(string text) => Write(results, text);

    public void Notice(string text) => Write(messages, text);

    public void Warn(string text) => Write(messages, $"warning: {text}");

    public void Fail(string text) => Write(messages, $"error: {text}");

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
            string line = Printable.Line(text.Length > room ? text[..room] : text);
            messages.Write($"\r{line.PadRight(Math.Min(statusLength, room))}\r");
            statusLength = line.Length;
        }
    }

    private void Write(TextWriter writer, string text)
    {
        lock (gate)
        {
            Status("");
            writer.WriteLine(string.Join(writer.NewLine, text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n').Select(Printable.Line)));
        }
    }
}
