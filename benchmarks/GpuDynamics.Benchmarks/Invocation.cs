using System.ComponentModel;
using System.Diagnostics;

namespace GpuDynamics.Benchmarks;

/// <summary>What a whole process took and printed.</summary>
internal sealed record Timing(double Seconds, double Megabytes, string Output, string Messages);

/// <summary>A program with its arguments and the variables to set for it.</summary>
internal sealed record Invocation(string Program, IReadOnlyList<string> Arguments, IReadOnlyDictionary<string, string>? Variables = null)
{
    /// <summary>Adds arguments, which are split at their spaces.</summary>
    public Invocation With(string line) => this with { Arguments = [.. Arguments, .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)] };

    public Invocation Setting(string variable, string value) => this with { Variables = new Dictionary<string, string> { [variable] = value } };

    public Timing Run(string folder)
    {
        var info = new ProcessStartInfo(Program, Arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string variable, string value) in Variables ?? new Dictionary<string, string>())
        {
            info.Environment[variable] = value;
        }

        var clock = Stopwatch.StartNew();
        using Process process = Start(info);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();

        // The system keeps the peak, but only while the process lives.
        long peak = 0;
        while (!process.WaitForExit(25))
        {
            peak = Math.Max(peak, PeakOf(process));
        }

        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Timing(seconds, peak / 1e6, output.Result, error.Result)
            : throw new InvalidOperationException($"{Program} {string.Join(' ', Arguments)} failed:\n{output.Result}{error.Result}");
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    private Process Start(ProcessStartInfo info)
    {
        try
        {
            return Process.Start(info)!;
        }
        catch (Win32Exception missing)
        {
            throw new InvalidOperationException($"The benchmarks need {Program}, which did not start: {missing.Message}", missing);
        }
    }
}
