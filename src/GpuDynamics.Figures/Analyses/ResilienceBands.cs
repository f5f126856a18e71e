namespace GpuDynamics.Figures;

/// <summary>The two panels of a survey along an axis.</summary>
internal sealed class ResilienceBands(ResilienceSurvey survey, ResilienceRegions regions)
{
    /// <summary>The rows of cells that the shares divide among them.</summary>
    private const int Rows = 1000;

    private const double Aspect = 0.36;

    private readonly Axis axis = survey.Axis!;

    private PanelAxis X => PanelAxis.Of(axis, survey.Model);

    /// <summary>The attractors from the bottom up in the order of their series, and on top the starts that reach none.</summary>
    public Panel Shares()
    {
        OrderedDictionary<(int Id, ModeLabel Label), double> shares = [];
        ushort[] cells = new ushort[axis.Size * Rows];
        foreach ((int column, ResilienceProfile profile) in survey.Profiles.Index())
        {
            double below = 0;
            int row = 0;
            foreach (((int, ModeLabel) band, double share) in BandsOf(profile))
            {
                shares[band] = shares.GetValueOrDefault(band) + (share / axis.Size);
                below += share;
                for (int place = shares.IndexOf(band); row < Math.Min(Rows, Math.Round(below * Rows)); row++)
                {
                    cells[(row * axis.Size) + column] = (ushort)place;
                }
            }
        }

        Region[] bands = [.. shares.Select(band =>
            band.Key.Id > 0 ? regions[band.Key.Id]
            : band.Key.Label.Mode == Mode.Missing ? regions.Of(band.Key.Label, band.Value) with { Label = "too many attractors" }
            : regions.Of(band.Key.Label, band.Value))];
        var raster = new LabelRaster(new Extent(axis.Low, axis.High, 0, 1), axis.Size, Rows, cells, bands);
        return new Panel(X with { Label = "" }, new PanelAxis("share of the starts", 0, 1), [raster]) { Aspect = Aspect };
    }

    /// <summary>A line for each attractor in the ink of its band. Where a series changes its mode, the lines meet halfway.</summary>
    public Panel Shocks()
    {
        Dictionary<(int Series, int Cell), double> sizes = [];
        SortedDictionary<int, List<(int Series, int Cell)>> places = [];
        foreach ((int cell, ResilienceProfile profile) in survey.Profiles.Index())
        {
            foreach (AttractorResilience attractor in profile.Attractors.Where(attractor => attractor.Shock is not null))
            {
                sizes[(attractor.Series, cell)] = attractor.Shock!.Size;
                places.TryAdd(attractor.Id, []);
                places[attractor.Id].Add((attractor.Series, cell));
            }
        }

        List<Layer> layers = [];
        foreach ((int id, List<(int Series, int Cell)> own) in places.Reverse())
        {
            List<Point> line = [], alone = [];
            foreach ((int i, (int series, int cell)) in own.Index())
            {
                var point = new Point(axis.Centre(cell), sizes[(series, cell)]);
                Point Halfway(int side) => sizes.TryGetValue((series, cell + side), out double size)
                    ? new Point((point.X + axis.Centre(cell + side)) / 2, (point.Y + size) / 2)
                    : Point.Gap;
                line.AddRange(i > 0 && own[i - 1].Cell == cell - 1 ? [point] : [Point.Gap, Halfway(-1), point]);
                line.AddRange(i + 1 < own.Count && own[i + 1].Cell == cell + 1 ? [] : [Halfway(1)]);
                alone.AddRange(Halfway(-1).IsFinite || Halfway(1).IsFinite ? [] : [point]);
            }

            layers.Add(new Line(line, regions[id].Ink) { Width = 1.7 });
            layers.Add(new Markers(alone, regions[id].Ink) { Size = 2.4 });
        }

        return new Panel(X, new PanelAxis(ResilienceFigures.Scaled(survey, "fatal shock"), 0), layers) { Aspect = Aspect };
    }

    private static IEnumerable<((int Id, ModeLabel Label) Band, double Share)> BandsOf(ResilienceProfile profile) =>
        profile.HasTooManyAttractors
        ? [((0, default), 1)]
        : profile.Attractors.Select(attractor => ((attractor.Id, attractor.Label), attractor.Fraction))
            .Concat(profile.Failures.Select(failure => ((0, failure.Fate.Label), failure.Fraction)));
}
