using GpuDynamics.Models;
using GpuDynamics.Models.Syntax;

namespace GpuDynamics;

// From a model to the maps and the numbers that analyses work with.
public sealed partial class Model
{
    /// <summary>The name of an input that nothing reads. It lets a line of cells use the kernels of a plane.</summary>
    internal const string NoInput = "";

    /// <summary>
    /// The map in which the given parameters and initial values vary and all others are replaced by their values. Each noise is at its
    /// mean.
    /// </summary>
    /// <param name="inputs">Names of parameters and states.</param>
    /// <param name="quantities">Names of lets, or any expressions of states, parameters, lets and n.</param>
    /// <exception cref="InputException">A name is unknown, repeated or also set, or a value is not finite.</exception>
    internal BoundMap Bind(IReadOnlyList<string> inputs, IReadOnlyList<string>? quantities = null) =>
        BindWith(new Binder(Scope, values, InputsNamed(inputs)), inputs, quantities);

    private BoundMap BindWith(Binder binder, IReadOnlyList<string> inputs, IReadOnlyList<string>? quantities)
    {
        var builder = new GraphBuilder(Scope);
        CheckValues(binder);
        CheckSpreads(binder, []);
        return new BoundMap(
            [.. inputs],
            Scope.States.ConvertAll(state => BindState(state, binder)),
            IgnoresRequires ? [] : Array.ConvertAll(definition.Requires, binder.Bind),
            definition.Groups,
            Forcing,
            FirstStep,
            [.. (quantities ?? []).Select(text => binder.Bind(builder.Build(ExpressionParser.Parse(SourceText.OfExpression("the quantity", text)))))]);
    }

    /// <summary>The model with nothing set for these names, so that they can be inputs.</summary>
    internal Model Without(IEnumerable<string> names)
    {
        string[] dropped = [.. names.Select(DeclaredName)];
        return new Model(this, definition, definition.Defaults) { Overrides = [] }.WithAll(Overrides.Where(setting => !dropped.Contains(setting.Name)));
    }

    /// <summary>The value of a parameter, or the initial value of a state.</summary>
    internal double ValueOf(string name) => Finite(values[Settable(name)]);

    /// <summary>The value of an expression of numbers and parameters.</summary>
    internal double Evaluate(string text) =>
        Evaluate(ExpressionParser.Parse(SourceText.OfExpression("the expression", text)), Reads.Parameters, "This value");

    private Symbol?[] InputsNamed(IReadOnlyList<string> names)
    {
        Symbol?[] inputs = [.. names.Select((name, place) => place == 1 && name == NoInput ? null : Settable(name))];
        foreach (Symbol input in inputs.OfType<Symbol>())
        {
            if (inputs.Count(other => other == input) > 1)
            {
                throw new InputException($"'{input.Name}' is given as an axis twice.");
            }

            if (Overrides.Any(setting => setting.Name == input.Name))
            {
                throw new InputException($"'{input.Name}' is both set to a value and scanned as an axis. Leave out one of the two.");
            }
        }

        return inputs;
    }

    private BoundState BindState(Symbol state, Binder binder)
    {
        var bound = new BoundState(state.Name, binder.ValueOf(state), binder.Bind(definition.Next[state.Index]), BindModulus(state, binder));
        return bound.Modulus is null && ImpliedCircle(state, binder) is var (modulus, _) ? bound with { Modulus = modulus, WrapsItself = true } : bound;
    }

    /// <summary>The circle of a state whose next value is the remainder by a positive constant.</summary>
    private (Expression Modulus, double Length)? ImpliedCircle(Symbol state, Binder binder) =>
        definition.ImpliedModuli[state.Index] is { } divisor && binder.Bind(divisor) is var bound
        && ConstantValues.Of([bound])[0] is > 0 and < double.PositiveInfinity and double length
            ? (bound, length)
            : null;

    private Expression? BindModulus(Symbol state, Binder binder)
    {
        if (definition.Moduli[state.Index] is not WrittenExpression modulus)
        {
            return null;
        }

        Expression bound = binder.Bind(modulus.Graph);
        return ConstantValues.Of([bound])[0] is null or (> 0 and < double.PositiveInfinity)
            ? bound
            : throw modulus.Formula.Error($"The length of the circle of '{state.Name}' must be positive and finite.");
    }

    private void CheckTies()
    {
        var binder = new Binder(Scope, values, []);
        foreach (Symbol symbol in values.Keys)
        {
            binder.ValueOf(symbol);
        }
    }

    // This waits for the binding because a tie such as r1/r2 may be undefined at the defaults and sound along an axis.
    private void CheckValues(Binder binder)
    {
        Symbol[] symbols = [.. Scope.Parameters, .. Scope.States];
        double?[] numbers = ConstantValues.Of(Array.ConvertAll(symbols, binder.ValueOf));
        int broken = Array.FindIndex(numbers, number => number is double value && !double.IsFinite(value));
        if (broken >= 0)
        {
            throw values[symbols[broken]].Formula.Error($"The value of '{symbols[broken].Name}' is not a finite number.");
        }
    }

    private double Evaluate(Formula formula, Reads allowed, string subject) =>
        Finite(new WrittenExpression(formula, new GraphBuilder(Scope).Build(formula, allowed, subject)));

    private double Finite(WrittenExpression expression) =>
        ConstantValues.Of([new Binder(Scope, values, []).BindAtStart(expression.Graph)])[0] is double value && double.IsFinite(value)
            ? value
            : throw expression.Formula.Error("This value is not a finite number.");
}
