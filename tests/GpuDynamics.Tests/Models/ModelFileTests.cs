using System.Text;

namespace GpuDynamics.Tests.Models;

public sealed class ModelFileTests : IDisposable
{
    private const string Clean = "# Полёвка\nstate x = 0.1\nparam ρ = 2\nx′ = ρ·x·(1 − x)\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("utf-8", "", "\r\n")]
    [InlineData("utf-8", "\uFEFF", "\r")]
    [InlineData("utf-8", "", "\u2028")]
    [InlineData("utf-16", "\uFEFF", "\r\n")]
    [InlineData("utf-16", "", "\n")]
    [InlineData("utf-16BE", "\uFEFF", "\n")]
    [InlineData("utf-16BE", "", "\n")]
    [InlineData("utf-32", "\uFEFF", "\n")]
    public void A_file_reads_the_same_however_it_was_saved(string encoding, string mark, string lineEnd)
    {
        Model model = Load(Encoding.GetEncoding(encoding).GetBytes(mark + Clean.ReplaceLineEndings(lineEnd)));
        Assert.Equal(("vole", Clean, "Полёвка"), (model.Name, model.Text, model.Description));
    }

    [Fact]
    public void A_legacy_code_page_is_harmless_in_comments_and_named_elsewhere()
    {
        // In this code page "В…" is the UTF-8 of a line separator.
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        Assert.Equal(["x"], Load(cyrillic.GetBytes("# Модель В… полёвки\r\nstate x = 1 # я\r\nx' = x")).States);
        Assert.Contains("UTF-8", Assert.Throws<ModelException>(() => Load(cyrillic.GetBytes("state я = 1"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_no_model_file_is_refused()
    {
        AssertRefused("does not exist", () => Model.Load(Path.Combine(folder.FullName, "missing")));
        AssertRefused("is a folder", () => Model.Load(folder.FullName));
        AssertRefused("not plain text", () => Load([0x50, 0x4B, 3, 4, 0, 0]));
        AssertRefused("1 MiB", () => Load(new byte[(1 << 20) + 1]));
        AssertRefused("vole.model:1:1: The model declares no state", () => Load([]));

        static void AssertRefused(string cause, Func<Model> load) =>
            Assert.Contains(cause, Assert.ThrowsAny<InputException>(load).Message, StringComparison.Ordinal);
    }

    private Model Load(byte[] bytes)
    {
        string path = Path.Combine(folder.FullName, "vole.model");
        File.WriteAllBytes(path, bytes);
        return Model.Load(path);
    }
}
