using GpuDynamics.Compilation;

namespace GpuDynamics.Analyses.Equilibria;

/// <summary>The exact second and third derivatives of a <see cref="ReturnMap"/> at its last evaluation, in the units of its box.</summary>
internal sealed class HigherDerivatives(ReturnMap map)
{
    private readonly DerivativeTape tape = new(map.Source.NodeReader);
    private readonly double[] scales = map.Box.Scales;
    private long recorded = -1;

    /// <summary>The jets of F from those of its argument.</summary>
    public Jet[] Push(Func<int, Jet> start)
    {
        var jets = new Jet[map.States];
        for (int i = 0; i < jets.Length; i++)
        {
            jets[i] = scales[i] * start(i);
        }

        jets = Tape().Push(jets);
        for (int i = 0; i < jets.Length; i++)
        {
            jets[i] = 1 / scales[i] * jets[i];
        }

        return jets;
    }

    /// <summary>
    /// The gradient of wᵀ·DF·v by the states and then the inputs, which keep their own units. What is not finite counts as 0, as it
    /// does among the slopes.
    /// </summary>
    /// <param name="weights">w.</param>
    /// <param name="direction">v, of the states and perhaps of the inputs too.</param>
    public double[] SlopeGradient(ReadOnlySpan<double> weights, ReadOnlySpan<double> direction)
    {
        Span<double> w = stackalloc double[map.States], v = stackalloc double[map.Host.Columns];
        direction.CopyTo(v);
        for (int i = 0; i < w.Length; i++)
        {
            (w[i], v[i]) = (weights[i] / scales[i], v[i] * scales[i]);
        }

        double[] gradient = Tape().SlopeGradient(w, v);
        for (int j = 0; j < gradient.Length; j++)
        {
            gradient[j] = !double.IsFinite(gradient[j]) ? 0 : j < w.Length ? gradient[j] * scales[j] : gradient[j];
        }

        return gradient;
    }

    private DerivativeTape Tape()
    {
        if (recorded != map.Evaluations)
        {
            Span<double> state = stackalloc double[map.States];
            tape.Rewind();
            for (int step = 0, n = map.Host.Map.FirstStep; step < map.Length; step++, n = map.Host.After(n))
            {
                map.MoveInside(map.StateAt(step), state);
                tape.Record(state, n, map.Inputs);
            }

            recorded = map.Evaluations;
        }

        return tape;
    }
}
