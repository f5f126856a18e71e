using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.DeviceChecks;

/// <summary>
/// The kernels that analyses give a device, for checking with other tools. Where a kernel depends on what a run finds or is asked for,
/// there is a sample that holds each of its parts.
/// </summary>
internal sealed class KernelList(Model model, string[] inputs, OrbitSettings settings, NumberFormat format)
{
    private static readonly Dictionary<string, Kinds> KindsOf = new()
    {
        ["modes"] = Kinds.Classifier,
        ["basins"] = Kinds.Classifier | Kinds.Traps,
        ["coexistence"] = Kinds.Classifier,
        ["resilience"] = Kinds.Classifier | Kinds.Traps,
        ["lyapunov"] = Kinds.Exponents,
        ["bifurcation"] = Kinds.Exponents,
        ["orbit"] = Kinds.Classifier | Kinds.Exponents,
        ["measure"] = Kinds.Classifier | Kinds.Exponents | Kinds.Tallies,
        ["all"] = Kinds.Classifier | Kinds.Traps | Kinds.Exponents | Kinds.Tallies,
    };

    [Flags]
    private enum Kinds
    {
        Classifier = 1,
        Traps = 2,
        Exponents = 4,
        Tallies = 8,
    }

    public static string[] Analyses => [.. KindsOf.Keys];

    /// <summary>Those with plain numbers, and then those with wide ones. No two have the same name.</summary>
    public IEnumerable<Kernel> Of(string analysis) =>
        Of(KindsOf[analysis], isWide: false).Concat(Of(KindsOf[analysis] & ~Kinds.Traps, isWide: true).Select(kernel => Named(kernel, "Wide")));

    private static Kernel Named(Kernel kernel, string suffix) => new(kernel.Name + suffix, kernel.Format, kernel.Body, kernel.Arguments, kernel.Uniforms);

    /// <summary>The kernels that stop orbits early. The traps are for a fixed point and a set, both at the origin.</summary>
    private static IEnumerable<Kernel> SampleTraps(OrbitColumns cell)
    {
        double[] origin = new double[cell.State.Length], weights = Array.ConvertAll(origin, _ => 2.0);
        yield return new TrapKernel(cell, [new CycleTrap(0, [origin], weights, 0.1, 0.1, 0, 1)], [new SetTrap(1, origin, weights, 0)]).Record();
        if (cell.Inputs.Length > 0)
        {
            yield return new ShutKernel(cell, input: 0).Record();
        }
    }

    private IEnumerable<Kernel> Of(Kinds kinds, bool isWide)
    {
        var classifier = new OrbitClassifier(CompiledModel.Of(model.Bind(inputs)), settings, format, isWide);
        (string state, int states) = (model.States[0], model.States.Count);
        Statistic[] averages = [Statistic.Mean, Statistic.Deviation, Statistic.Least, Statistic.Greatest, Statistic.Turning];
        return
        [
            .. kinds.HasFlag(Kinds.Classifier) ? classifier.Kernels : [],
            .. kinds.HasFlag(Kinds.Traps) ? SampleTraps(classifier.Cell) : [],
            .. kinds.HasFlag(Kinds.Exponents) ? Exponents(1, isWide, "") : [],
            .. kinds.HasFlag(Kinds.Exponents) && states is > 1 and <= ModelLimits.DenseStates ? Exponents(states, isWide, "Spectrum") : [],
            .. kinds.HasFlag(Kinds.Tallies) ? Tallies(averages, state, isWide, "") : [],
            .. kinds.HasFlag(Kinds.Tallies) ? Tallies([Statistic.First], $"{state} < 0", isWide, "Events") : [],
        ];
    }

    private CompiledModel Drawn(string[]? quantities) => CompiledModel.Of(model.BindDrawn(inputs, quantities, new NoiseSettings().EachRun));

    private IEnumerable<Kernel> Exponents(int count, bool isWide, string suffix)
    {
        ExponentCode code = Drawn(null).Code.Exponents(count, settings.ChosenEscape, format, isWide);
        return new[] { code.Start, code.Advance, code.Measure }.Select(kernel => Named(kernel.Get(default), suffix))
            .Append(Named(code.Weigh.Get(default), suffix + "Weighted"));
    }

    private IEnumerable<Kernel> Tallies(Statistic[] statistics, string quantity, bool isWide, string suffix)
    {
        CompiledModel map = Drawn([.. Enumerable.Repeat(quantity, statistics.Sum(Tally.QuantitiesOf))]);
        TallyCode code = map.Code.Tallies(statistics, settings.ChosenEscape, format, isWide);
        var own = new[] { code.Start, code.Advance, code.Observe }.Concat(map.Map.IsNoisy || statistics[0] == Statistic.First ? [] : [code.Lap]);
        var sharing = map.Map.IsNoisy ? new[] { code.AdvanceSharing, code.ObserveSharing } : [];
        return own.Select(kernel => Named(kernel.Get(default), suffix)).Concat(sharing.Select(kernel => Named(kernel.Get(default), suffix + "Sharing")));
    }
}
