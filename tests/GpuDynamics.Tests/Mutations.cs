using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GpuDynamics.Tests;

/// <summary>Small random changes to sound input, for fuzzing a reader.</summary>
internal static partial class Mutations
{
    private static readonly string[] JsonValues =
    [
        "null", "true", "false", "0", "1", "2", "-1", "7", "63", "64", "255", "300", "0.5", "1e308", "-1e308", "1e999", "2147483648", "1e19", "\"\"", "\"x\"", "\"a\"",
        "\"NaN\"", "\"mode\"", "\"modes\"", "\"basins\"", "\"coexistence\"", "\"lyapunov\"", "\"single\"", "\"<f8\"", "\"|u1\"", "\"../x\"", "\"\\u001b[2J\\u0000\"",
        "[]", "[null]", "[[]]", "[1,2]", "{}", "{\"a\":null}",
    ];

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>Flips, overwrites, cuts out, repeats or appends bytes, or cuts the end off.</summary>
    public static byte[] Damage(this Random random, byte[] bytes)
    {
        int start = random.Next(bytes.Length), end = Math.Min(bytes.Length, start + 1 + random.Next(1 << random.Next(8)));
        byte[] noise = new byte[end - start];
        random.NextBytes(noise);
        return random.Next(7) switch
        {
            0 when bytes.Length > 0 => [.. bytes[..start], (byte)(bytes[start] ^ (1 << random.Next(8))), .. bytes[(start + 1)..]],
            1 => [.. bytes[..start], .. noise, .. bytes[end..]],
            2 => [.. bytes[..start], .. Enumerable.Repeat(random.Pick<byte>([0, 1, 0x7F, 0xFF]), end - start), .. bytes[end..]],
            3 => [.. bytes[..start], .. bytes[end..]],
            4 => [.. bytes[..end], .. bytes[start..]],
            5 => [.. bytes, .. noise],
            _ => bytes[..start],
        };
    }

    /// <summary>Drops, repeats or replaces words and signs of a text, taking new ones from it or from <paramref name="pieces"/>.</summary>
    public static string Reword(this Random random, string text, IReadOnlyList<string> pieces)
    {
        List<string> words = [.. Word().Matches(text).Select(match => match.Value), " "];
        for (int changes = 1 + random.Next(1 << random.Next(3)); changes > 0; changes--)
        {
            int at = random.Next(words.Count);
            string other = random.Pick(random.Next(3) == 0 ? words : pieces);
            words[at] = random.Next(12) switch
            {
                0 => string.Concat(Enumerable.Repeat(string.Concat(words.Skip(at).Take(1 + random.Next(4))), 1 << random.Next(12))),
                1 or 2 => "",
                < 7 => other + words[at],
                _ => other,
            };
        }

        return string.Concat(words);
    }

    /// <summary>Drops, repeats or replaces one value, at any depth.</summary>
    public static void Alter(this Random random, JsonNode json)
    {
        JsonNode? value = JsonNode.Parse(random.Pick(JsonValues));
        switch (json)
        {
            case JsonObject { Count: > 0 } members:
                (string name, JsonNode? member) = members.GetAt(random.Next(members.Count));
                Change(member, () => members.Remove(name), fresh => members[name] = fresh);
                break;
            case JsonArray { Count: > 0 } items when random.Next(8) == 0:
                items.Add(items[random.Next(items.Count)]?.DeepClone());
                break;
            case JsonArray { Count: > 0 } items:
                int index = random.Next(items.Count);
                Change(items[index], () => items.RemoveAt(index), fresh => items[index] = fresh);
                break;
        }

        void Change(JsonNode? old, Action drop, Action<JsonNode?> replace)
        {
            if (old is JsonObject or JsonArray && random.Next(6) > 0)
            {
                random.Alter(old);
            }
            else if (random.Next(6) == 0)
            {
                drop();
            }
            else
            {
                // Most values of another kind are refused at once, so the kind is often kept.
                replace(old is null || random.Next(3) == 0 ? value
                    : random.Pick([.. JsonValues.Select(text => JsonNode.Parse(text)).Where(other => other?.GetValueKind() == old.GetValueKind() || other is null)]));
            }
        }
    }

    [GeneratedRegex(@"[\w.]+|.", RegexOptions.Singleline)]
    private static partial Regex Word();
}
