using System.Text.Json.Nodes;
using static GpuDynamics.Cli.Tests.Gallery.Expect;

namespace GpuDynamics.Cli.Tests.Gallery;

/// <summary>What the studies of resilience show.</summary>
internal static class ResilienceClaims
{
    /// <summary>
    /// A rare fox grows where s²W + sc > 1, with s = 1 − h₂ and W = 0.9x₁/(0.15 + x₁) = 0.80735 at the rodents' own fixed point. So it
    /// dies out at h₂ = 0.0728. Without harvest the fixed point takes a shock of 0.6254.
    /// </summary>
    [Claim("resilience-harvest", Size = "3")]
    public static void Harvest_of_the_prey_ends_the_rival_cycle_and_harvest_of_the_predator_ends_the_predator(Result[] panels)
    {
        static JsonNode[] Of(Result panel, int period) =>
            Some(panel.Json["attractors"]!.AsArray().OfType<JsonNode>().Where(attractor => (int?)attractor["period"] == period));
        static double ShockOf(JsonNode attractor) => (double)attractor["shock"]!["size"]!;

        Assert.Equal(0.02, (double)Assert.Single(Of(panels[0], 3))["at"]!["h1"]!, 1e-9);
        Rising(Of(panels[0], 1).Take(2).Select(ShockOf).Prepend(0.6254));

        Assert.Equal(3, Of(panels[1], 3).Length);
        Assert.Single(Of(panels[1], 1).Select(point => (int)point["series"]!).Distinct());
        Every(Of(panels[1], 1), point => Assert.Equal((double)point["at"]!["h2"]! > 0.0728, point["extinct"]!.AsArray().Count > 0));
    }

    /// <summary>
    /// Against a threshold that grows by v a step, u' = 2u/√(1 + 3u²) − v, which has a fixed point up to v = 2^⅓ − 1. A jump tips the
    /// state once it passes 1. The expected fates are those of that recursion.
    /// </summary>
    [Claim("resilience-ramp", Size = "38x24")]
    public static void A_ramp_tips_the_state_only_if_it_is_both_large_and_fast(Result[] panels)
    {
        static bool Tips(Cell ramp)
        {
            double u = 1;
            for (double left = ramp.Y; left > 0; left -= ramp.Y / ramp.X)
            {
                u = (2 * u / Math.Sqrt(1 + (3 * u * u))) - Math.Min(left, ramp.Y / ramp.X);
            }

            return u < 0;
        }

        string[] attractors = panels[0].Texts("attractor");
        Cell[] tipped = Some(panels[0].Cells.Where((_, cell) => attractors[cell] != attractors[0]));
        Assert.Equal(panels[0].Cells.Where(Tips), tipped);
        Rising(1, tipped.Min(ramp => ramp.Y));
        Rising(Math.Cbrt(2) - 1, tipped.Min(ramp => ramp.Y / ramp.X), 0.29);
    }
}
