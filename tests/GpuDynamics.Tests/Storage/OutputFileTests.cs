using GpuDynamics.Storage;

namespace GpuDynamics.Tests.Storage;

public sealed class OutputFileTests : TemporaryFolder
{
    [Fact]
    public void A_file_does_not_appear_before_it_is_whole()
    {
        OutputFile.Write(PathOf("map.csv"), stream =>
        {
            stream.Write("x,y"u8);
            Assert.False(File.Exists(PathOf("map.csv")));
        });

        Assert.Equal("x,y", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Fact]
    public void A_failure_in_one_file_leaves_all_older_ones_untouched()
    {
        File.WriteAllText(PathOf("map.csv"), "older");
        File.WriteAllText(PathOf("map.png"), "older too");
        string[] before = FolderContent.Of(Folder);

        var error = Assert.Throws<IOException>(() => OutputFile.WriteAll(
        [
            (PathOf("map.csv"), stream => stream.Write("newer"u8)),
            (PathOf("map.png"), _ => throw new IOException("No space left on device : 'hidden'")),
        ]));

        Assert.Equal($"Cannot write '{PathOf("map.png")}': No space left on device.", error.Message);
        Assert.Equal(before, FolderContent.Of(Folder));
    }

    [Fact]
    public void A_cancelled_write_leaves_nothing()
    {
        Assert.Throws<OperationCanceledException>(() => OutputFile.Write(PathOf("map.csv"), _ => throw new OperationCanceledException()));
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
    }

    [SkippableFact]
    public void A_replaced_file_keeps_its_link_and_its_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SkipException("Windows has no Unix permissions.");
        }

        File.WriteAllText(PathOf("real.csv"), "older");
        File.SetUnixFileMode(PathOf("real.csv"), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(PathOf("link.csv"), "real.csv");
        OutputFile.Write(PathOf("link.csv"), stream => stream.Write("newer"u8));

        Assert.Equal("newer", File.ReadAllText(PathOf("real.csv")));
        Assert.Equal("real.csv", new FileInfo(PathOf("link.csv")).LinkTarget);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(PathOf("real.csv")));
    }

    [Theory]
    [InlineData("absent/map.csv", "does not exist")]
    [InlineData("folder.csv", "it is a folder")]
    [InlineData("file/map.csv", "does not exist")]
    [InlineData("nul\0.csv", "not a file name")]
    public void A_path_that_cannot_be_written_is_refused_with_the_cause(string name, string cause)
    {
        Directory.CreateDirectory(PathOf("folder.csv"));
        File.WriteAllText(PathOf("file"), "");
        Assert.Contains(cause, Assert.Throws<InputException>(() => OutputFile.CheckWritable(PathOf(name))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_that_is_too_long_is_refused() => Assert.Throws<InputException>(() => OutputFile.CheckWritable(PathOf(new string('m', 300) + ".csv")));
}
