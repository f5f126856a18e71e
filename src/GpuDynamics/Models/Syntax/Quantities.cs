namespace GpuDynamics.Models.Syntax;

internal static class Quantities
{
    /// <summary>The items of a list, parted at the commas that no bracket encloses.</summary>
    public static string[] Split(string text)
    {
        var items = new List<string>();
        for (int start = 0, end = 0, depth = 0; end <= text.Length; end++)
        {
            if (end == text.Length || (text[end] == ',' && depth <= 0))
            {
                items.Add(text[start..end].Trim());
                start = end + 1;
                continue;
            }

            depth += text[end] switch { '(' or '[' => 1, ')' or ']' => -1, _ => 0 };
        }

        return [.. items];
    }
}
