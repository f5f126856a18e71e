using System.Globalization;
using GpuDynamics.Text;

namespace GpuDynamics.Studies;

/// <summary>
/// What the user asked of one command, on the command line, in a study's panel or in a call: the operand and the text
/// of each setting. Its readers turn that text into values, or into errors that name the setting.
/// </summary>
internal sealed class Request(IReadOnlyList<string> operands)
{
    private readonly Dictionary<string, IReadOnlyList<string>> values = [];

    public string? Operand => operands.Count > 0 ? operands[0] : null;

    /// <summary>All operands, of a command that takes several.</summary>
    public IReadOnlyList<string> Operands => operands;

    /// <summary>Whether the settings were given by name, in a study or a call, rather than as options.</summary>
    public bool AsKeys { get; init; }

    /// <summary>The model of a study's panel or of a call. Null on the command line, where the operand names it.</summary>
    public Model? GivenModel { get; init; }

    /// <summary>The model, with <see cref="Shared.Set"/> and <see cref="Shared.IgnoreRequires"/> applied.</summary>
    public Model Model => field ??= this.Adjust(GivenModel ?? Model.Load(operands[0]));

    /// <summary>The files to write. They are checked before the command is prepared.</summary>
    public Outputs Outputs { get; set; } = Outputs.None;

    /// <summary>Gives a setting its values; a flag needs none.</summary>
    public void Put(Setting setting, IReadOnlyList<string> texts) => values[setting.Name] = texts;

    /// <summary>Takes in values by name, and refuses a name that the command does not declare.</summary>
    public Request With(IEnumerable<KeyValuePair<string, string>> given, Command command)
    {
        IReadOnlyList<Setting> declared = command.Settings;
        foreach ((string name, string text) in given)
        {
            Setting setting = declared.FirstOrDefault(setting => setting.Name == name) ?? throw new InputException(
                $"'{command.Name}' has no setting {Printable.Quoted(name)}.{NearestName.Suggestion(name, declared.Select(setting => setting.Name))}");
            Put(setting, [.. setting.Repeatable ? All(setting) : [], text ?? throw Invalid(setting, "has no value.")]);
            if (setting.ValueName is null && Choice(setting, "true", "false") == "false")
            {
                values.Remove(name);
            }
        }

        return this;
    }

    public bool Has(Setting setting) => values.ContainsKey(setting.Name);

    /// <summary>Every value of a repeatable setting, in order.</summary>
    public IReadOnlyList<string> All(Setting setting) => values.GetValueOrDefault(setting.Name, []);

    public string? Text(Setting setting) => All(setting) is [.., string last] ? last : null;

    public string Required(Setting setting) =>
        Text(setting) ?? throw new SettingException(setting, $"{NameOf(setting)} is missing. {setting.Help}.");

    /// <summary>A whole number, which may be written as 1e6.</summary>
    public int? Integer(Setting setting, int least, int most) => Text(setting) is not { } text ? null
        : DigitGroups.Complaint(text) is { } complaint ? throw Invalid(setting, complaint)
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Invalid(setting, $"must be a whole number from {least} to {most}, not '{text}'.");

    /// <summary>A finite number.</summary>
    public double? Real(Setting setting) => Text(setting) is not { } text ? null
        : double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Invalid(setting, $"must be a finite number, such as 0.5 or 1e6, not '{text}'.");

    /// <summary>One of a few words.</summary>
    public string? Choice(Setting setting, params string[] choices) => Text(setting) is not { } text ? null
        : Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Invalid(setting, $"must be {string.Join(", ", choices[..^1])} or {choices[^1]}, not '{text}'.");

    /// <summary>An error whose message is the setting's name and then <paramref name="complaint"/>.</summary>
    public SettingException Invalid(Setting setting, string complaint) => new(setting, $"{NameOf(setting)} {complaint}");

    /// <summary>Runs something that reads a setting, and puts the setting's name before any complaint.</summary>
    public T Blame<T>(Setting setting, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (error is not SettingException)
        {
            throw new SettingException(setting, $"{NameOf(setting)}: {error.Message}");
        }
    }

    /// <summary>The setting as the user spells it here: with dashes on the command line, without elsewhere.</summary>
    public string NameOf(Setting setting) => AsKeys ? $"'{setting.Name}'" : setting.Option;
}
