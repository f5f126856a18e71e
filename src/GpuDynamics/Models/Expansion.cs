using GpuDynamics.Models.Syntax;
using GpuDynamics.Text;

namespace GpuDynamics.Models;

/// <summary>
/// Writes indexed statements out, one copy for each member. Where two statements reach a member, the one that runs over fewer
/// indices holds, so that <c>x[1]' = …</c> makes an exception to <c>x[i]' = …</c>.
/// </summary>
internal sealed class Expansion(Scope scope, GraphBuilder builder)
{
    /// <summary>Declares names in the order written, the members of a family together and in the order of their indices.</summary>
    /// <param name="declarations">Those of one kind.</param>
    /// <param name="kind">That kind.</param>
    /// <param name="most">The most symbols that they may make.</param>
    /// <param name="tooMany">What is said past that.</param>
    public void Declare(IEnumerable<Declaration> declarations, SymbolKind kind, int most, string tooMany)
    {
        ILookup<string, Declaration> indexed = declarations.Where(IsIndexed).ToLookup(declaration => Spelling.Key(declaration.Name.Text));
        foreach (Declaration declaration in declarations)
        {
            IEnumerable<Declaration> ofFamily = indexed[Spelling.Key(declaration.Name.Text)];
            if (!IsIndexed(declaration))
            {
                scope.Declare(kind, declaration.Name.Text, most-- > 0 ? declaration : throw declaration.Target.Error(tooMany));
            }
            else if (ReferenceEquals(declaration, ofFamily.First()))
            {
                (int[], Symbol)[] members = [.. MembersOf(ofFamily, most, tooMany).Select(member =>
                    (member.Position, scope.Declare(kind, Family.MemberName(declaration.Name.Text, member.Position), member.Declaration)))];
                scope.Declare(declaration.Target, members.Length > 0 ? new Family(declaration.Name, members)
                    : throw declaration.Target.Error($"'{declaration.Name.Text}' has no member: its first index is past its last."));
                most -= members.Length;
            }
        }
    }

    /// <summary>The statement that holds for each state that has one.</summary>
    /// <param name="statements">Equations, angles or past values.</param>
    /// <param name="repeated">What is wrong with a state that two reach alike.</param>
    /// <param name="isHarmless">Whether two such statements say the same.</param>
    public OrderedDictionary<Symbol, Declaration> ByState(IEnumerable<Declaration> statements, string repeated, Func<Formula, Formula, bool>? isHarmless = null)
    {
        OrderedDictionary<Symbol, Declaration> chosen = [];
        HashSet<(Symbol, int)> reached = [];
        foreach (Declaration statement in statements)
        {
            foreach ((Symbol state, IndexValue[] indices) in States(statement.Target))
            {
                Declaration copy = CopyOf(statement, indices);
                Declaration? rival = chosen.GetValueOrDefault(state);
                if (!reached.Add((state, indices.Length)) && isHarmless?.Invoke(rival!.Value, copy.Value) != true)
                {
                    throw statement.Target.Error($"'{state.Name}' {repeated}.");
                }

                chosen[state] = rival?.Value.Indices.Count <= indices.Length ? rival : copy;
            }
        }

        return chosen;
    }

    /// <summary>The states that a target names.</summary>
    public IEnumerable<(Symbol Symbol, IndexValue[] Indices)> States(Target target)
    {
        string name = target.Name.Text;
        return (scope.FindFamily(name)?.Kind ?? scope.Find(name)?.Kind) switch
        {
            SymbolKind.State => Named(target, wraps: true),
            null => throw target.Error($"'{name}' is not declared as a state.{NearestName.Suggestion(name, scope.States.Select(state => state.Declaration.Name.Text))}"),
            _ => throw target.Error($"'{name}' is not a state. Declare it with 'state' if it changes from step to step."),
        };
    }

    /// <summary>The symbols that a target with a declared name stands for. Without a loop, <c>x</c> and <c>x[i]</c> are every member.</summary>
    public IEnumerable<(Symbol Symbol, IndexValue[] Indices)> Named(Target target, bool wraps)
    {
        Family? family = scope.FindFamily(target.Name.Text);
        if (target.Indices.Count == 0 ? target.Loops.Count > 0 && (family is not null || target.When is null) : family is null)
        {
            throw target.Error(family is null ? $"'{target.Name.Text}' is declared without indices." : $"Write the member that is meant, as in {family.Pattern}.");
        }

        IEnumerable<(Symbol Symbol, IndexValue[] Indices)> named = family is null
            ? builder.Turns(target.Loops, target.Source).Select(indices => (scope.Find(target.Name.Text)!, indices))
            : target.Indices.Count == 0 ? family.Members.Select(member => (member.Symbol, member.Position.Select(value => new IndexValue("", value)).ToArray()))
            : (target.Loops.Count > 0 ? builder.Turns(target.Loops, target.Source) : ImpliedTurns(target, family))
                .Select(indices => (builder.Member(family, target, indices, wraps), indices));
        return named.Select(one => (builder.PastOf(one.Symbol, target, one.Indices), one.Indices));
    }

    /// <summary>One member's copy of an expression.</summary>
    public static Formula CopyOf(Formula formula, Target target, IndexValue[] indices) =>
        indices.Length == 0 ? formula : formula with { Indices = indices, Subject = target.Text };

    private static Declaration CopyOf(Declaration statement, IndexValue[] indices) => statement with
    {
        Value = CopyOf(statement.Value, statement.Target, indices),
        Range = statement.Range is var (low, high) ? new RangeSyntax(low with { Indices = indices }, high with { Indices = indices }) : null,
    };

    private static bool IsIndexed(Declaration declaration) => declaration.Target is { Indices: [], Loops: [Loop loop, ..] } target
        ? throw target.Error($"A name that is declared for each index needs that index, as in {target.Name.Text}[{loop.Index.Text}].")
        : declaration.Target.Indices.Count > 0;

    /// <summary>An undeclared name that stands alone as an index takes all the values that the family has there.</summary>
    private IEnumerable<IndexValue[]> ImpliedTurns(Target target, Family family)
    {
        (string Key, int Place)[] free = [.. target.Indices.Take(family.Bounds.Length).Index()
            .Where(index => index.Item.Kind == TermKind.Name && !scope.Declares(index.Item.Token.Text))
            .Select(index => (Spelling.Key(index.Item.Token.Text), index.Index)).DistinctBy(index => index.Item1)];
        return family.Members.Select(member => Array.ConvertAll(free, index => new IndexValue(index.Key, member.Position[index.Place])))
            .DistinctBy(indices => string.Join(' ', indices.Select(index => index.Value)));
    }

    private IEnumerable<(int[] Position, Declaration Declaration)> MembersOf(IEnumerable<Declaration> declarations, int most, string tooMany)
    {
        Dictionary<(int, int), (int[] Position, Declaration Declaration)> members = [];
        HashSet<((int, int), int)> reached = [];
        int rank = Math.Min(declarations.First().Target.Indices.Count, ModelLimits.Indices);
        foreach (Declaration declaration in declarations)
        {
            Target target = declaration.Target;
            if (target.Indices.Count != rank)
            {
                throw target.Error(target.Indices.Count > ModelLimits.Indices
                    ? $"A name has at most {ModelLimits.Indices} indices."
                    : $"'{target.Name.Text}' is declared both with one index and with two.");
            }

            foreach (IndexValue[] indices in builder.Turns(target.Loops, target.Source))
            {
                int[] position = builder.PositionOf(target, indices);
                (int, int) key = (position[0], position[^1]);
                if (position.Min() < 0 || !reached.Add((key, indices.Length)))
                {
                    throw target.Error($"{target.Name.Text}[{string.Join(", ", position)}] {(position.Min() < 0 ? "has a negative index. Count from 0 or 1" : "is declared twice")}.");
                }

                Declaration copy = CopyOf(declaration, indices);
                Declaration rival = members.GetValueOrDefault(key).Declaration ?? copy;
                (Declaration exception, Declaration rule) = rival.Value.Indices.Count < indices.Length ? (rival, copy) : (copy, rival);
                members[key] = (position, exception with { Range = exception.Range ?? rule.Range });
                if (members.Count > most)
                {
                    throw target.Error(tooMany);
                }
            }
        }

        return members.OrderBy(member => member.Key).Select(member => member.Value);
    }
}
