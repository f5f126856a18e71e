using GpuDynamics.Kernels;

namespace GpuDynamics.Orbits;

/// <summary>The steps between two tests of the open cells.</summary>
/// <param name="Start">The steps taken before it.</param>
/// <param name="Steps">Its length, without that of a probe.</param>
/// <param name="Watch">How it looks for a near return: in its last steps, or after them if the watch is a probe.</param>
/// <param name="SurveyedBefore">For a stage that carries a tangent, the steps for which earlier stages have carried it.</param>
internal sealed record Stage(long Start, long Steps, Watch Watch, long? SurveyedBefore = null)
{
    public long End => Start + Steps;

    /// <summary>Whether it averages the states in its steps before the watch.</summary>
    public bool Averages { get; init; }

    /// <summary>
    /// The weighted growth of a tangent whose length is proportional to its age: the integral of 30t²(1 − t)²/(a + t)
    /// over the stage, where a is its age at the start in lengths of the stage.
    /// </summary>
    public double Shear
    {
        get
        {
            const int Points = 64;
            double age = (double)SurveyedBefore.GetValueOrDefault() / Steps, sum = 0;
            for (double t = 0.5 / Points; t < 1; t += 1.0 / Points)
            {
                sum += 30 * t * t * (1 - t) * (1 - t) / (age + t);
            }

            return sum / Points;
        }
    }
}

/// <summary>
/// The stages of a classification. They depend on the settings, the forcing and the precision alone, so a cell's
/// label does not depend on the device or on its neighbours.
/// </summary>
internal static class StageSchedule
{
    /// <summary>Returns are sought over this many steps even if shorter periods alone are wanted, to know a longer cycle for one.</summary>
    private const int ShortestReach = 64;

    /// <summary>A stage of eight times this length or more looks for returns over so many steps.</summary>
    private const int LongestSpareProbe = 256;

    /// <summary>The share of the budget that each of the first two surveys takes.</summary>
    private const double SurveyShare = 0.2;

    /// <summary>The share of the budget in the stage of averages. Its first three quarters see a cycle as long as a survey does.</summary>
    private const double AverageShare = SurveyShare * 4 / 3;

    /// <summary>Shorter averages seldom converge.</summary>
    private const int ShortestAverage = 200;

    /// <summary>Until this step most open orbits are about to settle on a short cycle, and their first near return will do.</summary>
    private const int Early = 400;

    /// <summary>The ends of the surveys of undecided orbits, in budgets.</summary>
    private static readonly double[] Extensions = [1.4, 2, 3, 4.5, 7, 10];

    /// <summary>All stages or, given <paramref name="until"/>, plain ones up to that step, which find cycles and failures alone.</summary>
    public static IReadOnlyList<Stage> Of(OrbitSettings settings, int forcing, OrbitTolerances tolerances, bool averages, int? until = null)
    {
        List<Stage> stages = [];
        int reach = Math.Max(ShortestReach, settings.MaxPeriod), stride = tolerances.Stride;
        long survey = (long)(settings.Steps * SurveyShare) / stride * stride;
        bool surveys = until is null && survey >= 4 * stride;
        long plainEnd = until ?? (surveys ? settings.Steps - (2 * survey) : 10L * settings.Steps);
        long window = (long)(settings.Steps * AverageShare) / AverageKernel.Parts * AverageKernel.Parts, firstAveraged = (long)(settings.Steps * SurveyShare);
        averages &= until is null && window >= Math.Max(ShortestAverage, VerdictKernel.FewestSeasons * forcing);
        for (long start = 0; start < plainEnd; start = stages[^1].End)
        {
            long watch = InPhase(reach, forcing, window);
            if (averages && start >= firstAveraged && start + window + watch <= plainEnd)
            {
                stages.Add(new Stage(start, window + watch, new Watch((int)watch, tolerances.Close, 0, false)) { Averages = true });
                averages = false;
                continue;
            }

            long steps = Math.Max(48, start / 2);
            steps = start + (steps * 3 / 2) > plainEnd ? plainEnd - start : steps;
            bool early = start + steps <= Early && start + steps < plainEnd;
            long watched = InPhase(early ? Math.Max(12, (start + steps) / 12) : reach, forcing, steps);
            stages.Add(new Stage(start, steps, early ? new Watch((int)watched, 3e-3, 3e-3, false) : new Watch((int)watched, tolerances.Close, 0, false)));
        }

        if (!surveys)
        {
            return stages;
        }

        // Where the forcing has no effect, a cycle is back in phase with it only after their common multiple. A long stage
        // can afford to look further still, for the long cycles that would pass for invariant curves.
        Watch Probe(long steps)
        {
            long watched = Math.Max((long)reach * forcing, Math.Min(steps / 8, LongestSpareProbe));
            return new Watch((int)InPhase(Math.Min(watched, OrbitSettings.LongestPeriod), forcing, settings.Steps), 1e-2, 0, true);
        }

        stages.Add(new Stage(plainEnd, survey, Watch.None, 0));
        stages.Add(new Stage(plainEnd + survey, survey, Probe(0), survey));
        foreach (double budgets in Extensions)
        {
            long start = stages[^1].End, end = (long)(budgets * settings.Steps);
            Watch probe = Probe(end - start);
            end = Math.Min(end, (10L * settings.Steps) - probe.Steps);
            stages.Add(new Stage(start, (end - start) / stride * stride, probe, start - plainEnd));
        }

        return stages;
    }

    /// <summary>The least multiple of the forcing period that covers <paramref name="steps"/>, or the greatest within a limit.</summary>
    private static long InPhase(long steps, int forcing, long limit) => Math.Min((steps + forcing - 1) / forcing, limit / forcing) * forcing;
}
