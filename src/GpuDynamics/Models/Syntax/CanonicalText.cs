using System.Globalization;

namespace GpuDynamics.Models.Syntax;

/// <summary>One spelling for expressions that differ only in their spaces and in how numbers and names are written.</summary>
internal static class CanonicalText
{
    /// <summary>A text that is not of the model language is its own form.</summary>
    public static string Of(string text)
    {
        try
        {
            return string.Join(' ', Lexer.Split(SourceText.OfExpression("the expression", text)).Select(token => token.Kind switch
            {
                TokenKind.Number => double.Parse(token.Text, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture),
                TokenKind.Name => Spelling.Key(token.Text),
                _ => token.Text,
            }));
        }
        catch (InputException)
        {
            return text;
        }
    }
}
