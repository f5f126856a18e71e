using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Devices;
using GpuDynamics.Models;
using GpuDynamics.Orbits;

namespace GpuDynamics.Analyses.Bifurcation;

/// <summary>The orbits and the branches along one axis.</summary>
internal static class BifurcationAnalysis
{
    public static BifurcationDiagram Run(
        Model model, Axis axis, BifurcationSettings settings, Workbench bench, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        CompiledModel compiled = bench.Models.Compile(Bind(model, axis, settings));
        (Sweep[] sweeps, IDevice device) = bench.WithFallback(bench.DeviceForDoubles(axis.Size), on => (SweepsOn(on), on), cancellationToken);
        return new BifurcationDiagram(model, axis, settings, compiled.Host, sweeps)
        {
            Branches = settings.Branches is { } search ? WithoutStubs(Branches.Follow(model, axis, search, bench.Models, cancellationToken), axis) : new Branches([], []),
            Device = settings.Orbits && (settings.Inherit == Inheritance.None || settings.HasExponents) ? device.Name : bench.Cpu.Name,
        };

        Sweep[] SweepsOn(IDevice on)
        {
            Sweep[] first = settings.Orbits ? new Sweeper(compiled, axis, settings, on, progress).Run(cancellationToken) : [];
            if (settings.Noise.Replicates == 1)
            {
                return first;
            }

            CompiledModel each = bench.Models.Compile(model.BindDrawn([axis.Name], null, settings.Noise.EachRun));
            return [ReplicatedExponents.AddTo(first[0], each, axis, settings, on, cancellationToken)];
        }
    }

    /// <exception cref="InputException">The model, the axis and the settings do not go together.</exception>
    public static BoundMap Bind(Model model, Axis axis, BifurcationSettings settings)
    {
        BoundMap map = settings.Orbits ? model.BindDrawn([axis.Name], null, settings.Noise.FirstRun) : model.Bind([axis.Name]);
        settings.Noise.Check(model, [axis], settings.Steps, Kernels.NumberFormat.Binary64);
        model.CheckStates(
            settings.Spectrum ? ModelLimits.DenseStates : ModelLimits.States,
            "A diagram of the whole spectrum", "That of the largest exponent bears more.");
        if (settings.Noise.Replicates > 1 && settings.Inherit != Inheritance.None)
        {
            throw new InputException("Replicates start at the initial values, so they do not go with inheritance.");
        }

        if (settings.Branches is { } search)
        {
            Branches.Check(model, search, axis);
        }

        if (!settings.Orbits && (settings.Branches is null || settings.HasExponents || settings.Inherit != Inheritance.None))
        {
            throw new InputException("A diagram without orbits shows branches alone: it needs them, and has neither inheritance nor an exponent.");
        }

        return !Enum.IsDefined(settings.Inherit) ? throw new InputException($"The inheritance must be none, up, down or both, not {settings.Inherit}.")
            : settings.Inherit != Inheritance.None && model.States.Contains(model.DeclaredName(axis.Name))
                ? throw new InputException($"The axis is the initial value of '{axis.Name}', so its orbits cannot inherit their start.")
            : map;
    }

    /// <summary>A branch that leaves the states' ranges at a bifurcation ends in a stretch of no length, which says nothing.</summary>
    private static Branches WithoutStubs(Branches branches, Axis axis) => branches with
    {
        All = [.. branches.All.Where(branch => branch.Points is not [var first, var last] || Math.Abs(last.Value - first.Value) > 1e-7 * (axis.High - axis.Low))],
    };
}
