using System.Security.Cryptography;

namespace GpuDynamics.Tests.Storage;

internal static class FolderContent
{
    /// <summary>The name and the hash of every file below a folder, hidden ones too.</summary>
    public static string[] Of(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Select(file => $"{Path.GetRelativePath(folder, file)} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)), 0, 8)}")
            .Order(StringComparer.Ordinal),
    ];

    public static void Copy(string folder, string copy)
    {
        Directory.CreateDirectory(copy);
        Array.ForEach(Directory.GetFiles(folder), file => File.Copy(file, Path.Join(copy, Path.GetFileName(file))));
        Array.ForEach(Directory.GetDirectories(folder), inner => Copy(inner, Path.Join(copy, Path.GetFileName(inner))));
    }
}
