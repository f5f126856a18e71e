namespace GpuDynamics.Figures;

/// <summary>The two panels of a survey at one value of the parameters.</summary>
internal sealed class ShockPanels(ResilienceSurvey survey, ResilienceRegions regions)
{
    /// <summary>The largest attractors that are named and have their shocks drawn, and the states that get bars.</summary>
    private const int MostAttractors = 6, MostStates = 8;

    /// <summary>How far the ink of a start is from that of its attractor towards white.</summary>
    private const double Paleness = 0.45;

    private IReadOnlyList<AttractorResilience> Shown { get; } = [.. survey.Attractors.Take(MostAttractors)];

    private double Aspect => States.Count > 1 ? 1 : 0.5;

    private IReadOnlyList<string> States => survey.Model.States;

    /// <summary>The sentences of the caption that say what is drawn.</summary>
    public string Explanation =>
        $"Left: the starts by their fates, the attractors and their smallest fatal shocks{(States.Count > 2 ? ", all projected" : "")}. "
        + "Right: how far one state may be pushed; dotted where no fatal push was found."
        + (survey.Attractors.Count > Shown.Count ? $" Shocks of the {Shown.Count} largest of {survey.Attractors.Count} attractors." : "")
        + (States.Count > MostStates ? $" Bars are shown for the first {MostStates} states." : "");

    /// <summary>Over two states. A model of one state has each attractor at a height of its own, above the starts.</summary>
    public Panel Portrait(int x, int y)
    {
        Point Place(IReadOnlyList<double> state, int id) =>
            new(state[x], x != y ? state[y] : id > 0 ? survey.Attractors.Count + 1 - id : 0);
        List<Layer> layers = [];
        foreach (var alike in survey.FirstStarts.GroupBy(start => (start.Id, start.Label)))
        {
            Region region = alike.Key.Id > 0 ? regions[alike.Key.Id] : regions.Of(alike.Key.Label, 0);
            Ink ink = alike.Key.Id > 0 ? Pale(region.Ink) : FailureInk(alike.Key.Label.Mode);
            layers.Add(new Markers([.. alike.Select(start => Place(start.State, 0))], ink)
            {
                Size = x != y ? 1.7 : 5,
                Label = alike.Key.Id > 0 ? null : region.Label,
            });
        }

        foreach (AttractorResilience attractor in survey.Attractors)
        {
            Point[] points = [.. attractor.Outline.Select(state => Place(state, attractor.Id))];
            bool isCycle = attractor.Label.Mode == Mode.Cycle;
            layers.AddRange(isCycle ? [new Markers(points, Ink.Black) { Size = 7 }] : []);
            layers.Add(new Markers(points, regions[attractor.Id].Ink)
            {
                Size = isCycle ? 5.5 : 1.4,
                Label = Shown.Contains(attractor)
                    ? $"{regions[attractor.Id].Label}: {Symbols.Number(100 * attractor.Fraction, 3)}%"
                    : null,
            });
        }

        foreach (AttractorResilience attractor in Shown.Where(attractor => attractor.Shock is not null))
        {
            Shock shock = attractor.Shock!;
            Point landing = Place([.. shock.From.Zip(shock.Vector, (value, change) => value + change)], attractor.Id);
            const string Label = "smallest fatal shock";
            layers.Add(new Line([Place(shock.From, attractor.Id), landing], Ink.Black) { Label = Label });
            layers.Add(Landing(landing) with { Label = Label });
        }

        PanelAxis up = x != y ? new(Symbols.Of(States[y])) : new("", -0.5, survey.Attractors.Count + 0.5) { IsBlank = true };
        return new Panel(new PanelAxis(Symbols.Of(States[x])), up, layers) { Aspect = Aspect };
    }

    /// <summary>For each state and attractor, a bar from the fatal push down to the fatal push up.</summary>
    public Panel AlongStates()
    {
        int states = Math.Min(States.Count, MostStates);
        double widest = Shown.SelectMany(attractor => attractor.Along.Take(states)).SelectMany(along => new[] { along.Down, along.Up })
            .Select(shock => shock?.Size ?? 0).Append(0).Max();
        double edge = widest > 0 ? 1.15 * widest : 1, pitch = 0.62 / Math.Max(1, Shown.Count);
        List<Layer> layers = [new Line([new(0, 0), new(0, states)], Palette.Guide) { Width = 0.6 }];
        for (int state = 0; state < states; state++)
        {
            double top = states - state;
            layers.AddRange(state > 0 ? [new Line([new(-edge, top), new(edge, top)], Palette.Guide) { Width = 0.3 }] : []);
            foreach ((int rank, AttractorResilience attractor) in Shown.Index())
            {
                (Ink ink, double height) = (regions[attractor.Id].Ink, top - 0.3 - (pitch * (rank + 0.5)));
                foreach ((Shock? shock, int sign) in new[] { (attractor.Along[state].Down, -1), (attractor.Along[state].Up, 1) })
                {
                    var end = new Point(sign * (shock?.Size ?? Math.Min(edge, sign < 0 ? RoomBelow(attractor, state) : edge)), height);
                    var bar = new Line([new(0, height), end], ink);
                    layers.AddRange(shock is null
                        ? [bar with { Dash = Dash.Dotted, Width = 0.9 }]
                        : [bar with { Width = 2.2 }, Landing(end)]);
                }
            }

            layers.Add(new Note(new Point(0, top - 0.17), Symbols.Of(States[state])));
        }

        var across = new PanelAxis(ResilienceFigures.Scaled(survey, "push of one state"), -edge, edge);
        return new Panel(across, new PanelAxis("", 0, states) { IsBlank = true }, layers) { Aspect = Aspect };
    }

    /// <summary>How far down a state could be pushed: for a population, to 0.</summary>
    private double RoomBelow(AttractorResilience attractor, int state) =>
        !survey.Populations.Contains(States[state]) ? double.PositiveInfinity
        : attractor.Outline.Max(point => point[state]) is var peak && survey.Settings.Scale == ShockScale.Relative && peak > 0 ? 1
        : peak;

    private static Markers Landing(Point point) => new([point], Ink.Black) { Shape = MarkerShape.Diamond, Open = true, Size = 4.5 };

    private static Ink Pale(Ink ink) => new(ink.Colour.Towards(Rgb.White, Paleness), Rgb.Grey(ink.Grey).Towards(Rgb.White, Paleness).R);

    /// <summary>The inks of these modes' regions are too faint for dots.</summary>
    private static Ink FailureInk(Mode mode) =>
        Ink.Of(mode switch { Mode.Infeasible => 0xD4D4D4, Mode.Divergent => 0xCDB98C, _ => 0x505050 });
}
