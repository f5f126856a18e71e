using GpuDynamics.Referee;

// Writes the reference planes into a folder: dotnet run -c Release --project tests/GpuDynamics.Referee -- FOLDER
if (args is not [string folder] || folder.StartsWith('-'))
{
    Console.Error.WriteLine("Give one argument: the folder into which the reference planes are written.");
    return 2;
}

Directory.CreateDirectory(folder);
foreach ((string name, PlainPlane plane) in ReferenceMaps.Planes)
{
    string[] labels = [.. new SlowClassifier().Classify(plane, ReferenceMaps.Size).Select(ReferenceMaps.Entry)];
    IEnumerable<string> rows = labels.Chunk(ReferenceMaps.Size).Select(row => string.Join(' ', row));
    string path = Path.Combine(folder, name + ".txt");
    File.WriteAllText(path, $"# -x {plane.X} -y {plane.Y} --size {ReferenceMaps.Size}\n{string.Join('\n', rows)}\n");
    Console.WriteLine($"{path}: {labels.Count(label => label != "?")} of {labels.Length} cells are scored");
}

return 0;
