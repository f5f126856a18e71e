namespace GpuDynamics.Studies;

/// <summary>Makes messages safe to print. They quote a user's text, which may hold anything.</summary>
public static class TerminalText
{
    /// <summary>The lines of a text, with a space for each character that would steer a terminal.</summary>
    public static IEnumerable<string> Lines(string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n').Select(Text.Printable.Line);
}
