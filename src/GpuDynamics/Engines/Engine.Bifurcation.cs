using GpuDynamics.Analyses.Bifurcation;
using GpuDynamics.Analyses.Continuation;
using GpuDynamics.Compilation;
using GpuDynamics.Devices;
using GpuDynamics.Models;

namespace GpuDynamics;

public sealed partial class Engine
{
    /// <summary>Follows an orbit for every cell of an axis until it has settled, always in double precision.</summary>
    /// <param name="model">The map.</param>
    /// <param name="axis">A parameter or, without inheritance, an initial value.</param>
    /// <param name="settings">How the orbits are followed; null for the defaults.</param>
    /// <param name="progress">Gets the share of the cells that is done, from 0 to 1, on the computing threads.</param>
    /// <param name="cancellationToken">Stops the computation within a second.</param>
    /// <exception cref="InputException">The model has no such axis, or the settings do not fit it.</exception>
    /// <exception cref="OperationCanceledException">The computation was cancelled.</exception>
    public BifurcationDiagram Bifurcation(
        Model model, Axis axis, BifurcationSettings? settings = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(axis);
        settings ??= new BifurcationSettings();
        var map = new HostMap(BindForDiagram(model, axis, settings));
        IDevice device = DeviceForDoubles(axis.Size);
        return new BifurcationDiagram(model, axis, settings, map, settings.Orbits ? new Sweeper(map, axis, settings, device, progress).Run(cancellationToken) : [])
        {
            Branches = settings.Branches is { } search ? WithoutStubs(Branches.Follow(model, axis, search, cancellationToken), axis) : new Branches([], []),
            Device = settings.Orbits && (settings.Inherit == Inheritance.None || settings.Exponent) ? device.Name : Cpu.Name,
        };
    }

    /// <exception cref="InputException">The model, the axis and the settings do not go together.</exception>
    internal static BoundMap BindForDiagram(Model model, Axis axis, BifurcationSettings settings)
    {
        BoundMap map = model.Bind([axis.Name]);
        if (settings.Branches is { } search)
        {
            Branches.Check(model, search, axis);
        }

        if (!settings.Orbits && (settings.Branches is null || settings.Exponent || settings.Inherit != Inheritance.None))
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

    /// <summary>A device for work that is always done in double precision, which one chosen for single may lack.</summary>
    internal IDevice DeviceForDoubles(long cells) => Format.IsSingle ? Cpu : DevicesFor(cells)[0];
}
