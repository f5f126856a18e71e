using GpuDynamics.Benchmarks;

(string Name, Action<Bench> Run)[] sections =
[
    ("reference", ModeMaps.Reference),
    ("models", ModeMaps.OtherModels),
    ("avx2", ModeMaps.WithoutAvx512),
    ("cores", ModeMaps.Cores),
    ("errors", ErrorRates.Report),
    ("stepping", Stepping.Report),
    ("sizes", LargeModels.Report),
    ("startup", Commands.StartUp),
    ("warm", WarmEngine.Report),
    ("memory", WarmEngine.Memory),
    ("analyses", Commands.Analyses),
    ("curves", Curves.Report),
    ("basins", Commands.Basins),
    ("resilience", ResilienceSurveys.Report),
    ("adaptive", AdaptivePlanes.Report),
    ("measures", Measures.Report),
    ("limits", LongSearches.Report),
    ("large", Commands.LargePlane),
    ("devices", Commands.Devices),
    ("instructions", GpuCounts.Instructions),
    ("tails", GpuCounts.Tails),
];

// A slow machine can race planes of half the side.
const string Half = "--half";
string[] named = [.. args.Where(argument => argument != Half)];
if (named.Except(sections.Select(section => section.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no section '{unknown}'. Name any of these, or none for all: {string.Join(' ', sections.Select(section => section.Name))}");
    return 2;
}

try
{
    using var bench = new Bench { Shrinking = args.Contains(Half) ? 2 : 1 };
    foreach ((string name, Action<Bench> run) in sections.Where(section => named.Length == 0 || named.Contains(section.Name)))
    {
        Console.WriteLine($"\n{name}");
        run(bench);
    }

    return 0;
}
catch (InvalidOperationException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
