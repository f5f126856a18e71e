using GpuDynamics.Models.Syntax;

namespace GpuDynamics.Models;

// A name at a step: x(n) and x(n-2). Each step of a delay is a state, which takes over the value of the one before it.
internal sealed partial class GraphBuilder
{
    private readonly Dictionary<(Expression, int), Expression> earlier = [];

    /// <summary>The past value that a target such as <c>x(-2)</c> names.</summary>
    public Symbol PastOf(Symbol state, Target target, IReadOnlyList<IndexValue> indices)
    {
        int step = target.When is { } when ? Whole(when, SiteOf(target.Source, indices), "The step of a past value") : 0;
        return step == 0 ? state
            : step > 0 || state.Kind != SymbolKind.State
                ? throw target.Error($"Only a state has a past, whose steps count back from {state.Name}(-1). Indices stand in square brackets.")
                : scope.Earlier(state, -step, target.Error);
    }

    /// <param name="part">The name with its brackets.</param>
    /// <param name="when">The step in them.</param>
    /// <param name="present">Gives the part its value at step n.</param>
    private IEnumerable<Part> AtStep(Part part, Term when, IEnumerable<Part> present)
    {
        int lag = LagOf(part, when);
        foreach (Part needed in present)
        {
            yield return needed;
        }

        part.Value = lag == 0 ? part.Value : Earlier(part, lag);
    }

    private int LagOf(Part part, Term when)
    {
        (Site site, string name) = (part.Site, part.Term.Token.Text);
        Term first = when;
        while (first is { Kind: TermKind.Operation, Operator: Operator.Add or Operator.Subtract })
        {
            first = first.Operands[0];
        }

        if (!IsStep(first, site))
        {
            // x(-1) is the name of a state. In an equation it would be misread, as a paper means the value before the start by it.
            bool isStart = !site.Source.IsFile || site.Allowed != Reads.Anything;
            return when is { Operator: Operator.Negate, Operands: [{ Kind: TermKind.Number }] } && isStart ? -Whole(when, site, "A delay")
                : throw (part.Term.When is null ? NoFunction(part) : part.Error($"A step is written {name}[…](n-1). A product needs its '*'."));
        }

        int Offset(int step) => Whole(when, site.With(first.Token, table.Constant(step)), "A delay") - step;
        int offset = first == when ? 0 : Offset(0);
        return first != when && offset != Offset(1) ? throw part.Error($"A delay is a fixed number of steps, as in {name}({first.Token.Text}-2).")
            : offset > 0 ? throw part.Error($"A right-hand side reads the old state, so it cannot use the next '{name}'. Name the new value with 'let' and use it in both equations.")
            : -offset;
    }

    private bool IsStep(Term term, Site site) =>
        term.Kind == TermKind.Name && site.Find(term.Token) is null
        && Spelling.Key(term.Token.Text) is string key && (key == "n" || (key is "t" or "k" && !scope.Declares(key)));

    /// <summary>A part's expression with every state, and the step number, set back.</summary>
    private Expression Earlier(Part part, int lag)
    {
        foreach (Expression node in Kernels.Graphs.OperandsFirst([part.Value], node => earlier.ContainsKey((node, lag)) ? [] : node.Operands))
        {
            Spend(1, part.Site, part.Term.Token);
            earlier[(node, lag)] = earlier.GetValueOrDefault((node, lag)) ?? node.Operator switch
            {
                Operator.State => NodeOf(scope.Earlier(scope.States[node.Index], lag, part.Error)),
                Operator.Noise => throw part.Error(
                    $"The noise '{scope.Lets[node.Index].Name}' has no past. "
                    + $"Keep it in a state, as in u' = {scope.Lets[node.Index].Name}."),
                Operator.Step => table.Apply(Operator.Mod, table.Apply(Operator.Subtract, node, table.Constant(lag % scope.Forcing)), table.Constant(scope.Forcing)),
                _ => table.Copy(node, [.. node.Operands.Select(operand => earlier[(operand, lag)])]),
            };
        }

        return earlier[(part.Value, lag)];
    }
}
