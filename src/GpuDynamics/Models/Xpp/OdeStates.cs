using System.Globalization;
using System.Text.RegularExpressions;
using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models.Xpp;

/// <summary>Declares the variables of an XPPAUT file as states. Those of an array, and others with its stem, become an indexed state.</summary>
internal sealed partial class OdeStates(List<OdeName> variables, Dictionary<OdeName, (string Stem, int Index)> members)
{
    /// <summary>Finds the arrays, and gives every name its spelling in the model.</summary>
    public static OdeStates Spell(OdeNames names, bool isForced)
    {
        foreach (OdeName name in names.All)
        {
            bool isTaken = name.Kind == OdeKind.Function && Functions.Find(name.Spelling) is { GivesWay: false };
            name.Spelling = isTaken ? names.Free(name.Spelling) : SpellingOf(name.Spelling, names, isForced);
        }

        Dictionary<OdeName, (string, int)> members = [];
        foreach (IGrouping<string, OdeName> array in names.Variables.GroupBy(StemOf, StringComparer.OrdinalIgnoreCase))
        {
            if (IsFreeStem(array.Key, names) && array.Any(variable => variable.Line.IsOfArray))
            {
                foreach (OdeName variable in array)
                {
                    variable.Spelling = array.Key + variable.Spelling[array.Key.Length..];
                    members[variable] = (array.Key, int.Parse(variable.Spelling.AsSpan(array.Key.Length), CultureInfo.InvariantCulture));
                }
            }
        }

        return new OdeStates(names.Variables, members);
    }

    /// <summary>The name, or another if the model language has a use for it.</summary>
    public static string SpellingOf(string name, OdeNames names, bool isForced) =>
        name is "in" or "and" or "or" || (isForced && name == "n") ? names.Free(name) : name;

    /// <summary>Whether an indexed state may take this name.</summary>
    public static bool Takes(string name, OdeNames names) => names.Variables.Exists(variable => variable.Line.IsOfArray && StemOf(variable) == name);

    public IEnumerable<(OdeLine, string)> Declarations() =>
        variables.GroupBy(variable => members.TryGetValue(variable, out (string Stem, int) member) ? member.Stem : variable.Spelling)
            .SelectMany(group => IsUniform([.. group])
                ? [(group.First().Line, $"state {group.Key}[i] = {group.First().Value} for i in {group.Min(one => members[one].Index)}..{group.Max(one => members[one].Index)}")]
                : group.Select(variable => (variable.Line, $"state {TargetOf(variable)} = {variable.Value}")))
            .Concat(variables.Where(variable => variable is { Delays.Count: > 0, HasPast: false }).Select(variable => (variable.Line, PastOf(variable))));

    [GeneratedRegex("^(.*[^0-9])(?:0|[1-9][0-9]{0,8})$")]
    private static partial Regex Numbered();

    private static string StemOf(OdeName variable) => Numbered().Match(variable.Spelling).Groups[1].Value;

    private static bool IsFreeStem(string stem, OdeNames names) =>
        stem.Length > 0 && names.Find(stem) is null && !Functions.Contains(stem) && stem != "pi" && SpellingOf(stem, names, isForced: true) == stem;

    /// <summary>XPPAUT's past is 0 unless <c>x(0)=</c> gives it.</summary>
    private static string PastOf(OdeName variable)
    {
        string[] delays = [.. variable.Delays.Distinct()];
        return $"state {variable.Spelling}(-k) = 0 for k in 1..{(delays is [string only] ? only : $"max({string.Join(", ", delays)})")}";
    }

    private string TargetOf(OdeName variable) => members.TryGetValue(variable, out (string Stem, int Index) member) ? $"{member.Stem}[{member.Index}]" : variable.Spelling;

    private bool IsUniform(OdeName[] group) => group.Length > 1
        && group.All(one => one.Value == group[0].Value) && double.TryParse(group[0].Value, CultureInfo.InvariantCulture, out _)
        && group.Max(one => members[one].Index) - group.Min(one => members[one].Index) == group.Length - 1;
}
