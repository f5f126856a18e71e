namespace GpuDynamics.Models;

/// <summary>The model files that are embedded in the library.</summary>
internal static class ModelCatalog
{
    public const string Extension = ".model";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(ModelCatalog).Assembly.GetManifestResourceNames()
            .Where(resource => resource.EndsWith(Extension, StringComparison.Ordinal))
            .Select(resource => resource[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The text of a model, or null if the catalog has none of that name.</summary>
    public static string? TextOf(string name)
    {
        if (!Names.Contains(name))
        {
            return null;
        }

        using var reader = new StreamReader(typeof(ModelCatalog).Assembly.GetManifestResourceStream(name + Extension)!);
        return reader.ReadToEnd();
    }
}
