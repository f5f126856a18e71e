using System.Text.Json.Nodes;
using GpuDynamics.Storage;
using GpuDynamics.Storage.Zarr;
using GpuDynamics.Tests;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>Stores of every analysis, complete and unfinished, are changed at random and then rendered and resumed.</summary>
public sealed class StoreFuzzTests(StoreFuzzTests.Originals originals) : IClassFixture<StoreFuzzTests.Originals>, IDisposable
{
    private readonly Scratch scratch = new();

    private string Store => scratch["a.zarr"];

    [Fact]
    public void Damage_to_any_file_never_shows_as_a_result_and_is_mended() => Trials(60, (random, original) =>
    {
        string[] files = Files(random.Next(3) == 0 ? file => !IsChunk(file) && !file.EndsWith(".gpudyn", StringComparison.Ordinal) : IsChunk);
        string file = random.Pick(files);
        byte[] damaged = random.Damage(File.ReadAllBytes(file));
        File.WriteAllBytes(file, damaged);

        // Metadata that still are JSON pass for a user's edit.
        if (!IsChunk(file) && MetadataJson.Parse(damaged) is not null)
        {
            return;
        }

        Gpudyn.Run("render", Store, "-o", scratch["a.csv"]).Succeeded();
        Assert.All(File.ReadLines(scratch["a.csv"]).Zip(File.ReadLines(original.Csv)), line => Assert.True(
            line.First == line.Second || line.First.Split(',').Zip(line.Second.Split(',')).All(field => field.First is "" or "missing" || field.First == field.Second), $"{line}"));
        Gpudyn.Run(original.Line, "-o", Store, "-o", scratch["a.csv"]).Succeeded();
        Assert.Equal(File.ReadAllText(original.Csv), File.ReadAllText(scratch["a.csv"]));
    });

    [Fact]
    public void Any_values_in_the_metadata_are_used_or_refused() => Trials(150, (random, original) =>
    {
        if (random.Next(4) == 0)
        {
            FolderContent.Copy(random.Pick(Directory.GetDirectories(Path.GetDirectoryName(FormatTests.Fixture)!).Order(StringComparer.Ordinal).ToArray()), Fresh());
        }

        string record = File.Exists(scratch["a.zarr/.gpudyn"]) ? scratch["a.zarr/.gpudyn"] : scratch["a.zarr/.zattrs"];
        string file = random.Next(5) == 0 ? random.Pick(Files(file => Path.GetFileName(file).StartsWith('.'))) : record;
        JsonNode json = JsonNode.Parse(File.ReadAllText(file))!;
        for (int changes = 1 + random.Next(2); changes > 0; changes--)
        {
            random.Alter(json[random.Pick(["findings", "findings", "columns", "", "", ""])] ?? json);
        }

        File.WriteAllText(file, json.ToJsonString());
        AssertUsedOrRefused(random, original);
    });

    [Fact]
    public void Any_bytes_in_a_chunk_with_the_right_mark_and_checksum_are_used_or_refused() => Trials(100, (random, original) =>
    {
        bool inNotes = Directory.Exists(scratch["a.zarr/.notes"]) && random.Next(2) == 0;
        string file = random.Pick(Files(file => Path.GetFileName(file) is "0.0" or "0.1" && file.Contains(".notes", StringComparison.Ordinal) == inNotes));
        var codec = new ChunkCodec(ZarrStore.Open(Store).Run.Id);
        byte[] content = codec.Decode(File.ReadAllBytes(file))!, changed = [.. random.Damage(content), .. content];
        File.WriteAllBytes(file, codec.Encode(changed[..content.Length]));
        AssertUsedOrRefused(random, original);
    });

    [Fact]
    public void Chunks_that_have_changed_places_are_noticed()
    {
        Gpudyn.Run(StoreTests.Modes, "-o", Store).Succeeded();
        File.Copy(scratch["a.zarr/period/0.0"], scratch["a.zarr/period/0.1"], overwrite: true);
        Gpudyn.Run("render", Store, "-o", scratch["a.csv"]).Refused("the values of 'period' are no longer those that were computed");
    }

    public void Dispose() => scratch.Dispose();

    private static bool IsChunk(string file) => StoreFiles.IsChunk(Path.GetFileName(file));

    private string[] Files(Func<string, bool> wanted) => [.. Directory.GetFiles(Store, "*", SearchOption.AllDirectories).Where(wanted).Order(StringComparer.Ordinal)];

    private string Fresh()
    {
        Directory.CreateDirectory(Store).Delete(recursive: true);
        return Store;
    }

    private void Trials(int usual, Action<Random, Original> trial) => Seeds.Try(usual, random =>
    {
        Original original = random.Pick(originals.All);
        FolderContent.Copy(original.Store, Fresh());
        trial(random, original);
    });

    private void AssertUsedOrRefused(Random random, Original original)
    {
        Outcome[] outcomes =
        [
            Gpudyn.Run($"render {random.Pick(["", "--json", "--audit 2"])}", Store, "-o", scratch["a.csv"], "-o", scratch["a.svg"]),
            Gpudyn.Run(original.Line, random.Pick(["--json", "--overwrite"]), "-o", Store, "-o", scratch["a.csv"]),
        ];
        Assert.All(outcomes, outcome => Assert.True(outcome.ExitCode is 0 or 2 && !outcome.Error.Contains("Exception", StringComparison.Ordinal), outcome.Error));
    }

    /// <summary>A store, the command that makes it, and the CSV of the whole plane.</summary>
    public sealed record Original(string Line, string Store, string Csv);

    public sealed class Originals : IDisposable
    {
        private static readonly string[] Lines =
        [
            "modes fox-rodent-harvest -x w=0:4 -y r1=0:30 --set h1=0.1",
            "basins ricker-periodic -x x=0:9 -y rho=0:4 --set alpha=12",
            "basins henon -x x=-3:3 -y y=-1:1",
            "coexistence ricker-periodic -x alpha=0:17 -y rho=0:6.2 --starts x=0:4 --samples 3",
            "lyapunov henon -x a -y b --spectrum",
        ];

        private readonly Scratch scratch = new();

        public Originals() => All = [.. Lines.SelectMany(Make)];

        public IReadOnlyList<Original> All { get; }

        public void Dispose() => scratch.Dispose();

        private Original[] Make(string analysis, int index)
        {
            (string line, string csv) = ($"{analysis} --size 128x2 --steps 300", scratch[$"{index}.csv"]);
            Original whole = new(line, scratch[$"{index}.zarr"], csv), half = new(line, scratch[$"{index}-half.zarr"], csv);
            Gpudyn.Run(line, "-o", whole.Store, "-o", csv).Succeeded();
            Gpudyn.Run(line, "-o", half.Store, "--shard", "0/2").Succeeded();
            return [whole, half];
        }
    }
}
