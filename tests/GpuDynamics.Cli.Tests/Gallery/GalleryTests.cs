using System.Reflection;
using System.Text.Json.Nodes;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>Runs every study of <c>examples/</c> at a small size, and holds it to its <see cref="ClaimAttribute"/>.</summary>
public sealed class GalleryTests
{
    private static readonly string Folder = Path.Join(AppContext.BaseDirectory, "examples");

    private static readonly Dictionary<string, (ClaimAttribute Claim, MethodInfo Method)> Claims = typeof(GalleryTests).Assembly.GetTypes()
        .Where(type => type.Namespace == typeof(GalleryTests).Namespace)
        .SelectMany(type => type.GetMethods())
        .SelectMany(method => method.GetCustomAttributes<ClaimAttribute>().Select(claim => (claim, method)))
        .ToDictionary(pair => pair.claim.Study);

    public static TheoryData<string> Studies => [.. Names];

    private static IEnumerable<string> Names => Directory.GetFiles(Folder, "*.toml").Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal);

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_study_shows_what_it_is_meant_to(string study)
    {
        Assert.True(Claims.TryGetValue(study, out (ClaimAttribute Claim, MethodInfo Method) found), $"Nothing is asserted of {study}. Give it a method with [Claim(\"{study}\")].");
        using var scratch = new Scratch();
        JsonObject json = Gpudyn.Run($"run --size {found.Claim.Size} --device cpu --json --format csv --format png --dpi 30 -o", scratch.Folder, PathOf(study)).Json;
        Result[] panels = [.. json["studies"]![0]!["panels"]!.AsArray().Select((panel, i) => new Result(panel!, () => scratch.Csv($"{study}-{i + 1}.csv")))];
        found.Method.CreateDelegate<Action<Result[]>>()(panels);
    }

    [Fact]
    public void Every_claim_has_its_study() => Assert.Equal(Names, Claims.Keys.Order(StringComparer.Ordinal));

    [Fact]
    public void Every_study_says_whose_its_settings_are_and_is_in_the_gallery()
    {
        string gallery = File.ReadAllText(Path.Join(AppContext.BaseDirectory, "gallery.md"));
        Assert.All(Names, study =>
        {
            Assert.Matches("(?ms)^# Paper: .*^# Ours: ", File.ReadAllText(PathOf(study)));
            Assert.Contains($"(../examples/{study}.toml)", gallery, StringComparison.Ordinal);
            Assert.Contains($"(images/{study}.png)", gallery, StringComparison.Ordinal);
        });
    }

    private static string PathOf(string study) => Path.Join(Folder, $"{study}.toml");
}
