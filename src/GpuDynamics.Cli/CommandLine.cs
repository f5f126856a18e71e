using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using GpuDynamics.Studies;
using Command = GpuDynamics.Studies.Command;
using Verb = System.CommandLine.Command;

namespace GpuDynamics.Cli;

/// <summary>Turns arguments into a run of one command, or into help.</summary>
internal static class CommandLine
{
    private static readonly string[] FirstExamples =
        ["gpudyn modes fox-rodent-harvest -x w=0:4 -y r1=0:30", "gpudyn models", "gpudyn modes --help"];

    public static int Run(IReadOnlyList<string> args, IReadOnlyList<Command> commands, Terminal terminal, CancellationToken cancellationToken)
    {
        var root = new Verb("gpudyn", "Mode maps, basins of attraction and bifurcations of discrete-time maps.") { new VersionOption() };
        root.Options.Add(HelpWith(FirstExamples, operand: null));
        root.Options[0].Action = new VersionAction();
        foreach (Command command in commands)
        {
            root.Subcommands.Add(Describe(command, terminal, cancellationToken));
        }

        args = args switch { [] or ["help"] => ["--help"], ["help", string name] => [name, "--help"], _ => args };
        if (!args[0].StartsWith('-') && !commands.Any(command => command.Name == args[0]))
        {
            RefuseCommand(args[0]);
        }

        // With these two off, a value may begin with a minus sign or an @.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string help = parsed.CommandResult.Command == root ? "gpudyn --help" : $"gpudyn {parsed.CommandResult.Command.Name} --help";
            throw new InputException($"{parsed.Errors[^1].Message} See {help}.");
        }

        return parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Results,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    private static Verb Describe(Command command, Terminal terminal, CancellationToken cancellationToken)
    {
        var described = new Verb(command.Name, command.Purpose);
        var words = new Argument<string[]>(command.Operand?.Name ?? "none") { Description = command.Operand?.Help, Hidden = command.Operand is null };
        described.Arguments.Add(words);
        IReadOnlyList<Setting> settings = command.Settings;
        foreach (Setting setting in settings)
        {
            described.Options.Add(OptionOf(setting));
        }

        described.Options.Add(HelpWith(command.Examples, command.Operand));
        described.SetAction(parsed =>
        {
            var given = new List<KeyValuePair<string, string>>();
            for (int i = 0; i < settings.Count; i++)
            {
                if (parsed.GetResult(described.Options[i]) is { Implicit: false } option)
                {
                    foreach (string value in settings[i].ValueName is null ? ["true"] : option.Tokens.Select(token => token.Value))
                    {
                        given.Add(new(settings[i].Name, value));
                    }
                }
            }

            var options = new RunOptions
            {
                Gpudyn = App.Launcher,
                OnNotice = terminal.Notice,
                OnWarning = terminal.Warn,
                ProgressFor = label => new ProgressBar(terminal, label, TimeProvider.System),
            };

            // The parser leaves here every word that is no known option and no option's value.
            string[] operands = [.. parsed.GetResult(words)?.Tokens.Select(token => token.Value) ?? []];
            return command.Run(operands, given, terminal.Results, options, cancellationToken) ? ExitCode.Done : ExitCode.Failed;
        });
        return described;
    }

    private static Option OptionOf(Setting setting)
    {
        string[] aliases = setting.Alias is null ? [] : [setting.Alias];
        Option option = setting.ValueName is null ? new Option<bool>(setting.Option, aliases) { Arity = ArgumentArity.Zero }
            : setting.Repeatable ? new Option<string[]>(setting.Option, aliases) { Arity = ArgumentArity.OneOrMore }
            : new Option<string>(setting.Option, aliases);
        (option.Description, option.HelpName) = (setting.Help, setting.ValueName);
        return option;
    }

    /// <summary>Adds the way to the help to the complaint about an unknown command.</summary>
    private static void RefuseCommand(string name)
    {
        try
        {
            Command.Named(name);
        }
        catch (InputException unknown)
        {
            throw new InputException($"{unknown.Message} See gpudyn --help.", unknown);
        }
    }

    private static string UsageOf(Operand operand) => (operand.Required ? $"<{operand.Name}>" : $"[<{operand.Name}>]") + (operand.Repeatable ? "..." : "");

    private static HelpOption HelpWith(IReadOnlyList<string> examples, Operand? operand)
    {
        var help = new HelpOption("--help", "-h") { Recursive = false };
        help.Action = new ExamplesAction((HelpAction)help.Action!, examples, operand);
        return help;
    }

    private sealed class ExamplesAction(HelpAction usual, IReadOnlyList<string> examples, Operand? operand) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            TextWriter output = parseResult.InvocationConfiguration.Output;
            using var help = new StringWriter { NewLine = output.NewLine };
            parseResult.InvocationConfiguration.Output = help;
            usual.Invoke(parseResult);

            // The parser is told to take any number of operands, so that mistakes get our messages. The usage says what is true.
            output.Write(operand is null ? help.ToString() : help.ToString().Replace($"[<{operand.Name}>...]", UsageOf(operand), StringComparison.Ordinal));
            output.WriteLine($"Examples:\n  {string.Join("\n  ", examples)}");
            return ExitCode.Done;
        }
    }

    /// <summary>The library's version, whichever program hosts the commands.</summary>
    private sealed class VersionAction : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(typeof(Plane).Assembly.GetName().Version!.ToString(3));
            return ExitCode.Done;
        }
    }
}
