using GpuDynamics.Figures.Layout;
using GpuDynamics.Figures.Text;
using SkiaSharp;

namespace GpuDynamics.Figures.Output;

/// <summary>Draws marks on a Skia canvas whose unit is the point. Pictures are left to the format.</summary>
internal sealed class SkiaPainter(SKCanvas canvas, FontSet fonts, Action<Picture> drawPicture)
{
    /// <summary>Skia's time for a path grows faster than its self-crossings, so a long solid line is drawn in parts.</summary>
    private const int PointsPerPath = 128;

    public static SKRect RectOf(Box box) => new((float)box.Left, (float)box.Top, (float)box.Right, (float)box.Bottom);

    public void Draw(IEnumerable<Mark> marks)
    {
        foreach (Mark mark in marks)
        {
            switch (mark)
            {
                case Polygon polygon:
                    Draw(polygon);
                    break;
                case Stroke stroke:
                    Draw(stroke);
                    break;
                case Discs discs:
                    Draw(discs);
                    break;
                case Lettering lettering:
                    Draw(lettering);
                    break;
                case Picture picture:
                    drawPicture(picture);
                    break;
                case Clipped clipped:
                    canvas.Save();
                    canvas.ClipRect(RectOf(clipped.Box));
                    Draw(clipped.Marks);
                    canvas.Restore();
                    break;
            }
        }
    }

    private static SKPaint PaintOf(Rgb colour) => new() { Color = new SKColor(colour.R, colour.G, colour.B), IsAntialias = true };

    private static SKPoint[] PointsOf(Spot[] spots) => Array.ConvertAll(spots, spot => new SKPoint((float)spot.X, (float)spot.Y));

    private void Draw(Polygon polygon)
    {
        using SKPaint paint = PaintOf(polygon.Colour);
        using var path = new SKPath();
        path.AddPoly(PointsOf(polygon.Corners));
        canvas.DrawPath(path, paint);
    }

    private void Draw(Stroke stroke)
    {
        bool solid = stroke.Dashes.Length == 0;
        using SKPaint paint = PaintOf(stroke.Colour);
        using SKPathEffect? dashes = solid ? null : SKPathEffect.CreateDash(Array.ConvertAll(stroke.Dashes, length => (float)length), 0);
        (paint.Style, paint.StrokeWidth, paint.StrokeJoin) = (SKPaintStyle.Stroke, (float)stroke.Width, SKStrokeJoin.Round);
        (paint.StrokeCap, paint.PathEffect) = (solid ? SKStrokeCap.Round : SKStrokeCap.Butt, dashes);
        SKPoint[] points = PointsOf(stroke.Points);
        int part = solid ? PointsPerPath : 16 * PointsPerPath;
        for (int first = 0; first < points.Length - 1; first += part)
        {
            using var path = new SKPath();
            path.AddPoly(points[first..Math.Min(first + part + 1, points.Length)], close: false);
            canvas.DrawPath(path, paint);
        }
    }

    private void Draw(Discs discs)
    {
        using SKPaint paint = PaintOf(discs.Colour);
        (paint.Style, paint.StrokeWidth, paint.StrokeCap) = (SKPaintStyle.Stroke, (float)discs.Diameter, SKStrokeCap.Round);
        canvas.DrawPoints(SKPointMode.Points, PointsOf(discs.Centres), paint);
    }

    private void Draw(Lettering lettering)
    {
        using SKPaint paint = PaintOf(lettering.Colour);
        canvas.Save();
        canvas.Translate((float)lettering.At.X, (float)lettering.At.Y);
        canvas.RotateDegrees(lettering.Upright ? -90 : 0);
        float x = (float)(-lettering.Anchor * fonts.Width(lettering.Text, lettering.Size));
        foreach ((SKTypeface face, string text) in fonts.Runs(lettering.Text))
        {
            using SKFont font = FontSet.FontOf(face, lettering.Size);
            canvas.DrawText(text, x, 0, font, paint);
            x += font.MeasureText(text);
        }

        canvas.Restore();
    }
}
