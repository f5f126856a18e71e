namespace GpuDynamics.Kernels;

/// <summary>A model as kernels see it: arithmetic on lanes, with the inputs of each cell already fixed.</summary>
internal interface ILaneMap
{
    /// <summary>The initial values, with angles wrapped.</summary>
    IReadOnlyList<Lane> Start { get; }

    /// <summary>For each state that is an angle, the length of its circle.</summary>
    IReadOnlyList<Lane?> Moduli { get; }

    /// <summary>Whether it computes with wide numbers. Its states are then packed as <see cref="DeepLows"/> says, and so are their tangents.</summary>
    bool IsWide { get; }

    /// <summary>Whether it has a function whose slope is infinite somewhere, as that of √x is at 0.</summary>
    bool CanBeSteep { get; }

    /// <summary>The magnitude past which an orbit is divergent: the one that the user chose, or one that suits the model's units.</summary>
    Lane Escape(double? chosen);

    /// <summary>The value of n in the step after the one that has <paramref name="n"/>; the literal 0 without forcing or noise.</summary>
    Lane After(Lane n);

    /// <summary>a − b for one state, the short way round for an angle.</summary>
    Lane Difference(int state, Lane a, Lane b);

    /// <summary>
    /// One step from <paramref name="state"/>, where <paramref name="n"/> is the step number, modulo the forcing period unless the map
    /// draws noise.
    /// </summary>
    IMapStep Step(IReadOnlyList<Lane> state, Lane n);
}

/// <summary>One step of a map. In a kernel, what is not used costs nothing.</summary>
internal interface IMapStep
{
    /// <summary>The new state, with angles wrapped.</summary>
    IReadOnlyList<Lane> Next { get; }

    /// <summary>Whether the old state meets every <c>require</c>.</summary>
    Mask Feasible { get; }

    /// <summary>The further quantities that the map was bound with, at the old state.</summary>
    IReadOnlyList<Lane> Quantities { get; }

    /// <summary>The exact Jacobian at the old state, times a tangent vector.</summary>
    Lane[] Push(IReadOnlyList<Lane> tangent);
}
