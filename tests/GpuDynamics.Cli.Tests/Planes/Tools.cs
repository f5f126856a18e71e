using System.ComponentModel;
using System.Diagnostics;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>Runs other programs. One that is missing fails the test where the variable CI is set, and skips it elsewhere.</summary>
internal static class Tools
{
    /// <summary>The words that start the built program.</summary>
    public static string[] Program => [Gpudyn.StartInfo("", "").FileName, Gpudyn.Assembly];

    public static Outcome Run(string folder, params string[] words) =>
        Gpudyn.Spawn(new ProcessStartInfo(words[0], words[1..]) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true });

    /// <summary>Runs a Python script that needs xarray, and returns what it prints.</summary>
    public static string Xarray(string folder, string script, params string[] arguments)
    {
        const string python = "/usr/bin/python3";
        Require("Debian's python3-xarray and python3-zarr", python, "-c", "from importlib.util import find_spec; assert find_spec('xarray') and find_spec('zarr')");
        return Run(folder, [python, "-X", "utf8", "-W", "error::RuntimeWarning", "-c", script, .. arguments]).Succeeded().Output;
    }

    /// <param name="what">What the test needs, for the message.</param>
    /// <param name="probe">A command that succeeds if it is there.</param>
    public static void Require(string what, params string[] probe)
    {
        string? trouble;
        try
        {
            trouble = Run(Path.GetTempPath(), probe) is { ExitCode: not 0 } outcome ? outcome.Error : null;
        }
        catch (Win32Exception error)
        {
            trouble = error.Message;
        }

        string reason = $"This test needs {what}: {trouble}";
        Skip.If(trouble is not null && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), reason);
        Assert.True(trouble is null, reason);
    }
}
