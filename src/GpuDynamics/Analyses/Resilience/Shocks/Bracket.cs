namespace GpuDynamics.Analyses.Resilience;

/// <summary>
/// Closes in by bisection on a size at which one of some rays turns fatal. A ray that is safe where another is fatal drops out, so
/// the best of many costs little more than one.
/// </summary>
/// <param name="rays">Each gives a push for a size.</param>
/// <param name="low">A size at which they are taken to be safe.</param>
/// <param name="high">A size at which one may be fatal.</param>
/// <param name="effort">How many cuts a round makes.</param>
internal sealed class Bracket(IReadOnlyList<Func<double, Push>> rays, double low, double high, Effort effort)
{
    /// <summary>The last push that was fatal, at <see cref="High"/>; null while none was.</summary>
    public Push? Fatal { get; private set; }

    public double High => high;

    /// <summary>Goes on until the interval is a share of its upper end, or lies below <paramref name="least"/>.</summary>
    public IEnumerable<Step> Narrow(double share, double least)
    {
        while (high - low > share * high && high > least)
        {
            int cuts = rays.Count > effort.Cuts ? 1 : effort.Cuts;
            double[] sizes = new double[cuts];
            var pushes = new Push[cuts * rays.Count];
            for (int i = 0; i < pushes.Length; i++)
            {
                int cut = i / rays.Count;
                pushes[i] = rays[i % rays.Count](sizes[cut] = low + ((high - low) * (cut + 1) / (cuts + 1)));
            }

            yield return Step.Try(pushes);
            int first = Array.FindIndex(pushes, push => push.IsFatal), safe = first < 0 ? cuts : first / rays.Count;
            low = safe > 0 ? sizes[safe - 1] : low;
            if (first >= 0)
            {
                (Fatal, high) = (pushes[first], sizes[safe]);
                rays = rays.Count == 1 ? rays : [.. rays.Where((_, ray) => pushes[(safe * rays.Count) + ray].IsFatal)];
            }
        }
    }
}
