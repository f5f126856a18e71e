using System.Globalization;

namespace GpuDynamics.Studies;

/// <summary>The settings that several commands take, and their readers.</summary>
internal static class Shared
{
    private const int UsualSize = 1024;

    public static Setting X { get; } = new("x", "AXIS", "The horizontal axis: NAME=LOW:HIGH, or NAME where the model gives a range");

    public static Setting Y { get; } = new("y", "AXIS", "The vertical axis; like -x, a parameter or the initial value of a state");

    public static Setting Size { get; } = new("size", "N|WxH", "Cells along each axis (default 1024)");

    public static Setting Set { get; } =
        new("set", "NAME=EXPR", "A parameter or an initial value; an expression ties it to others; repeatable") { Repeatable = true };

    public static Setting IgnoreRequires { get; } = Setting.Flag("ignore-requires", "Iterate on past a failed require");

    public static Setting Steps { get; } = new("steps", "N", "The step budget (default 5000)");

    public static Setting MaxPeriod { get; } = new("max-period", "N", "The longest period that is looked for (default 64, or eight periods of a longer forcing)");

    public static Setting Escape { get; } = new("escape", "X", "An orbit is divergent once a state passes this magnitude (default 1e12, or more in large units)");

    public static Setting Device { get; } = new("device", "D", "auto (default), cpu, cuda[:i], opencl[:i], ilgpu-cpu or all");

    public static Setting Precision { get; } = new("precision", "P", "double (default) or single");

    public static Setting Threads { get; } = new("threads", "N", "Threads on the CPU (default: one for each core)");

    /// <summary>Those that <see cref="Request.Model"/> applies.</summary>
    public static IReadOnlyList<Setting> Model { get; } = [Set, IgnoreRequires];

    /// <summary>Those of <see cref="ReadPlane"/>.</summary>
    public static IReadOnlyList<Setting> Plane { get; } = [X, Y.WithHelp("The vertical axis, like -x a parameter or an initial value; without it the result is a line"), Size];

    /// <summary>Those of <see cref="ReadOrbitSettings"/>.</summary>
    public static IReadOnlyList<Setting> Orbit { get; } = [Steps, MaxPeriod, Escape];

    /// <summary>Those of <see cref="Session.EngineFor"/>.</summary>
    public static IReadOnlyList<Setting> Engine { get; } = [Device, Precision, Threads];

    /// <summary>The cells that <see cref="Size"/> asks for, if it is given.</summary>
    public static (int Width, int Height)? ReadSize(this Request request)
    {
        if (request.Text(Size) is not { } text)
        {
            return null;
        }

        int Cells(string part) =>
            int.TryParse(part, NumberStyles.Integer, CultureInfo.InvariantCulture, out int cells) && cells is >= 1 and <= Axis.MaxSize
                ? cells
                : throw request.Invalid(Size, DigitGroups.Complaint(part) ?? $"must be N or WxH with from 1 to {Axis.MaxSize} cells along each axis, not '{text}'.");

        string[] parts = text.Split(['x', 'X', '×'], 2);
        return (Cells(parts[0]), Cells(parts[^1]));
    }

    public static Axis ReadAxis(this Request request, Setting setting, int size)
    {
        (Model model, string text) = (request.Model, request.Required(setting));
        return request.Blame(setting, () => model.ParseAxis(text, size));
    }

    /// <summary>The plane or, without <see cref="Y"/>, the line, once the model is known to be sound over it.</summary>
    public static Plane ReadPlane(this Request request)
    {
        (int width, int height) = request.ReadSize() ?? (UsualSize, UsualSize);
        Axis x = request.ReadAxis(X, width);

        // A study's size serves all its panels, but a height on the command line tells of a forgotten axis.
        bool hasHeight = !request.AsKeys && height > 1 && request.Text(Size)?.AsSpan().ContainsAny("xX×") == true;
        Plane plane = request.Has(Y) || hasHeight ? new Plane(x, request.ReadAxis(Y, height)) : new Plane(x);
        request.Model.Bind([plane.X.Name, plane.Y.Name]);
        return plane;
    }

    public static OrbitSettings ReadOrbitSettings(this Request request)
    {
        var settings = new OrbitSettings();
        settings = request.Integer(Steps, 1, OrbitSettings.MostSteps) is { } steps ? settings with { Steps = steps } : settings;
        settings = request.Integer(MaxPeriod, 1, OrbitSettings.LongestPeriod) is { } period ? settings with { MaxPeriod = period } : settings;
        return request.Real(Escape) is { } escape ? request.Blame(Escape, () => settings with { Escape = escape }) : settings;
    }

    /// <summary>The <see cref="Engine"/> settings, laid over the options of an engine that the caller keeps or else over the usual ones.</summary>
    public static EngineOptions ReadEngineOptions(this Request request, EngineOptions? defaults = null)
    {
        defaults ??= new EngineOptions();
        return defaults with
        {
            Device = request.Text(Device) ?? defaults.Device,
            Precision = request.Choice(Precision, "double", "single") switch
            {
                null => defaults.Precision,
                "single" => GpuDynamics.Precision.Single,
                _ => GpuDynamics.Precision.Double,
            },
            Threads = request.Integer(Threads, 1, EngineOptions.MaxThreads) ?? defaults.Threads,
        };
    }

    /// <summary>The two sides of one value of <see cref="Set"/>.</summary>
    public static (string Name, string Expression) Assignment(this Request request, string text) =>
        text.Split('=', 2) is [string name, string expression] && !string.IsNullOrWhiteSpace(name)
            ? (name.Trim(), expression)
            : throw request.Invalid(Set, $"must be NAME=EXPR, such as r=3.5, not '{text}'.");

    /// <summary>The model with the <see cref="Model"/> settings applied.</summary>
    public static Model Adjust(this Request request, Model model)
    {
        model = request.Has(Set) ? request.Blame(Set, () => model.WithAll(request.All(Set).Select(request.Assignment))) : model;
        return request.Has(IgnoreRequires) ? model.IgnoringRequires() : model;
    }
}
