using System.Globalization;
using GpuDynamics.Compilation;
using GpuDynamics.Kernels;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Orbits;

/// <summary>The orbit of a model from its initial values, which stand at step <paramref name="origin"/> of a longer history.</summary>
internal sealed class OrbitLeg(Model model, int origin, OrbitSettings settings, NoiseSettings noise, ModelCache models)
{
    public Model Model => model;

    public int Origin => origin;

    public OrbitSettings Settings => settings;

    public NoiseSettings Noise => noise;

    /// <summary>The map, which draws the first replicate of any noise.</summary>
    public CompiledModel Compiled { get; } = models.Compile(model.BindDrawn([], null, noise.FirstRun with { Origin = origin }));

    /// <summary>The map with each noise at its mean.</summary>
    public HostMap MapAtMean => field ??= Map.Map.IsNoisy ? models.Compile(model.Bind([])).Host : Map;

    public HostMap Map => Compiled.Host;

    public HostOrbit Begin() => Compiled.Follow([], settings.ChosenEscape);

    /// <summary>The leg that begins at an intervention; null if this one has failed by then.</summary>
    /// <exception cref="InputException">A new value is not finite.</exception>
    public OrbitLeg? After(Intervention intervention, CancellationToken cancellationToken)
    {
        HostOrbit orbit = Begin();
        if (!orbit.Advance(intervention.Step - origin, cancellationToken) || !orbit.IsBounded)
        {
            return null;
        }

        double[] changed = new double[intervention.Changes.Count];
        orbit.Read(ReaderOf([.. intervention.Changes.Values]), changed);
        Dictionary<string, string> values = model.States.Zip(orbit.State.Select(Spell)).ToDictionary();
        foreach ((string name, double value) in intervention.Changes.Keys.Select(model.DeclaredName).Zip(changed))
        {
            values[name] = double.IsFinite(value)
                ? value.ToString(CultureInfo.InvariantCulture)
                : throw new InputException($"The perturbed value of '{name}' at step {intervention.Step} is not a finite number.");
        }

        if (model.Forcing > 1)
        {
            values["n"] = ((double)model.FirstStep + orbit.Steps + intervention.PhaseShift).ToString(CultureInfo.InvariantCulture);
        }

        Model moved = model.WithAll(values.Select(value => (value.Key, value.Value)));
        return new OrbitLeg(moved, intervention.Step, settings, noise, models);
    }

    /// <summary>The map of every replicate, in which some parameters are inputs too.</summary>
    public CompiledModel Replicated(string[] parameters, IReadOnlyList<string>? quantities) =>
        models.Compile((parameters.Length == 0 ? model : model.Without(parameters))
            .BindDrawn(parameters, quantities, noise.EachRun with { Origin = origin }));

    /// <summary>The quantities at each step from <paramref name="from"/> to <paramref name="to"/>, or until the orbit fails. The array is used again.</summary>
    public IEnumerable<(int Step, double[] Values)> Walk(IReadOnlyList<string> quantities, int from, int to, CancellationToken cancellationToken)
    {
        HostMap reader = ReaderOf(quantities);
        double[] values = new double[quantities.Count];
        HostOrbit orbit = Begin();
        for (int step = Math.Max(from, origin); step <= to && !orbit.Escapes; step++)
        {
            // The state that has escaped is the last one shown.
            if (!orbit.Advance(step - origin - orbit.Steps, cancellationToken) && !(orbit.Escapes && origin + orbit.Steps + 1 == step))
            {
                yield break;
            }

            orbit.Read(reader, values);
            yield return (step, values);
        }
    }

    private HostMap ReaderOf(IReadOnlyList<string> quantities) =>
        models.Compile(model.BindDrawn([], quantities, noise.FirstRun with { Origin = origin })).Host;

    /// <summary>A packed state in the model language. A deep low is too small for a literal.</summary>
    private static string Spell(double packed)
    {
        (Lane significand, Lane octaves) = DeepLows.Unpack(packed, NumberFormat.Binary64).Parts();
        return HostMap.IsDeep(packed)
            ? FormattableString.Invariant($"{significand.Value}*exp({octaves.Value * Math.Log(2)})")
            : packed.ToString(CultureInfo.InvariantCulture);
    }
}
