using GpuDynamics.Attractors;
using GpuDynamics.Orbits;

namespace GpuDynamics.Figures;

/// <summary>Draws basins of attraction.</summary>
public static class BasinFigures
{
    /// <summary>The points that all sets of a figure share, and the fewest that one gets.</summary>
    private const int SetPoints = 6000, FewestSetPoints = 300;

    /// <summary>Where a strip has its attractors: below the names of the basins, in the middle.</summary>
    private const double StripHeight = 0.15;

    /// <summary>The basins with their legend, the attractors marked on them, and the settings in the caption.</summary>
    /// <param name="map">The basins.</param>
    /// <param name="view">What is shown; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The view's manifolds do not lie in the plane of the basins.</exception>
    public static Figure ToFigure(this BasinMap map, BasinView? view = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(map);
        view ??= new BasinView();
        Model model = map.Model;
        if (view.Manifolds is { } curves && new ManifoldSettings().Over(model, map.Plane) is var own
            && (model.DeclaredName(own.X!), model.DeclaredName(own.Y!)) != (curves.X.State, curves.Y.State))
        {
            throw new InputException(
                $"The manifolds lie over {curves.X.State} and {curves.Y.State}, and the basins over {own.X} and {own.Y}.");
        }

        LabelRaster raster = new BasinRegions(map, view.Phases).RasterOf(map.Result, view.Numbers, cancellationToken);
        Markers[] marks = view.Attractors ? [.. MarksOf(map).Where(markers => markers.Points.Count > 0)] : [];
        string[] remarks =
        [
            Captions.Filling(map.Result, cancellationToken),
            Captions.Extinction(map.Modes.Select(mode => mode.Label), model.Groups),
            map.Axes.ParameterAxes > 0 && map.Numbered is [.., { Series: > 1 }] ? " Subscripts number the series." : "",
            view.Phases && view.Numbers && map.Attractors.Any(attractor => attractor.Label.Period > 1) ? " The phase follows the colon." : "",
            marks.Length > 0 && model.States.Count > map.Plane.Axes.Length - map.Axes.ParameterAxes ? $" Attractors are projected on the {(map.Plane.IsLine ? "axis" : "plane")}." : "",
            map.HasTooManyAttractors ? " Too many attractors to tell apart: the colours are modes." : "",
        ];
        var figure = new Figure(map.Result.Scheduler, PlanePanel.Of(map.Plane, model, [raster, .. marks]))
        {
            Caption = Captions.Of(map.Result.Header, model) + string.Concat(remarks),
        };
        return view.Manifolds is { } manifolds ? ManifoldFigures.Over(figure, manifolds) : figure;
    }

    /// <summary>An attractor has a place on the plane if each axis is a state or the one parameter that it was followed along.</summary>
    private static IEnumerable<Markers> MarksOf(BasinMap map)
    {
        List<string> states = [.. map.Model.States];
        (int x, int y) = (states.IndexOf(map.Model.DeclaredName(map.Plane.X.Name)), map.Plane.IsLine ? -1 : states.IndexOf(map.Model.DeclaredName(map.Plane.Y.Name)));
        if (map.Axes.ParameterAxes == map.Plane.Axes.Length || map.Axes.AlongX != x < 0 || (map.Axes.AlongY != y < 0 && !map.Plane.IsLine))
        {
            yield break;
        }

        bool isTrack = map.Axes.ParameterAxes == 1;
        int setPoints = Math.Max(FewestSetPoints, SetPoints / Math.Max(1, map.Numbered.Count(attractor => attractor.Typical.Label.Mode != Mode.Cycle)));
        foreach (bool attracts in new[] { true, false })
        {
            ILookup<bool, OrbitEnd> orbits = map.Numbered.Where(attractor => map.Attractions[attractor.Id - 1].Attracts == attracts)
                .SelectMany(attractor => isTrack ? attractor.Track : [attractor.Typical]).ToLookup(end => end.Label.Mode == Mode.Cycle);
            yield return new Markers(Place(orbits[false], end => new KnownSet(map.Tracer, end).PointsInPhase(setPoints)), attracts ? Ink.Black : Palette.Guide)
            {
                Size = 0.9,
                Label = attracts ? "attracting set" : "set that does not attract",
            };
            yield return new Markers(Place(orbits[true], end => new KnownCycle(map.Tracer, end).PointsInPhase(end.Label.Period)), attracts || !isTrack ? Ink.Black : Palette.Guide)
            {
                Size = isTrack ? 1.1 : 4.5,
                Open = !attracts && !isTrack,
                Label = attracts ? "points of a cycle" : "cycle that does not attract",
            };
        }

        Point[] Place(IEnumerable<OrbitEnd> ends, Func<OrbitEnd, double[][]> pointsOf) =>
        [
            .. ends.SelectMany(end => pointsOf(end).Select(point => new Point(x < 0 ? end.Inputs[0] : point[x], map.Plane.IsLine ? StripHeight : y < 0 ? end.Inputs[1] : point[y])))
                .Where(point => Covers(map.Plane.X, point.X) && Covers(map.Plane.Y, point.Y)),
        ];

        static bool Covers(Axis axis, double value) => Math.Abs(value - ((axis.Low + axis.High) / 2)) <= 0.501 * (axis.High - axis.Low);
    }
}
