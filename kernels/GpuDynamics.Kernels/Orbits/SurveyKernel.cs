using static GpuDynamics.Kernels.Lane;

namespace GpuDynamics.Kernels;

/// <summary>
/// Advances orbits with a tangent vector, and records its growth and the range of each state. The growth is a weighted
/// Birkhoff average (Das et al. 2017) with weight 30t²(1 − t)²: on an invariant curve its error falls as the cube of
/// the length, where that of a plain mean falls as the length.
/// </summary>
internal sealed class SurveyKernel(OrbitColumns cell) : OrbitKernel("survey", cell, 5)
{
    /// <summary>The share of the first survey in which a new tangent is still turning into the direction that grows fastest.</summary>
    private const double Turning = 0.05;

    /// <summary>A state that rises by this factor within a launch is not steadily dying, and may be far larger between the samples.</summary>
    private const double Burst = 1 << 10;

    private static Count Strides => CountArgument(0);

    private Lane StridesDone => Argument(1);

    private Lane StridesInStage => Argument(2);

    private Lane SurveysBefore => Argument(3);

    private Mask IsFirstSurvey => Equal(SurveysBefore, 0);

    /// <summary>1 if a verdict follows this stage, and so an exact return matters; else 0.</summary>
    private static Count OnceIfListening => CountArgument(4);

    public static double[] Arguments(int phase, long step, int strides, long stridesDone, long stridesInStage, int surveysBefore) =>
        Arguments(phase, step, strides, stridesDone, stridesInStage, surveysBefore, surveysBefore > 0 ? 1 : 0);

    public Kernel Record()
    {
        K.If(Equal(StridesDone, 0), Begin);
        Variable state = K.Declare(K.Read(Cell.State)), screen = K.Declare(0), lows = K.Declare(K.Read(Cell.Survey.Low));
        Variable earlierPeaks = K.Declare(LaneVector.Select(StridesDone > 0, Cell.Survey.Peaks(K), LaneVector.Filled(States, 0)));
        Lane[] weights = Array.ConvertAll(K.Read(Cell.Unit), Reciprocal);
        var look = new CloseLook(this);
        K.Repeat(Strides, stride =>
        {
            Count first = stride * Tolerances.Stride;
            K.If(Equal(LaneVector.Norm(K.Read(Cell.Tangent)), 0), () => Seed(K.Read(state), first, weights));
            RepeatStep(Tolerances.Stride, Tolerances.Stride / MostStepsInRound, Tolerances.Stride % MostStepsInRound, cost: 2, done =>
                K.Write(Cell.Tangent, new CarriedTangent(this).Pushed(ScreenedStep(state, screen, first + done), K.Read(Cell.Tangent))));
            K.Repeat(OnceIfListening, _ => K[Cell.Echo] = K.Read(Cell.Anchors).Aggregate(K[Cell.Echo], (least, anchor) => Min(Abs(K[state, 0] - anchor), least)));
            Sample(K.Read(state), (StridesDone + K.ToLane(stride) + 0.5) / StridesInStage, weights);
        });

        // Samples of an orbit that turns by nearly p/Stride crowd in one place. Such an orbit is still open after two surveys.
        Lane[] start = K.Read(Cell.State), peaks = Cell.Survey.Peaks(K);
        Mask thorough = Map.IsWide ? true : Sticks(look, K.Read(state)) | SeemsToLoseGroup(peaks, i => peaks[i] > Max(Abs(start[i]) * Burst, K[earlierPeaks, i]));
        Mask lacking = LaneVector.Any(States, i => IsLost(i, start[i])) | (GroupsOf(i => Equal(peaks[i], 0)) > 0);
        Mask endsStage = StridesDone + K.ToLane(Strides) >= StridesInStage, glances = (SurveysBefore >= 2) & (endsStage | Equal(StridesDone, 0));
        K.If(IsOpen & (K[screen] < K.Format.Largest) & (thorough | lacking | glances), () =>
            look.Walk(Strides * Tolerances.Stride, K.Read(state), new Scrutiny(thorough, lacking, endsStage, glances), lows));
        Arrive(state, screen, Strides * Tolerances.Stride, true);
        if (!Map.IsWide)
        {
            GiveUp(K[Cell.Breaks] > 0, ReasonCode.Doubt);
        }

        return K.Build();
    }

    /// <summary>Whether a state has not moved in this launch, or has met an extreme of the last stage to the last bits, as one that saturates does.</summary>
    private Mask Sticks(CloseLook look, Lane[] end) => LaneVector.Any(States, i => look.IsStill(K[Cell.State, i], end[i])
        | (!IsFirstSurvey & (look.IsStill(K[Cell.Survey.Low, i], K[Cell.PreviousSurvey.Low, i]) | look.IsStill(K[Cell.Survey.High, i], K[Cell.PreviousSurvey.High, i]))));

    /// <summary>Whether a group is next to nothing in all samples, and yet one of its states bursts up among them.</summary>
    private Mask SeemsToLoseGroup(Lane[] peaks, Func<int, Mask> bursts)
    {
        Mask IsSmall(int i) => peaks[i] <= K[Cell.Unit, i] * RangeTrend.Negligible;
        return GroupsOf(IsSmall) > GroupsOf(i => IsSmall(i) & !bursts(i));
    }

    private void Begin()
    {
        for (int i = 0; i < Cell.Survey.All.Length; i++)
        {
            K.Write(Cell.PreviousSurvey.All[i], K.Read(Cell.Survey.All[i]));
        }

        (K[Cell.Survey.Growth], K[Cell.Stretch]) = (0, Select(IsFirstSurvey, 0, K[Cell.Stretch]));
        (K[Cell.Survey.LeastStretch], K[Cell.Survey.GreatestStretch]) = (double.PositiveInfinity, double.NegativeInfinity);
        (K[Cell.Survey.Invasion], K[Cell.Breaks], K[Cell.Plunge], K[Cell.Rebound]) = (0, 0, 0, 0);
        Variable at = K.Declare(K.Read(Cell.State));
        K[Cell.Echo] = double.PositiveInfinity;
        K.Repeat(OnceIfListening * Tolerances.Stride, done =>
        {
            K[Cell.Anchors, done] = K[at, 0];
            K.Write(at, Step(K.Read(at), done).Next);
        });
        K.Write(Cell.Survey.Low, LaneVector.Filled(States, double.PositiveInfinity));
        K.Write(Cell.Survey.High, LaneVector.Filled(States, double.NegativeInfinity));
        if (!Map.IsWide)
        {
            K.Write(Cell.Tangent, LaneVector.Select(IsFirstSurvey, LaneVector.Filled(States, 0), K.Read(Cell.Tangent)));
        }
    }

    private void Seed(Lane[] state, Count done, Lane[] weights)
    {
        Lane[] chord = new CarriedTangent(this).Chord(state, done);
        Renormalise(chord, Length(chord, state, weights));
    }

    /// <summary>A tangent's length at a state. In wide numbers a state far below its unit counts by its logarithm, which keeps a crash from passing for contraction.</summary>
    private Lane Length(Lane[] tangent, Lane[] state, Lane[] weights) => LaneVector.Norm(
        tangent, Map.IsWide ? LaneVector.Of(States, i => Max(weights[i], Reciprocal(DeepLows.Doubling(state[i], K.Format)) * DeepLows.Crashed)) : weights);

    private void Sample(Lane[] state, Lane time, Lane[] weights)
    {
        Lane[] tangent = K.Read(Cell.Tangent);
        Lane length = Length(tangent, state, weights), bump = time * (1 - time);

        // A tangent that vanished or overflowed counts as having just reached the end of the range.
        Lane growth = LaneMath.Log(Max(Min(length, K.Format.Largest), K.Format.SmallestNormal));
        K[Cell.Breaks] += Select(Number.IsSteep(length), double.PositiveInfinity, Select(Equal(length, 0), -1, 0));
        K[Cell.Survey.Growth] = Fma(30 * bump * bump, growth, K[Cell.Survey.Growth]);

        Lane stretch = K[Cell.Stretch] + growth, aligned = Select(IsFirstSurvey & (time < Turning), double.NaN, stretch);
        (K[Cell.Stretch], K[Cell.Survey.LeastStretch]) = (stretch, Min(aligned, K[Cell.Survey.LeastStretch]));
        K[Cell.Survey.GreatestStretch] = Max(aligned, K[Cell.Survey.GreatestStretch]);
        K.Write(Cell.Survey.Low, LaneVector.Of(States, i => Min(state[i], K[Cell.Survey.Low, i])));
        K.Write(Cell.Survey.High, LaneVector.Of(States, i => Max(state[i], K[Cell.Survey.High, i])));
        Renormalise(tangent, length);
    }

    /// <summary>Stores a tangent at length 1, or zeros if it is lost. Parts that are fading towards subnormal numbers are dropped.</summary>
    private void Renormalise(Lane[] tangent, Lane length)
    {
        if (Map.IsWide)
        {
            K.Write(Cell.Tangent, new CarriedTangent(this).Shortened(tangent, length));
            return;
        }

        Mask usable = (length >= K.Format.SmallestNormal) & (length <= K.Format.Largest);
        Lane factor = 1 / length;
        K.Write(Cell.Tangent, LaneVector.Of(States, i =>
            Select(usable & (Abs(tangent[i] * factor) >= K.Format.SmallestNormal), tangent[i] * factor, 0)));
    }
}
