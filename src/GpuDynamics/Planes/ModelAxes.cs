namespace GpuDynamics;

internal static class ModelAxes
{
    /// <inheritdoc cref="Model.ParseRange"/>
    public static Axis ParseAxis(this Model model, string text, int size)
    {
        (string name, double low, double high) = model.ParseRange(text);
        return new Axis(name, low, high, size);
    }
}
