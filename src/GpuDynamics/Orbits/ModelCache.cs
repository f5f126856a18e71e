using GpuDynamics.Compilation;
using GpuDynamics.Models;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>The code of the maps that an engine has lately run. Code that falls out lives on until the jobs that use it end.</summary>
internal sealed class ModelCache
{
    /// <summary>Several views each of a few models. The code of one takes a few megabytes.</summary>
    private const int MostShapes = 16;

    /// <summary>
    /// From this many orbits on, a job gets code with its numbers built in. That drops factors of 1 and keeps the cells small, which
    /// saves more than compiling costs.
    /// </summary>
    private const long OrbitsWorthOwnCode = 1 << 20;

    private readonly RecentlyUsed<string, ModelCode> shapes = new(MostShapes);

    /// <param name="map">The map.</param>
    /// <param name="orbits">How many orbits the whole job has, in all its shards.</param>
    public CompiledModel Compile(BoundMap map, long orbits = 1)
    {
        MapShape shape = orbits >= OrbitsWorthOwnCode ? MapShape.Literal(map) : MapShape.Of(map);
        return new CompiledModel(map, shapes.Get(shape.Key, () => new ModelCode(shape.Map, shape.Values.Length)), shape.Values, this);
    }
}
