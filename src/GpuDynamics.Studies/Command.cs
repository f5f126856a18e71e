using GpuDynamics.Text;

namespace GpuDynamics.Studies;

/// <summary>A command of gpudyn, with the settings that it declares. One that analyses a model is an <see cref="Analysis"/>.</summary>
public abstract class Command
{
    private protected Command()
    {
    }

    /// <summary>The commands, in the order of the help.</summary>
    public static IReadOnlyList<Command> All { get; } =
    [
        new ModesCommand(),
        new BasinsCommand(),
        new CoexistenceCommand(),
        new ResilienceCommand(),
        new LyapunovCommand(),
        new MeasureCommand(),
        new BifurcationCommand(),
        new OrbitCommand(),
        new BoundariesCommand(),
        new EquilibriaCommand(),
        new ManifoldsCommand(),
        new RunCommand(),
        new RenderCommand(() => All!),
        new ModelsCommand(),
        new DevicesCommand(),
        new KernelCommand(),
    ];

    /// <summary>The word that follows <c>gpudyn</c>.</summary>
    public abstract string Name { get; }

    /// <summary>What it does, in one line.</summary>
    public abstract string Purpose { get; }

    /// <summary>At least one whole command line, from "gpudyn" on.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>What it works on, if anything.</summary>
    public virtual Operand? Operand => null;

    /// <summary>Its settings, in the order of the help.</summary>
    public abstract IReadOnlyList<Setting> Settings { get; }

    /// <summary>The command of a name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Command Named(string name) => Among(All, name, "command");

    /// <summary>Does what <c>gpudyn</c> does, with the same files, text and messages.</summary>
    /// <param name="operands">The words of the command line that belong to no option.</param>
    /// <param name="settings">Values by <see cref="Setting.Name"/>. A flag is "true" or "false", and a repeatable setting comes once for each value.</param>
    /// <param name="output">Gets the text of standard output.</param>
    /// <param name="options">The engine, and what hears of messages and progress.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>False if a check that was asked for has failed, as that of <c>devices</c> can.</returns>
    /// <exception cref="InputException">An operand or a setting cannot be used.</exception>
    public bool Run(
        IReadOnlyList<string> operands,
        IEnumerable<KeyValuePair<string, string>> settings,
        TextWriter output,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        CheckOperands(operands);
        using var session = new Session(output, options, cancellationToken);
        return Run(new Request(operands).With(settings, this), session);
    }

    internal abstract bool Run(Request request, Session session);

    private protected static T Among<T>(IReadOnlyList<T> commands, string name, string kind)
        where T : Command =>
        commands.FirstOrDefault(command => command.Name == name)
            ?? throw new InputException($"There is no {kind} '{name}'.{NearestName.Suggestion(name, commands.Select(command => command.Name))}");

    private void CheckOperands(IReadOnlyList<string> words)
    {
        string help = $"See gpudyn {Name} --help.";
        if (words.FirstOrDefault(word => word.Length > 1 && word[0] == '-' && !File.Exists(word)) is { } unknown)
        {
            string name = unknown.Split('=')[0];
            throw new InputException($"'{Name}' has no option '{name}'.{NearestName.Suggestion(name, Settings.Select(setting => setting.Option))} {help}");
        }

        int allowed = Operand is null ? 0 : Operand.Repeatable ? words.Count : 1;
        if (words.Count > allowed)
        {
            throw new InputException($"'{words[allowed]}' belongs to no option. Give each value its own option, and quote one that has spaces. {help}");
        }

        if (words.Count == 0 && Operand is { Required: true })
        {
            throw new InputException($"'{Name}' needs a {Operand.Name}, as in: {Examples[0]}");
        }
    }
}
