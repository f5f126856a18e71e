using System.ComponentModel;
using System.Diagnostics;

namespace GpuDynamics.Studies;

/// <summary>Tries GPU drivers in a process of their own. A crash in a driver cannot be caught, and would end the run.</summary>
/// <param name="program">The words that start gpudyn.</param>
/// <param name="precision">The precision of the run.</param>
internal sealed class DriverTryout(IReadOnlyList<string> program, Precision precision) : IDisposable
{
    private readonly Lock gate = new();
    private Process? running;
    private bool disposed;

    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>What the drivers of a family did to that process; null if it ended by itself. A failed check is for the engine to find.</summary>
    public string? Try(string family)
    {
        using Process? process = Start(family);
        if (process is null)
        {
            return null;
        }

        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        bool ended = process.WaitForExit(Patience);
        lock (gate)
        {
            process.Kill();
            running = null;
            return disposed ? throw new OperationCanceledException()
                : !ended ? $"did not answer within {Patience.TotalSeconds} s"
                : process.ExitCode is 0 or 1 ? null
                : $"crashed (exit code {process.ExitCode})";
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            running?.Kill();
        }
    }

    private Process? Start(string family)
    {
        string[] words = [.. program.Skip(1), "devices", "--quick", "--device", family, "--precision", precision.ToString()];
        lock (gate)
        {
            try
            {
                return running = disposed ? throw new OperationCanceledException()
                    : Process.Start(new ProcessStartInfo(program[0], words) { RedirectStandardOutput = true, RedirectStandardError = true });
            }
            catch (Win32Exception)
            {
                // Where no process can be started, nothing speaks against the driver.
                return null;
            }
        }
    }
}
