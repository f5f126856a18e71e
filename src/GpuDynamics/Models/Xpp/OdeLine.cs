using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models.Xpp;

/// <summary>A statement of an XPPAUT file, with its continuations joined and its array index filled in.</summary>
/// <param name="Source">The file.</param>
/// <param name="Text">The statement, without its comment and with signs and spaces in ASCII.</param>
/// <param name="Origins">The offset in the file of each character, and of the end.</param>
/// <param name="Comment">What follows its '#', if anything.</param>
internal sealed partial record OdeLine(SourceText Source, string Text, int[] Origins, string? Comment)
{
    /// <summary>XPPAUT itself reads 1024 characters a line.</summary>
    private const int LongestLine = 10_000;

    /// <summary>Whether it is one of the copies that an array or a block stands for.</summary>
    public bool IsOfArray { get; private init; }

    /// <summary>The statements up to <c>done</c>.</summary>
    public static List<OdeLine> Split(SourceText source)
    {
        List<OdeLine> lines = [];
        long written = 0;
        using IEnumerator<OdeLine> joined = Joined(source).TakeWhile(line => !Done().IsMatch(line.Text)).GetEnumerator();
        while (joined.MoveNext())
        {
            OdeLine line = joined.Current;
            if (Range().Match(line.Text) is not { Success: true } range)
            {
                lines.Add(line);
                continue;
            }

            List<OdeLine> block = line.Text.StartsWith('%') ? BlockAfter(line, joined) : [line];
            (int first, int last) = (line.WholeOf(range.Groups[1]), line.WholeOf(range.Groups[2]));
            if (first > last || (written += (last - first + 1L) * block.Sum(one => one.Text.Length + 1)) > ModelLimits.ExpandedTerms)
            {
                throw line.Error(range.Index, first > last ? "The first index of this array is past its last." : OdeFormula.TooLong);
            }

            lines.AddRange(block.Count == 0 ? [] : Enumerable.Range(first, last - first + 1).SelectMany(j => block.Select(one => one.At(j, keepsComment: j == first))));
        }

        return lines;
    }

    public ModelException Error(int at, string cause) => Source.Error(Origins[at], cause);

    private static List<OdeLine> BlockAfter(OdeLine opening, IEnumerator<OdeLine> lines)
    {
        List<OdeLine> block = [];
        while (lines.MoveNext())
        {
            if (lines.Current.Text.StartsWith('%'))
            {
                return block;
            }

            block.Add(lines.Current);
        }

        throw opening.Error(0, "This block is never closed by a line with '%'.");
    }

    private static IEnumerable<OdeLine> Joined(SourceText source)
    {
        var text = new StringBuilder();
        List<int> origins = [];
        int start = 0;
        foreach (string line in (source.Text + "\n").Split('\n'))
        {
            string plain = string.Concat(line.Select(letter => Spelling.IsBlank(letter) ? ' ' : Spelling.Symbol(letter) is [char sign] ? sign : letter));
            int from = plain.Length - plain.TrimStart().Length, hash = plain.AsSpan(from).StartsWith('"') ? from : plain.IndexOf('#', StringComparison.Ordinal);
            if (Include().IsMatch(plain))
            {
                throw source.Error(start + from, "XPPAUT's '#include' is not read. Paste the other file's lines in its place.");
            }

            string code = plain[from..(hash < 0 ? plain.Length : hash)].TrimEnd();
            bool continues = code.EndsWith('\\');
            text.Append(continues ? code[..^1] : code);
            origins.AddRange(Enumerable.Range(start + from, text.Length - origins.Count));
            if (text.Length > LongestLine)
            {
                throw source.Error(origins[LongestLine], $"This line is longer than the limit of {LongestLine} characters.");
            }

            if (!continues)
            {
                yield return new OdeLine(source, text.ToString(), [.. origins, Math.Min(start + from + code.Length, source.Text.Length)], hash < 0 ? null : line[(hash + 1)..]);
                text.Clear();
                origins.Clear();
            }

            start += line.Length + 1;
        }
    }

    [GeneratedRegex(@"\[ *([0-9]+) *\.\. *([0-9]+) *\]")]
    private static partial Regex Range();

    [GeneratedRegex(@"\[[^\[\]]*\]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"^\[ *(?:j *(?:([-+*]) *([0-9]+) *)?|([0-9]+) *)\]$", RegexOptions.IgnoreCase)]
    private static partial Regex Index();

    [GeneratedRegex("^d(o(ne?)?)?$|^done [^=]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Done();

    [GeneratedRegex(@"^ *#include +\S+ *$")]
    private static partial Regex Include();

    private int WholeOf(Group digits) => digits.Length <= 9
        ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture)
        : throw Error(digits.Index, "This index is past the limit of 1e9.");

    /// <summary>XPPAUT puts the digits in place of each bracket, whether that ends a name or stands alone.</summary>
    private OdeLine At(int j, bool keepsComment)
    {
        var text = new StringBuilder();
        List<int> origins = [];
        int copied = 0;
        foreach (Match bracket in Brackets().Matches(Text))
        {
            string digits = ValueOf(bracket, j).ToString(CultureInfo.InvariantCulture);
            text.Append(Text, copied, bracket.Index - copied).Append(digits);
            origins.AddRange([.. Origins[copied..bracket.Index], .. Enumerable.Repeat(Origins[bracket.Index], digits.Length)]);
            copied = bracket.Index + bracket.Length;
        }

        return new OdeLine(Source, text + Text[copied..], [.. origins, .. Origins[copied..]], keepsComment ? Comment : null) { IsOfArray = true };
    }

    private long ValueOf(Match bracket, long j)
    {
        if (Range().IsMatch(bracket.Value))
        {
            return j;
        }

        GroupCollection parts = Index().Match(bracket.Value) is { Success: true } index && int.TryParse("0" + index.Groups[2] + index.Groups[3], out _)
            ? index.Groups
            : throw Error(bracket.Index, "XPPAUT's indices are [j], [j+1], [j-1] and [j*2], with any whole number.");
        long number = long.Parse("0" + parts[2] + parts[3], CultureInfo.InvariantCulture);
        return parts[3].Success ? number : parts[1].Value switch { "-" => j - number, "*" => j * number, _ => j + number };
    }
}
