using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Orbits;

/// <summary>A batch of orbits and where they ended. A column is fetched from the device when it is first asked for.</summary>
internal sealed class OrbitBatch : IDisposable
{
    private readonly OrbitClassifier classifier;
    private readonly OrbitColumns cell;
    private readonly TwoPassBatch batch;
    private readonly int[] results;
    private readonly double[]?[] fetched, buffers;
    private readonly OrbitEnd end;
    private IStageExtension? extension;
    private int orbits;

    /// <param name="classifier">What settles the orbits.</param>
    /// <param name="device">Where it does so.</param>
    /// <param name="orbits">The most orbits that the caller could use.</param>
    /// <param name="keepsEnds">Whether <see cref="EndOf"/> is wanted, and not the labels alone.</param>
    public OrbitBatch(OrbitClassifier classifier, IDevice device, long orbits, bool keepsEnds = true)
    {
        (this.classifier, cell) = (classifier, classifier.Cell);
        batch = new TwoPassBatch(device, cell.Layout, orbits, (cell.Reason.Columns[0], ReasonCode.Doubt), () =>
            new Pass(classifier.Wide.Cell.Layout, (wide, token) => classifier.Wide.RunStages(wide, null, token)));
        results = OrbitClassifier.ColumnsOf([cell.Mode, cell.Period, cell.Extinct, cell.Lyapunov, cell.Reason, .. keepsEnds ? new[] { cell.ClosedAt, cell.State } : []]);
        (fetched, buffers) = (new double[]?[cell.Layout.Columns], new double[]?[cell.Layout.Columns]);
        Inputs = Array.ConvertAll(cell.Inputs.Columns, _ => new double[batch.Capacity]);
        end = new OrbitEnd(new double[Inputs.Length], new double[cell.State.Length]);
    }

    public int Capacity => batch.Capacity;

    /// <summary>For each input of the map, its value in each orbit. The caller fills it.</summary>
    public double[][] Inputs { get; }

    public double[] Periods => Column(cell.Period);

    /// <summary>Adds kernels, which read a table, to the stages of the first pass from now on.</summary>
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
        classifier.RunStages(Begin(count), extension, cancellationToken);
        Revise(cancellationToken);
    }

    /// <summary>Gives the cells of the first pass, which hold their inputs, to a caller that runs the stages itself.</summary>
    public ICellBatch Begin(int count)
    {
        Array.Clear(fetched);
        batch.Begin(orbits = count, results);
        for (int i = 0; i < Inputs.Length; i++)
        {
            batch.Write(cell.Inputs.Columns[i], Inputs[i].AsSpan(0, count));
        }

        return batch.First;
    }

    /// <inheritdoc cref="TwoPassBatch.Revise"/>
    public void Revise(CancellationToken cancellationToken)
    {
        batch.Revise(cancellationToken);
        Array.Clear(fetched);
    }

    public ModeLabel LabelOf(int orbit) => new((Mode)(int)Column(cell.Mode)[orbit], (int)Periods[orbit], (int)Column(cell.Extinct)[orbit]);

    public Reason ReasonOf(int orbit) => (Reason)(int)Column(cell.Reason)[orbit];

    /// <summary>Whether an orbit needed wide numbers.</summary>
    public bool IsWide(int orbit) => batch.IsRevised(orbit);

    public double ExponentOf(int orbit) => Column(cell.Lyapunov)[orbit];

    /// <summary>The end of an orbit, valid until the next call.</summary>
    public OrbitEnd EndOf(int orbit)
    {
        (end.Label, end.Lyapunov) = (LabelOf(orbit), Column(cell.Lyapunov)[orbit]);
        end.Step = ((long)Column(cell.ClosedAt)[orbit] * OrbitColumns.StepUnit) + (long)Column(cell.ClosedAt, 1)[orbit];
        for (int i = 0; i < Inputs.Length; i++)
        {
            end.Inputs[i] = Inputs[i][orbit];
        }

        for (int i = 0; i < end.Point.Length; i++)
        {
            end.Point[i] = Column(cell.State, i)[orbit];
        }

        DeepLows.Adopt(end.Point, cell.Layout.Format, batch.IsRevised(orbit));
        return end;
    }

    /// <summary>One element of a result, in every orbit.</summary>
    public double[] Column(Variable result, int element = 0) => fetched[result.FirstColumn!.Value + element] ?? Fetch(result.FirstColumn.Value + element);

    public void Dispose() => batch.Dispose();

    private double[] Fetch(int column)
    {
        double[] values = buffers[column] ??= new double[Capacity];
        batch.Read(column, values.AsSpan(0, orbits));
        return fetched[column] = values;
    }
}
