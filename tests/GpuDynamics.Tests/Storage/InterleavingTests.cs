using System.Text.Json.Nodes;
using GpuDynamics.Planes;
using GpuDynamics.Storage.Zarr;
using GpuDynamics.Tests.Planes;

namespace GpuDynamics.Tests.Storage;

/// <summary>
/// Several processes on one store. Between any two file operations, each of the three files in which a reader may find
/// <c>complete: true</c> must go with the very bytes that its run writes when it is alone.
/// </summary>
public sealed class InterleavingTests : TemporaryFolder
{
    private const int Immortal = int.MaxValue;

    private static readonly Pattern Pattern = new(ranks: true);
    private static readonly PlaneHeader First = Pattern.HeaderOf(Pattern.PlaneOf(130, 2));

    /// <summary>The second has the files of the first, and the third has another axis and fewer tiles.</summary>
    private static readonly PlaneHeader[] Runs =
        [First, First with { Settings = new OrbitSettings { Steps = 9 } }, First with { Plane = new Plane(new Axis("c", 0, 1, 70), First.Plane.Y) }];

    private readonly Dictionary<string, (string Key, byte[] Content)[]> arraysOfRun = [];
    private readonly Dictionary<string, (byte[] Content, string? CompleteRun)> parsed = [];

    public InterleavingTests()
    {
        foreach (int run in Enumerable.Range(0, Runs.Length))
        {
            Compute(new StoreFiles(Alone(run)), run);
            arraysOfRun[$"{RunRecord.Begin(Runs[run]).Id:x16}"] =
                [.. Directory.GetDirectories(Alone(run)).SelectMany(Directory.GetFiles).Select(file => (Path.GetRelativePath(Alone(run), file), File.ReadAllBytes(file)))];
        }
    }

    private string Store => PathOf("shared.zarr");

    [Fact]
    public void Of_two_runs_that_start_together_one_is_refused_before_it_computes() => Trials(random =>
    {
        int[] computed = new int[2];
        Exception?[] errors = Interleave(random, [.. Enumerable.Range(0, 2).Select(run =>
            ((Action<StoreFiles>)(files => Compute(files, run, onTile: () => computed[run]++)), Immortal))]);

        int refused = Array.IndexOf(errors, Assert.Single(errors, error => error is not null));
        Assert.Contains("other settings", Assert.IsType<InputException>(errors[refused]).Message, StringComparison.Ordinal);
        Assert.Equal(0, computed[refused]);
        Assert.Equal(FolderContent.Of(Alone(1 - refused)), FolderContent.Of(Store));
    });

    [Fact]
    public void Shards_that_all_overwrite_complete_their_store() => Trials(random =>
    {
        LeaveEarlierRun(random, random.Next(1, 3));
        int count = random.Next(2, 4);
        Exception?[] errors = Interleave(random, [.. Enumerable.Range(0, count).Select(index =>
            ((Action<StoreFiles>)(files => Compute(files, 0, new StoreOptions { Shard = new Shard(index, count), Overwrite = true })), Immortal))]);

        Assert.All(errors, Assert.Null);
        Assert.Equal(FolderContent.Of(Alone(0)), FolderContent.Of(Store));
    });

    [Fact]
    public void Shards_that_meet_tiles_of_another_version_keep_them_apart() => Trials(random =>
    {
        RunRecord earlier = RunRecord.Begin(First) with { Version = "0.1.9", Id = 7 };
        ZarrStore store = new StoreClaim(new StoreFiles(Store), earlier, overwrite: false, Assert.Fail).Take(default).Store;
        Pattern.Fill(store, store.Tiling.Tiles.Skip(1));
        string[] before = FolderContent.Of(Store);
        Exception?[] errors = Interleave(random, [.. Enumerable.Range(0, 3).Select(index =>
            ((Action<StoreFiles>)(files => Compute(files, 0, new StoreOptions { Shard = new Shard(index, 3) })), Immortal))]);

        Assert.All(errors, Assert.Null);
        string aside = Path.Join(Store, Replacement.AsideOf(earlier));
        Assert.Equal(before, FolderContent.Of(aside));
        Directory.Delete(aside, recursive: true);
        Assert.Equal(FolderContent.Of(Alone(0)), FolderContent.Of(Store));
    });

    [Fact]
    public void No_mix_of_runs_shards_and_kills_spoils_a_store_or_blocks_the_next_run() => Trials(random =>
    {
        LeaveEarlierRun(random, random.Next(3));
        Exception?[] errors = Interleave(random, [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => AnyProcess())]);

        Assert.All(errors, error => Assert.True(
            error is null or KilledException || (error is InputException or IOException && error.Message.Contains("other settings", StringComparison.Ordinal)), $"{error}"));
        int last = random.Next(3);
        Compute(new StoreFiles(Store), last, new StoreOptions { Overwrite = true });
        Assert.Equal(FolderContent.Of(Alone(last)), FolderContent.Of(Store));

        (Action<StoreFiles>, int) AnyProcess()
        {
            int run = random.Next(3);
            var options = new StoreOptions { Shard = random.Next(3) == 0 ? new Shard(random.Next(2), 2) : null, Overwrite = random.Next(4) > 0 };
            return (files => Compute(files, run, options), random.Next(3) == 0 ? random.Next(600) : Immortal);
        }
    });

    private static void Compute(StoreFiles files, int run, StoreOptions? options = null, Action? onTile = null)
    {
        var process = new StoreRun(files, Runs[run], options ?? new StoreOptions(), notify: _ => { }, warn: _ => { });
        process.Check();
        process.Execute((store, tiles, _) => Pattern.Fill(store, tiles.Select(Counted)), Pattern.Finishing, default);

        Tile Counted(Tile tile)
        {
            onTile?.Invoke();
            return tile;
        }
    }

    private string Alone(int run) => PathOf($"{run}.zarr");

    private void Trials(Action<Random> trial) => Seeds.Try(20, random =>
    {
        Directory.CreateDirectory(Store).Delete(recursive: true);
        trial(random);
    });

    /// <summary>Leaves nothing, half of a run or all of it.</summary>
    private void LeaveEarlierRun(Random random, int run)
    {
        if (random.Next(3) is > 0 and int shards)
        {
            Compute(new StoreFiles(Store), run, new StoreOptions { Shard = new Shard(0, shards) });
        }
    }

    private Exception?[] Interleave(Random random, (Action<StoreFiles>, int)[] works)
    {
        string? spoiled = null;
        Exception?[] errors = new Interleaving(Store, random, () => spoiled ??= FindForeignFile()).Run(works);
        Assert.Null(spoiled);
        return errors;
    }

    private string? FindForeignFile()
    {
        foreach (var claims in ((string[])[".gpudyn", ".zattrs", ".zmetadata"]).GroupBy(CompleteRunIn).Where(claims => claims.Key is not null))
        {
            if (Array.Find(arraysOfRun[claims.Key!], file => !Read(file.Key).SequenceEqual(file.Content)).Key is { } key)
            {
                return $"{claims.First()} says that the store is complete, but {key} is not its run's.";
            }
        }

        return null;
    }

    private string? CompleteRunIn(string key)
    {
        byte[] content = Read(key);
        if (!parsed.TryGetValue(key, out var known) || !known.Content.SequenceEqual(content))
        {
            JsonNode? json = content.Length == 0 ? null : JsonNode.Parse(content);
            json = json?["metadata"]?[".zattrs"] ?? json;
            parsed[key] = known = (content, (bool?)json?["complete"] == true ? (string?)json!["run"] : null);
        }

        return known.CompleteRun;
    }

    private byte[] Read(string key) => File.Exists(Path.Join(Store, key)) ? File.ReadAllBytes(Path.Join(Store, key)) : [];
}
