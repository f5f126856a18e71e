namespace GpuDynamics.Figures.Layout;

/// <summary>Finds room for the names of a panel's points, clear of its lines, its markers, its edges and the earlier names.</summary>
internal sealed class TagPlacer(Panel panel, Viewport view)
{
    private const int Directions = 12, Rings = 3;

    /// <summary>What each further ring costs, in spots of ink that a name would hide. A marker counts as many.</summary>
    private const int RingCost = 3, MarkerCost = 20, NameCost = 200;

    /// <summary>The distance of the spots along a line, in points.</summary>
    private const double Grain = 1;

    private readonly List<Box> names = [];

    private List<(Spot At, int Cost)> Ink => field ??= [.. panel.Layers.SelectMany(SpotsOf)];

    /// <summary>The box of a name beside a point, and whether it is so far off that it needs a line to it.</summary>
    public (Box Box, bool IsFar) Place(Spot point, double width, double height)
    {
        Box around = new Box(point.X, point.Y, 0, 0).Grown(width + ((Rings + 1) * height));
        (Spot At, int Cost)[] near = [.. Ink.Where(spot => around.Contains(spot.At))];
        (Box box, int ring) = (
            from distance in Enumerable.Range(0, Rings)
            from direction in Enumerable.Range(0, Directions)
            let turn = double.SinCosPi(2.0 * direction / Directions)
            let gap = (0.45 + (0.8 * distance)) * height
            let x = point.X + (turn.CosPi * (gap + (width / 2)))
            let y = point.Y - (turn.SinPi * (gap + (height / 2)))
            select (Box: new Box(x - (width / 2), y - (height / 2), width, height), Ring: distance))
            .MinBy(choice => (RingCost * choice.Ring) + near.Where(spot => choice.Box.Grown(Grain).Contains(spot.At)).Sum(spot => spot.Cost)
                + (NameCost * (names.Count(name => Overlap(name, choice.Box)) + (IsInside(choice.Box) ? 0 : 2))));
        names.Add(box);
        return (box, ring > 0);
    }

    private static bool Overlap(Box a, Box b) => a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom;

    private bool IsInside(Box box) => view.Box.Contains(new Spot(box.Left, box.Top)) && view.Box.Contains(new Spot(box.Right, box.Bottom));

    private IEnumerable<(Spot At, int Cost)> SpotsOf(Layer layer)
    {
        Spot last = default;
        foreach (Spot spot in (layer switch { Line line => line.Points, Markers markers => markers.Points, _ => [] }).Select(view.Place))
        {
            if (view.Box.Contains(spot) && (layer is Markers || double.Hypot(spot.X - last.X, spot.Y - last.Y) > Grain))
            {
                yield return (last = spot, layer is Markers ? MarkerCost : 1);
            }
        }
    }
}
