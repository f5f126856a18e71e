using GpuDynamics.Studies.StudyFiles;

namespace GpuDynamics.Studies;

/// <summary>A TOML file that describes one figure of one or several panels.</summary>
public static class StudyFile
{
    /// <summary>Checks the whole study, computes its panels and writes its files, all or none.</summary>
    /// <param name="path">The file.</param>
    /// <param name="settings">Those of the command <c>run</c>, such as <c>output</c> for the folder and <c>size</c> for a quick draft.</param>
    /// <param name="options">The engine, and what hears of messages and progress.</param>
    /// <param name="cancellationToken">Stops the work, and later the making of the report's forms.</param>
    /// <returns>A report whose JSON is the study's entry in that of <c>gpudyn run</c>.</returns>
    /// <exception cref="InputException">The study has a mistake, which the message names with its line, or a setting cannot be used.</exception>
    public static Report Run(
        string path, IEnumerable<KeyValuePair<string, string>>? settings = null, RunOptions? options = null, CancellationToken cancellationToken = default)
    {
        Request request = new Request([]) { AsKeys = true }.With(settings ?? [], new RunCommand());
        return Session.Report(options, session =>
        {
            using OutputFolder folder = RunCommand.Begin(request, session);
            return new Study(path, request, folder, session).Run();
        }, cancellationToken);
    }
}
