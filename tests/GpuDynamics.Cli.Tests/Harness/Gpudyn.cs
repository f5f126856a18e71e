using System.Diagnostics;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests;

/// <summary>Runs the program, within the test's process unless a real one is the point.</summary>
internal static class Gpudyn
{
    /// <summary>The built program, to be started with <c>dotnet</c>.</summary>
    public static string Assembly { get; } = typeof(App).Assembly.Location;

    /// <summary>Runs a command line that is split at its spaces, followed by arguments that are taken whole, such as paths.</summary>
    public static Outcome Run(string line, params string[] more) => Run([.. Split(line), .. more], CancellationToken.None);

    public static Outcome Run(IReadOnlyList<string> args, CancellationToken cancellationToken)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int exitCode = App.Run(args, new Terminal(output, error), cancellationToken);
        return new Outcome(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>How to start a real process in a folder, with its output redirected.</summary>
    public static ProcessStartInfo StartInfo(string folder, string line, params string[] more) =>
        new(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [Assembly, .. Split(line), .. more])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    /// <summary>Runs a real process to its end, calling <paramref name="meanwhile"/> once it has started.</summary>
    public static Outcome Spawn(ProcessStartInfo info, Action<Process>? meanwhile = null)
    {
        using Process process = Process.Start(info)!;
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            meanwhile?.Invoke(process);
            Assert.True(process.WaitForExit(TimeSpan.FromMinutes(3)), "The program did not end.");
            return new Outcome(process.ExitCode, output.Result, error.Result);
        }
        finally
        {
            process.Kill();
        }
    }

    private static string[] Split(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>What a run left on standard output and standard error.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output of a successful run, which must be one JSON object.</summary>
    public JsonObject Json => JsonNode.Parse(Succeeded().Output)!.AsObject();

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts bad input: exit code 2, no result, no stack trace, and a message with each of the phrases.</summary>
    public void Refused(params string[] phrases)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.Empty(Output);
        Assert.DoesNotContain("Exception", Error, StringComparison.Ordinal);
        Assert.All(phrases, phrase => Assert.Contains(phrase, Error, StringComparison.Ordinal));
    }
}
