namespace GpuDynamics;

/// <summary>
/// A mistake in the text of a model, or in an expression given for one. The message names the place and the cause,
/// and shows the line with a caret under the mistake.
/// </summary>
public sealed class ModelException : InputException
{
    internal ModelException(string message, int line, int column)
        : base(message) => (Line, Column) = (line, column);

    /// <summary>The line of the mistake, counted from 1.</summary>
    public int Line { get; }

    /// <summary>The column of the mistake, counted in characters from 1.</summary>
    public int Column { get; }
}
