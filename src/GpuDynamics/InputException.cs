namespace GpuDynamics;

/// <summary>Something the user supplied cannot be used. The message names the cause and is fit to show as it is.</summary>
public class InputException : Exception
{
    /// <summary>Creates the error from a message for the user.</summary>
    public InputException(string message)
        : base(message)
    {
    }

    /// <summary>Creates the error from a message for the user and the failure behind it.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException)
    {
    }
}
