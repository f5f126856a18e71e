using GpuDynamics.Attractors;
using GpuDynamics.Models;
using GpuDynamics.Planes;

namespace GpuDynamics.Analyses.Basins;

/// <summary>A plane, and which of its axes change the map itself rather than where an orbit starts.</summary>
internal sealed class BasinPlane
{
    /// <summary>The attractors that are told apart on a plane of initial values.</summary>
    public static readonly CensusLimit PlaneLimit = new(1000, 100);

    public BasinPlane(BoundMap map, Plane plane)
    {
        Expression[] roots = [.. map.States.Select(state => state.Next), .. map.States.Select(state => state.Modulus).OfType<Expression>(), .. map.Requires];
        List<Expression> inputs = Expression.InOrder(roots).FindAll(node => node.Operator == Operator.Input);
        (Plane, AlongX, AlongY) = (plane, inputs.Exists(node => node.Index == 0), inputs.Exists(node => node.Index == 1));
    }

    public Plane Plane { get; }

    /// <summary>Whether the map changes along x.</summary>
    public bool AlongX { get; }

    public bool AlongY { get; }

    public int ParameterAxes => (AlongX ? 1 : 0) + (AlongY ? 1 : 0);

    public CensusLimit Limit => ParameterAxes == 0 ? PlaneLimit : CensusLimit.AtOneValue;

    /// <summary>
    /// That of an adaptive run. With one parameter axis, which attractors continue each other is not known until all tiles are
    /// done, so no label is carried along it.
    /// </summary>
    public Lattice Lattice => Lattice.Of(Plane, fillsAlongX: !AlongX || AlongY, fillsAlongY: !AlongY || AlongX);

    /// <summary>With at most one parameter axis, the number of the row or column of cells that share a cell's map.</summary>
    public int LineOf(int column, int row) => AlongX ? column : AlongY ? row : 0;
}
