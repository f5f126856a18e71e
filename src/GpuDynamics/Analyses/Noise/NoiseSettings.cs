using System.Text.Json.Nodes;
using GpuDynamics.Kernels;
using GpuDynamics.Models;
using GpuDynamics.Planes;

namespace GpuDynamics;

/// <summary>Which runs of a model's noise are drawn. Every cell of a result gets the same runs.</summary>
public sealed record NoiseSettings
{
    internal const int MostReplicates = 10_000_000;

    /// <summary>Picks the noise: any whole number from 0. The same seed gives the same bits on every device.</summary>
    public int Seed
    {
        get;
        init => field = value >= 0 ? value : throw new InputException($"The seed cannot be negative: {value}.");
    } = 1;

    /// <summary>How many independent runs are averaged, from 1 to 10,000,000.</summary>
    public int Replicates
    {
        get;
        init => field = value is >= 1 and <= MostReplicates
            ? value
            : throw new InputException($"The number of replicates must be from 1 to {MostReplicates}, not {value}.");
    } = 1;

    /// <summary>For a map whose last input is the replicate.</summary>
    internal Realization EachRun => new(Seed) { HasReplicates = true };

    internal Realization FirstRun => new(Seed);

    /// <summary>The settings that a result records.</summary>
    internal static NoiseSettings Of(PlaneHeader header) => new() { Seed = header.Seed ?? 1, Replicates = header.Replicates };

    /// <summary>Adds what can change a result to its <see cref="PlaneHeader.Options"/>.</summary>
    internal JsonObject AddTo(JsonObject options, bool isDrawn)
    {
        if (isDrawn)
        {
            options[PlaneHeader.SeedOption] = Seed;
        }

        if (Replicates > 1)
        {
            options[PlaneHeader.ReplicatesOption] = Replicates;
        }

        return options;
    }

    /// <summary>Refuses a distribution that does not exist at an end of the axes, and more draws than the precision can count.</summary>
    internal void Check(Model model, Axis[] axes, int steps, NumberFormat format)
    {
        string[] names = Array.ConvertAll(axes, axis => axis.Name);
        if (!model.HasActiveNoise(names))
        {
            return;
        }

        for (int corner = 0; corner < 1 << axes.Length; corner++)
        {
            model.CheckNoise(names, [.. axes.Select((axis, i) => axis.Centre(((corner >> i) & 1) * (axis.Size - 1)))]);
        }

        // An orbit may be followed a few hundred steps past its budget.
        long most = Draws.Counters(format) / 1_000_000 * 1_000_000;
        if (Math.Max(steps, Replicates) > most)
        {
            throw new InputException($"In single precision noise is limited to {most} steps and {most} replicates. Use double precision.");
        }
    }
}
