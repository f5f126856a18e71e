// How does harvesting the rodents change the dynamics of foxes and rodents? Writes modes.pdf, harvest.png, harvest.zarr and two more figures.
using GpuDynamics;
using GpuDynamics.Figures;
using GpuDynamics.Studies;

var model = Model.FromCatalog("fox-rodent-harvest").With("h1", 0.2);
var plane = new Plane(new Axis("w", 0, 4, 512), new Axis("r1", 0, 30, 512));
using var engine = Engine.Create();
ModeMap map = engine.Modes(model, plane);
map.ToFigure().Save("modes.pdf");

foreach (ModeShare share in map.Modes.Take(5))
{
    Console.WriteLine($"Mode {share.Label} covers {share.Fraction:P1} of the plane.");
}

Model centre = model.With("w", plane.X.Centre(256)).With("r1", plane.Y.Centre(256));
OrbitOutcome outcome = engine.Orbit(centre).Outcome;
Console.WriteLine($"The central cell is {map[256, 256]}, with a largest exponent of {outcome.Exponents[0]:F3}.");

ModeMap unharvested = engine.Modes(model.With("h1", 0), plane);
Figure both = Figure.Combine([unharvested.ToFigure(), map.ToFigure()], columns: 2, Legends.Shared);
both.Title = "Without and with harvest";
both.Save("harvest.png", new FigureStyle { WidthInMillimetres = 175 });

var fine = new Plane(new Axis("w", 0, 4, 1024), new Axis("r1", 0, 30, 1024));
StoredPlane stored = engine.StoreModes("harvest.zarr", model, fine);
Console.WriteLine($"Computed {stored.ComputedTiles} of {stored.Tiles} tiles.");

ModeMap detail = StoredPlane.Open("harvest.zarr", new StoreWindow { X = (0, 2), Y = (20, 30) }).ToModeMap();
detail.ToFigure().Save("detail.png");

Dictionary<string, string> settings = new() { ["x"] = "w=0:4", ["y"] = "r1=0:30", ["size"] = "64", ["spectrum"] = "true" };
using Report report = Analysis.Named("lyapunov").Compute(model, settings, new RunOptions { Engine = engine });
Console.Write(report.ToText());
report.ToFigure().Save("exponents.png");
