using System.Text.Json;

namespace GpuDynamics.Storage;

/// <summary>Sorts the errors of a file system. On Unix, .NET gives an error's errno as its <see cref="Exception.HResult"/>.</summary>
internal static class FileErrors
{
    private const int DeviceError = 5, NoSpace = 28;

    // ERROR_SHARING_VIOLATION, ERROR_HANDLE_DISK_FULL, ERROR_DISK_FULL and ERROR_DISK_QUOTA_EXCEEDED.
    private const int WindowsInUse = unchecked((int)0x80070020), WindowsHandleFull = unchecked((int)0x80070027);
    private const int WindowsFull = unchecked((int)0x80070070), WindowsOverQuota = unchecked((int)0x8007050F);

    /// <summary>ESTALE: a network file system's handle names a file that another node has replaced.</summary>
    public static int StaleHandle => OperatingSystem.IsLinux() ? 116 : 70;

    private static int OverQuota => OperatingSystem.IsLinux() ? 122 : 69;

    public static bool IsAbsence(Exception error) => error is FileNotFoundException or DirectoryNotFoundException;

    /// <summary>Whether an error is what a reader throws at bytes that it does not expect.</summary>
    public static bool IsOfContent(Exception error) =>
        error is EndOfStreamException or JsonException or FormatException or OverflowException or ArgumentException
            or IndexOutOfRangeException or KeyNotFoundException or NullReferenceException or InvalidOperationException;

    /// <summary>Whether a second try may succeed. Windows denies access to a file for as long as it is being replaced.</summary>
    public static bool IsPassing(Exception error) => OperatingSystem.IsWindows()
        ? error is UnauthorizedAccessException or IOException { HResult: WindowsInUse }
        : error is IOException && error.HResult == StaleHandle;

    /// <summary>A failure of the machine, such as a full disk, stays one. Any other error means that the user's path is of no use.</summary>
    public static Exception Refusal(string message, Exception error) =>
        IsOfTheMachine(error.GetBaseException()) ? new IOException(message, error) : new InputException(message, error);

    private static bool IsOfTheMachine(Exception error) => error is IOException
        && (error.HResult is DeviceError or NoSpace or WindowsHandleFull or WindowsFull or WindowsOverQuota
            || error.HResult == OverQuota || error.HResult == StaleHandle);
}
