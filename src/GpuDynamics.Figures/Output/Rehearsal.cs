namespace GpuDynamics.Figures;

/// <summary>Draws a tiny figure to nowhere on a thread of its own, so that fonts, Skia and our code are ready when a real one is due.</summary>
internal static class Rehearsal
{
    private static int started;

    public static void Start()
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
        {
            // Whatever goes wrong here goes wrong again, and is reported, when the fonts are checked or the figure is saved.
            Task.Factory.StartNew(Draw, TaskCreationOptions.LongRunning);
        }
    }

    private static void Draw()
    {
        Figure.CheckFonts("");
        var raster = new LabelRaster(new Extent(0, 1, 0, 1), 1, 1, [0], [ModeRegions.Of(new ModeLabel(Mode.Cycle, 1, 0), [], 1)]);
        var figure = new Figure(new Panel(new PanelAxis(Symbols.Of("x1")), new PanelAxis("y"), [raster]) { Aspect = 0.1 }) { Caption = "x" };
        figure.Writer(".png", new FigureStyle { Dpi = 30 }, CancellationToken.None);
    }
}
