using GpuDynamics.Compilation;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Models;

namespace GpuDynamics.Orbits;

/// <summary>
/// A model as analyses use it: to settle many starts, to follow one orbit, and to take exponents. It joins the values of this
/// job to code that it shares with every job of the same <see cref="MapShape"/>.
/// </summary>
internal sealed class CompiledModel(BoundMap map, ModelCode code, double[] values, ModelCache cache)
{
    public BoundMap Map => map;

    public ModelCode Code => code;

    /// <summary>The map as ordinary methods.</summary>
    public HostMap Host { get; } = new(map, code.Host, values);

    /// <summary>A map with code of its own, for work outside an engine.</summary>
    public static CompiledModel Of(BoundMap map) => new(map, new ModelCode(map, 0), [], new ModelCache());

    /// <summary>Another map for the same job, such as this one with further quantities.</summary>
    public CompiledModel Relative(BoundMap other) => cache.Compile(other);

    /// <summary>What settles starts.</summary>
    public OrbitClassifier Classifier(OrbitSettings settings, NumberFormat format) => new(this, settings, format);

    /// <summary>The orbit from the initial values.</summary>
    public HostOrbit Follow(double[] inputs, double? escape) => new(Host, inputs, Host.PackedStart(inputs), map.FirstStep, escape);

    /// <summary>A batch that measures the first <paramref name="count"/> exponents of up to so many orbits.</summary>
    public LyapunovBatch Exponents(int count, double? escape, NumberFormat format, IDevice device, long orbits) =>
        new(this, isWide => code.Exponents(count, escape, format, isWide), device, orbits);

    /// <summary>Gives the run-time values to every cell of a batch that has just begun.</summary>
    public void WriteValues(ICellBatch batch, Variable columns)
    {
        double[] column = new double[values.Length > 0 ? batch.Open : 0];
        foreach ((int place, double value) in columns.Columns.Zip(values))
        {
            Array.Fill(column, value);
            batch.Write(place, column);
        }
    }
}
