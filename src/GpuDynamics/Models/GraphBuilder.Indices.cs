using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models;

// Sizes, indices and sums.
internal sealed partial class GraphBuilder
{
    /// <summary>Sizes and indices lie within this of 0, so that their differences fit an <see cref="int"/>.</summary>
    private const int LargestWhole = 1_000_000_000;

    private readonly Dictionary<Expression, double> numbers = [];

    /// <summary>Each combination of the values of a statement's indices; the last changes fastest.</summary>
    public IEnumerable<IndexValue[]> Turns(IReadOnlyList<Loop> loops, SourceText source) =>
        Turns(loops, 0, new Site(source, null)).Select(site =>
            loops.Select(loop => new IndexValue(Spelling.Key(loop.Index.Text), (int)site.Find(loop.Index)!.Value)).ToArray());

    /// <summary>The values of the indices in a target's brackets.</summary>
    public int[] PositionOf(Target target, IReadOnlyList<IndexValue> indices) => PositionOf(target.Indices, SiteOf(target.Source, indices));

    public Symbol Member(Family family, Target target, IReadOnlyList<IndexValue> indices, bool wraps) =>
        Member(family, target.Name, target.Indices, SiteOf(target.Source, indices), wraps);

    private Site SiteOf(SourceText source, IReadOnlyList<IndexValue> indices) =>
        new(source, indices.Aggregate((Local?)null, (outer, index) => new Local(index.Key, table.Constant(index.Value), outer)));

    private int[] PositionOf(IReadOnlyList<Term> indices, Site site) => [.. indices.Select(index => Whole(index, site, "An index"))];

    private Symbol Member(Family family, Token name, IReadOnlyList<Term> indices, Site site, bool wraps)
    {
        if (indices.Count != family.Bounds.Length)
        {
            throw site.Error(name, $"'{name.Text}' has {(family.Bounds.Length == 1 ? "one index" : "two indices")}, as in {family.Pattern}.");
        }

        int[] position = wraps ? family.Wrapped(PositionOf(indices, site)) : PositionOf(indices, site);
        return scope.Find(Family.MemberName(name.Text, position)) is { } member && member.Declaration.Target.Indices.Count > 0
            && Spelling.Key(member.Declaration.Name.Text) == Spelling.Key(name.Text)
            ? member
            : throw site.Error(name, $"'{name.Text}' has no member [{string.Join(", ", position)}].");
    }

    private int Whole(Term term, Site site, string subject)
    {
        Expression? index = term.Kind == TermKind.Name ? site.Find(term.Token) : null;
        double value = index is { Operator: Operator.Constant } ? index.Value : ValueOf(Build(term, site.ForWhole(subject)));
        return IsWhole(value) ? (int)value : throw site.Error(term.Token, NotWhole(subject, value));
    }

    private Expression SizeOf(Symbol size, Expression definition)
    {
        double value = ValueOf(definition);
        return IsWhole(value) && value >= 0 ? table.Constant(value + 0.0) : throw size.Declaration.Value.Error(NotWhole($"The size '{size.Name}'", value));
    }

    private static bool IsWhole(double value) => double.IsInteger(value) && Math.Abs(value) <= LargestWhole;

    private static string NotWhole(string subject, double value) => FormattableString.Invariant(
        $"{subject} {(Math.Abs(value) > LargestWhole ? "is past the limit of 1e9" : double.IsInteger(value) ? "cannot be negative" : "must be a whole number")}, and this is {value}.");

    /// <summary>The value of a node that is made of numbers.</summary>
    private double ValueOf(Expression root)
    {
        // One node at a time, so that indices which share a long expression cost no more than its length.
        foreach (Expression node in numbers.ContainsKey(root) ? [] : Kernels.Graphs.OperandsFirst([root], node => numbers.ContainsKey(node) ? [] : node.Operands))
        {
            if (!numbers.ContainsKey(node))
            {
                numbers[node] = node.Operator switch
                {
                    Operator.Constant => node.Value,
                    Operator.Add => numbers[node.Operands[0]] + numbers[node.Operands[1]],
                    Operator.Subtract => numbers[node.Operands[0]] - numbers[node.Operands[1]],
                    _ => ConstantValues.Of([new Expression(node.Operator, [.. node.Operands.Select(operand => new Expression(Operator.Constant, [], numbers[operand]))])])[0]!.Value,
                };
            }
        }

        return numbers[root];
    }

    private IEnumerable<Site> Turns(IReadOnlyList<Loop> loops, int from, Site site)
    {
        if (from == loops.Count)
        {
            return [site];
        }

        Loop loop = loops[from];
        int first = Whole(loop.First, site, "An index"), count = Math.Max(0, Whole(loop.Last, site, "An index") - first + 1);
        return Enumerable.Range(first, count).SelectMany(value =>
        {
            Spend(1, site, loop.Index);
            Site inner = site.With(loop.Index, table.Constant(value));
            return table.IsOverfull ? throw site.Error(loop.Index, ExpressionTable.OverfullMessage) : Turns(loops, from + 1, inner);
        });
    }

    /// <summary>The terms are added in the order of their indices. A sum that is the same for all members, as a mean field is, is built once.</summary>
    private IEnumerable<Part> Sum(Part part)
    {
        Term sum = part.Term;
        Local? read = null;
        for (Local? local = part.Site.Locals; local is not null; local = local.Outer)
        {
            read = sum.Mentions!.Contains(local.Key) ? local with { Outer = read } : read;
        }

        if (!expanded.TryGetValue((sum, read), out Expression? total))
        {
            foreach (Site site in Turns(sum.Loops, 0, part.Site))
            {
                var term = new Part(sum.Operands[0], site);
                yield return term;
                total = total is null ? term.Value : table.Apply(Operator.Add, total, term.Value);
            }

            expanded[(sum, read)] = total ??= table.Constant(0);
        }

        part.Value = total;
    }
}
