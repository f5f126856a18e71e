using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using GpuDynamics.Threads;

namespace GpuDynamics.Orbits;

/// <summary>The launches of one pass of a <see cref="LyapunovBatch"/>. The lengths of its parts are in rounds, and come in this order.</summary>
/// <param name="FirstStep">The first value of n.</param>
/// <param name="IsMoved">Whether the orbits start at given states.</param>
/// <param name="Skipped">Plain steps, after which the state is marked.</param>
/// <param name="Followed">More plain steps.</param>
/// <param name="Aligning">Steps with tangents, which do not count.</param>
/// <param name="Measured">Steps that count.</param>
internal sealed record LyapunovRun(int FirstStep, bool IsMoved, int Skipped = 0, int Followed = 0, int Aligning = 0, int Measured = 0)
{
    /// <summary>Whether the steps that count do so with smooth weights.</summary>
    public bool IsWeighted { get; init; }

    public void Compute(CompiledModel model, ExponentCode code, ICellBatch batch, CancellationToken cancellationToken)
    {
        LyapunovKernels kernels = code.Cell;
        model.WriteValues(batch, kernels.Values);
        int[] allColumns = [.. Enumerable.Range(0, kernels.Layout.Columns)];

        // Most orbits that fail do so at once, so the first stages are short.
        int stageRounds = 2;
        void Stages(Background<Kernel> recording, int rounds, bool endsRun, bool option, bool scouting = false)
        {
            while (rounds > 0 && batch.Open > 0)
            {
                int stage = Math.Min(rounds, stageRounds), effort = recording == code.Advance ? 1 : 1 + kernels.Growth.Length;
                Kernel kernel = recording.Get(cancellationToken);
                int own = recording == code.Weigh ? Measured - rounds : scouting ? 1 : 0;
                ReadOnlySpan<double> arguments = [stage, endsRun && stage == rounds ? 1 : 0, option ? 1 : 0, own, Measured];
                batch.Run(kernel, arguments[..kernel.Arguments], stage * LyapunovKernels.Round * effort, cancellationToken);
                batch.Retire(kernels.Status.Columns[0], allColumns);
                (rounds, stageRounds) = (rounds - stage, Math.Min(4 * stageRounds, CycleWatch.Window));
            }
        }

        batch.Run(code.Start.Get(cancellationToken), [FirstStep, IsMoved ? 1 : 0, 0], 1, cancellationToken);
        if (kernels.IsWide)
        {
            // Without exponents, the scouting run is all there is to do.
            Stages(code.Advance, Skipped, endsRun: false, option: true, scouting: true);
            Stages(code.Advance, Followed + Aligning + Measured, endsRun: false, option: false, scouting: true);
            if (Measured == 0 || batch.Open == 0)
            {
                return;
            }

            batch.Run(code.Start.Get(cancellationToken), [FirstStep, IsMoved ? 1 : 0, 1], 1, cancellationToken);
        }

        Stages(code.Advance, Skipped, endsRun: false, option: !kernels.IsWide);
        Stages(code.Advance, Followed, endsRun: true, option: false);
        Stages(code.Measure, Aligning, endsRun: false, option: false);
        stageRounds = CycleWatch.Window;
        Stages(IsWeighted ? code.Weigh : code.Measure, Measured, endsRun: true, option: true);
    }
}
