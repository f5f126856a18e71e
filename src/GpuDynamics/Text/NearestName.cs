using System.Text;

namespace GpuDynamics.Text;

/// <summary>Finds the name that a user probably meant.</summary>
internal static class NearestName
{
    // Cyrillic and Greek letters, and below each the Latin one that it cannot be told from.
    private const string LookAlikes = "аеорсухкіјѕАВЕКМНОРСТХУοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ";
    private const string LatinTwins = "aeopcyxkijsABEKMHOPCTXYoABEZHIKMNOPTYX";

    private static readonly string[] GreekLetters =
    [
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu",
        "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    ];

    /// <summary>The closest candidate, the first among equals, or null if none is close.</summary>
    public static string? Find(string name, IEnumerable<string> candidates)
    {
        string wanted = Skeleton(name);
        string? nearest = null;
        int least = Math.Clamp((wanted.Length + 2) / 3, 1, 4) + 1;
        foreach (string candidate in candidates)
        {
            string offered = Skeleton(candidate);
            if (Math.Abs(offered.Length - wanted.Length) >= least)
            {
                continue;
            }

            int distance = EditDistance(wanted, offered);
            if (distance < least && distance < Math.Max(wanted.Length, offered.Length))
            {
                (nearest, least) = (candidate, distance);
            }
        }

        return nearest;
    }

    /// <summary>A sentence to append to a message, such as " Did you mean 'beta1'?", or nothing.</summary>
    public static string Suggestion(string name, IEnumerable<string> candidates) => Find(name, candidates) switch
    {
        null => "",
        string twin when twin != name && InLatin(twin) == InLatin(name) =>
            $" Did you mean {Printable.Quoted(twin)}? They look alike, but one has a Cyrillic or Greek letter where the other has a Latin one.",
        string nearest => $" Did you mean {Printable.Quoted(nearest)}?",
    };

    /// <summary>Whether two names differ in nothing but case, script, underscores and one swap of neighbouring letters.</summary>
    public static bool IsSlip(string name, string other)
    {
        (string a, string b) = (Skeleton(name), Skeleton(other));
        return a.Order().SequenceEqual(b.Order()) && EditDistance(a, b) <= 1;
    }

    private static string InLatin(string name) =>
        string.Concat(name.Select(letter => LookAlikes.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int at ? LatinTwins[at] : letter));

    // What is left of a name without its case, its script and its underscores: β₁, Beta_1 and beta1 are all beta1.
    private static string Skeleton(string name)
    {
        var skeleton = new StringBuilder();
        foreach (char letter in InLatin(name).Select(char.ToLowerInvariant))
        {
            skeleton.Append(letter switch
            {
                '_' => "",
                >= 'α' and <= 'ω' => GreekLetters[letter - 'α'],
                >= '₀' and <= '₉' => ((char)(letter - '₀' + '0')).ToString(),
                _ => letter.ToString(),
            });
        }

        return skeleton.ToString();
    }

    // Insertions, deletions, replacements and swaps of neighbours (the optimal string alignment distance).
    private static int EditDistance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
