using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>Real processes that are killed, and real file systems that are full or read-only.</summary>
public sealed class CrashTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_run_that_is_killed_again_and_again_ends_as_an_uninterrupted_one()
    {
        const string line = "modes henon -x a=0:1.5 -y b=-0.4:0.4 --size 768 --steps 400 --threads 1 --json -o";
        const int tiles = 144;
        Gpudyn.Run(line, scratch["whole.zarr"]).Succeeded();
        scratch.Write("a.csv", "older");

        // While the store is laid out, between the columns of a tile, and in mid-run.
        foreach (Func<bool> isTime in (Func<bool>[])[() => Directory.Exists(scratch["a.zarr"]), () => Chunks("lyapunov") > 0, () => Chunks("mode") > 30])
        {
            Outcome killed = Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, line, "a.zarr", "-o", "a.csv"), process =>
            {
                while (!isTime() && !process.WaitForExit(1))
                {
                }

                process.Kill();
            });
            Assert.NotEqual(0, killed.ExitCode);
        }

        int kept = Chunks("mode");
        Assert.Equal("older", File.ReadAllText(scratch["a.csv"]));
        Assert.Equal(tiles - kept, StoreTests.Computed(Gpudyn.Run(line, scratch["a.zarr"]).Json));
        Assert.Equal(FolderContent.Of(scratch["whole.zarr"]), FolderContent.Of(scratch["a.zarr"]));
    }

    [SkippableFact]
    public void A_run_that_fills_the_disk_says_so_and_resumes_when_there_is_room()
    {
        const string line = "modes henon -x a=0:1.5 -y b=-0.4:0.4 --size 256 --steps 200 --json -o";
        Outcome full = OnSmallDisk("size=160k", $"{line} disk/a.zarr");
        Assert.Equal(1, full.ExitCode);
        Assert.All(["No space left on device", "The same command resumes it"], phrase => Assert.Contains(phrase, full.Error, StringComparison.Ordinal));

        Gpudyn.Run(line, scratch["whole.zarr"]).Succeeded();
        Assert.InRange(StoreTests.Computed(Gpudyn.Run(line, scratch["copy/a.zarr"]).Json), 1, 15);
        Assert.Equal(FolderContent.Of(scratch["whole.zarr"]), FolderContent.Of(scratch["copy/a.zarr"]));
    }

    [SkippableTheory]
    [InlineData("size=64k", "head -c 65536 /dev/zero > disk/filler")]
    [InlineData("nr_inodes=1", "true")]
    [InlineData("nr_inodes=3", "true")]
    [InlineData("nr_inodes=8", "true")]
    public void A_disk_that_is_full_from_the_start_is_no_bad_input(string options, string prepare)
    {
        Outcome full = OnSmallDisk(options, $"{StoreTests.Modes} -o disk/a.zarr", prepare);
        Assert.Equal(1, full.ExitCode);
        Assert.Contains("No space left on device", full.Error, StringComparison.Ordinal);
        Assert.Equal(6, StoreTests.Computed(Gpudyn.Run(StoreTests.Modes, "-o", scratch["copy/a.zarr"]).Json));
    }

    /// <remarks>.NET calls flock for <see cref="FileShare.None"/>, so any lock that the program asked for would be denied.</remarks>
    [SkippableFact]
    public void The_program_takes_no_file_locks()
    {
        Skip.If(OperatingSystem.IsWindows(), "Sharing is no advice there.");
        Gpudyn.Run(StoreTests.Modes, "-o", scratch["a.zarr"], "--shard", "0/2").Succeeded();
        FileStream[] held = [.. Directory.GetFiles(scratch["a.zarr"], "*", SearchOption.AllDirectories).Select(file => File.Open(file, FileMode.Open, FileAccess.Read, FileShare.None))];
        Assert.Throws<IOException>(() => File.ReadAllBytes(held[0].Name));

        Outcome resumed = Gpudyn.Spawn(Gpudyn.StartInfo(scratch.Folder, StoreTests.Modes, "-o", "a.zarr"));
        Array.ForEach(held, file => file.Dispose());
        Assert.Equal(3, StoreTests.Computed(resumed.Json));
    }

    [SkippableFact]
    public void A_csv_that_fills_the_disk_leaves_the_older_one()
    {
        Outcome full = OnSmallDisk("size=64k", $"{StoreTests.Modes} -o disk/a.csv", prepare: "printf older > disk/a.csv");

        string warnings = Gpudyn.Run(StoreTests.Modes, "-o", scratch["a.csv"]).Succeeded().Error;
        Assert.Equal((1, $"{warnings}error: Cannot write 'disk/a.csv': No space left on device.\n"), (full.ExitCode, full.Error));
        Assert.Equal("older", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch["copy"]))));
    }

    [SkippableTheory]
    [InlineData("a.csv")]
    [InlineData("a.zarr")]
    public void A_read_only_folder_is_refused_before_a_plane_that_would_take_days(string name) =>
        OnSmallDisk("ro", $"modes henon -x a -y b --size 20000 --steps 1000000 -o disk/{name}").Refused($"Cannot write 'disk/{name}': Read-only file system.");

    public void Dispose() => scratch.Dispose();

    private int Chunks(string column) =>
        Directory.Exists(scratch[$"a.zarr/{column}"]) ? Directory.GetFiles(scratch[$"a.zarr/{column}"]).Count(file => !Path.GetFileName(file).StartsWith('.')) : 0;

    /// <summary>Runs the program with a tmpfs at "disk" that only it sees, and keeps what that held in "copy".</summary>
    private Outcome OnSmallDisk(string options, string line, string prepare = "true")
    {
        Directory.CreateDirectory(scratch["disk"]);
        Tools.Require("a mount namespace", "unshare", "-rm", "mount", "-t", "tmpfs", "tmpfs", scratch["disk"]);
        string script = $"mount -t tmpfs -o {options} tmpfs disk && {prepare} && \"$@\"; code=$?; cp -r disk copy; exit $code";
        return Tools.Run(scratch.Folder, ["unshare", "-rm", "sh", "-c", script, "sh", .. Tools.Program, .. line.Split(' ')]);
    }
}
