using System.Runtime.InteropServices;
using GpuDynamics.Devices;
using GpuDynamics.Kernels;

namespace GpuDynamics.Orbits;

/// <summary>
/// Settles many batches, and leaves the last few open orbits of each to be finished together. Those take nine in ten of a batch's steps
/// in sequence, and alone they would leave a GPU nearly empty. Orbits are numbered through all batches, from 0 after each drain.
/// </summary>
internal sealed class OrbitPool(OrbitClassifier classifier, OrbitBatch batch)
{
    /// <summary>A batch is sized to fill a GPU sixteen times over, so with this part of it left three quarters of the GPU are idle.</summary>
    private const int ThinPart = 64;

    private readonly SortedDictionary<int, Waiting> beforeStage = [];
    private Waiting doubted = new(classifier.Cell.Inputs.Columns);
    private int begun;

    private int Thin => batch.Capacity / ThinPart;

    /// <summary>Like <see cref="OrbitBatch.Settle"/>, but some results are left to <see cref="Drain"/>.</summary>
    public void Settle(int count, CancellationToken cancellationToken)
    {
        ICellBatch cells = batch.Begin(count);
        classifier.Start(cells, cancellationToken);
        int first = begun, stage = 0;
        begun += count;
        int room = Math.Min(Thin, batch.Capacity - beforeStage.Values.Sum(waiting => waiting.Orbits.Count));
        while (stage < classifier.Stages.Count && cells.Open > (stage == 0 ? 0 : room))
        {
            classifier.RunStage(cells, stage++, null, cancellationToken);
        }

        PutBy(cells, stage, count, orbit => first + orbit, cancellationToken);
    }

    /// <summary>Finishes the orbits that were left.</summary>
    /// <param name="take">Called whenever the batch holds newer results, with the numbers of their orbits.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public void Drain(Action<List<int>> take, CancellationToken cancellationToken)
    {
        while (beforeStage.Count > 0)
        {
            (int stage, Waiting waiting) = beforeStage.First();
            beforeStage.Remove(stage);
            ICellBatch cells = Resume(waiting);
            for (int end = beforeStage.Keys.FirstOrDefault(classifier.Stages.Count); stage < end && cells.Open > 0; stage++)
            {
                classifier.RunStage(cells, stage, null, cancellationToken);
            }

            PutBy(cells, stage, waiting.Orbits.Count, orbit => waiting.Orbits[orbit], cancellationToken);
            take(waiting.Orbits);
        }

        if (doubted.Orbits.Count > 0)
        {
            SetInputs(doubted);
            batch.Settle(doubted.Orbits.Count, cancellationToken);
            take(doubted.Orbits);
        }

        (begun, doubted) = (0, new Waiting(classifier.Cell.Inputs.Columns));
    }

    /// <summary>Keeps the open orbits for their next stage. Those in doubt, if they are few, will begin again with those of other batches.</summary>
    private void PutBy(ICellBatch cells, int stage, int count, Func<int, int> numberOf, CancellationToken cancellationToken)
    {
        if (cells.Open > 0 && stage < classifier.Stages.Count)
        {
            Waiting waiting = beforeStage[stage] = beforeStage.GetValueOrDefault(stage) ?? new Waiting(classifier.KeptAfter(stage - 1));
            waiting.Orbits.AddRange(cells.Origins().Select(numberOf));
            double[] values = new double[cells.Open];
            foreach ((int column, List<double> kept) in waiting.Columns)
            {
                cells.ReadOpen(column, values);
                kept.AddRange(values);
            }
        }

        ReadOnlySpan<double> reasons = batch.Column(classifier.Cell.Reason).AsSpan(0, count);
        if (reasons.Count(ReasonCode.Doubt) > Math.Min(Thin, batch.Capacity - doubted.Orbits.Count))
        {
            batch.Revise(cancellationToken);
            return;
        }

        for (int orbit = 0, skipped; (skipped = reasons[orbit..].IndexOf(ReasonCode.Doubt)) >= 0; orbit++)
        {
            orbit += skipped;
            doubted.Orbits.Add(numberOf(orbit));
            foreach ((int column, double[] input) in classifier.Cell.Inputs.Columns.Zip(batch.Inputs))
            {
                doubted.Columns[column].Add(input[orbit]);
            }
        }
    }

    private ICellBatch Resume(Waiting waiting)
    {
        SetInputs(waiting);
        ICellBatch cells = batch.Begin(waiting.Orbits.Count);
        foreach ((int column, List<double> kept) in waiting.Columns)
        {
            cells.Write(column, CollectionsMarshal.AsSpan(kept));
        }

        return cells;
    }

    private void SetInputs(Waiting waiting)
    {
        foreach ((int column, double[] input) in classifier.Cell.Inputs.Columns.Zip(batch.Inputs))
        {
            waiting.Columns[column].CopyTo(input);
        }
    }

    /// <summary>Orbits by their numbers, and the columns that they need to go on.</summary>
    private sealed class Waiting(int[] columns)
    {
        public List<int> Orbits { get; } = [];

        public Dictionary<int, List<double>> Columns { get; } = columns.ToDictionary(column => column, _ => new List<double>());
    }
}
