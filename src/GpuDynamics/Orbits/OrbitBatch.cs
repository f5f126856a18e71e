using GpuDynamics.Analyses.Modes;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Orbits;

/// <summary>A batch of orbits and where they ended. A column is fetched from the device when it is first asked for.</summary>
internal sealed class OrbitBatch : IDisposable
{
    private const int ModeColumn = 0, PeriodColumn = 1, ExtinctColumn = 2, LyapunovColumn = 3, ReasonColumn = 4, StepColumns = 5, StateColumns = 7;

    private readonly OrbitClassifier classifier;
    private readonly TwoPassBatch batch;
    private readonly int[] results;
    private readonly double[]?[] fetched, buffers;
    private readonly OrbitEnd end;
    private IStageExtension? extension;
    private int orbits;

    /// <param name="classifier">What settles the orbits.</param>
    /// <param name="device">Where it does so.</param>
    /// <param name="orbits">The most orbits that the caller could use.</param>
    public OrbitBatch(OrbitClassifier classifier, IDevice device, long orbits)
    {
        OrbitColumns cell = classifier.Cell;
        (this.classifier, batch) = (classifier, classifier.CreateBatch(device, orbits));
        results = [.. classifier.LabelColumns, .. cell.ClosedAt.Columns, .. cell.State.Columns];
        (fetched, buffers) = (new double[]?[results.Length], new double[]?[results.Length]);
        Inputs = Array.ConvertAll(cell.Inputs.Columns, _ => new double[batch.Capacity]);
        end = new OrbitEnd(new double[Inputs.Length], new double[cell.State.Length]);
    }

    public int Capacity => batch.Capacity;

    /// <summary>For each input of the map, its value in each orbit. The caller fills it.</summary>
    public double[][] Inputs { get; }

    /// <summary>The period column of every orbit.</summary>
    public double[] Periods => Column(PeriodColumn);

    /// <summary>Adds kernels, which read a table, to the classifier's stages from now on.</summary>
    public void Extend(IStageExtension kernels, double[] table)
    {
        if (extension != kernels)
        {
            batch.First.SetTable(table);
            extension = kernels;
        }
    }

    public void Settle(int count, CancellationToken cancellationToken)
    {
        batch.Begin(orbits = count, results);
        for (int i = 0; i < Inputs.Length; i++)
        {
            batch.Write(classifier.Cell.Inputs.Columns[i], Inputs[i].AsSpan(0, count));
        }

        classifier.Settle(batch, extension, cancellationToken);
        Array.Clear(fetched);
    }

    public ModeLabel LabelOf(int orbit) => new((Mode)(int)Column(ModeColumn)[orbit], (int)Periods[orbit], (int)Column(ExtinctColumn)[orbit]);

    public Reason ReasonOf(int orbit) => (Reason)(int)Column(ReasonColumn)[orbit];

    /// <summary>The end of an orbit, valid until the next call.</summary>
    public OrbitEnd EndOf(int orbit)
    {
        (end.Label, end.Lyapunov) = (LabelOf(orbit), Column(LyapunovColumn)[orbit]);
        end.Step = ((long)Column(StepColumns)[orbit] * OrbitColumns.StepUnit) + (long)Column(StepColumns + 1)[orbit];
        for (int i = 0; i < Inputs.Length; i++)
        {
            end.Inputs[i] = Inputs[i][orbit];
        }

        for (int i = 0; i < end.Point.Length; i++)
        {
            end.Point[i] = Column(StateColumns + i)[orbit];
        }

        DeepLows.Adopt(end.Point, classifier.Cell.Layout.Format, batch.IsRevised(orbit));
        return end;
    }

    public void Dispose() => batch.Dispose();

    private double[] Column(int result) => fetched[result] ?? Fetch(result);

    private double[] Fetch(int result)
    {
        double[] values = buffers[result] ??= new double[Capacity];
        batch.Read(results[result], values.AsSpan(0, orbits));
        return fetched[result] = values;
    }
}
