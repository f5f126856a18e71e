using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using GpuDynamics.Text;

namespace GpuDynamics.Cli;

/// <summary>Turns arguments into a <see cref="Request"/> for one command, or into help.</summary>
internal static class CommandLine
{
    private static readonly string[] FirstExamples =
        ["gpudyn modes fox-rodent-harvest -x w=0:4 -y r1=0:30", "gpudyn models", "gpudyn modes --help"];

    public static int Run(IReadOnlyList<string> args, IReadOnlyList<CliCommand> commands, Session session)
    {
        var root = new Command("gpudyn", "Mode maps, basins of attraction and bifurcations of discrete-time maps.") { new VersionOption() };
        root.Options.Add(HelpWith(FirstExamples, operand: null));
        root.Options[0].Action = new VersionAction();
        foreach (CliCommand command in commands)
        {
            root.Subcommands.Add(Describe(command, session));
        }

        args = args switch { [] or ["help"] => ["--help"], ["help", string name] => [name, "--help"], _ => args };
        if (!args[0].StartsWith('-') && !commands.Any(command => command.Name == args[0]))
        {
            throw new InputException($"There is no command '{args[0]}'.{NearestName.Suggestion(args[0], commands.Select(command => command.Name))} See gpudyn --help.");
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
            Output = session.Terminal.Results,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    private static Command Describe(CliCommand command, Session session)
    {
        var described = new Command(command.Name, command.Purpose);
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
            var request = new Request(OperandsOf(command, [.. parsed.GetResult(words)?.Tokens.Select(token => token.Value) ?? []]));
            for (int i = 0; i < settings.Count; i++)
            {
                if (parsed.GetResult(described.Options[i]) is { Implicit: false } given)
                {
                    request.Put(settings[i], [.. given.Tokens.Select(token => token.Value)]);
                }
            }

            return command.Run(request, session);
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

    /// <summary>The parser leaves here every word that is no known option and no option's value.</summary>
    private static string[] OperandsOf(CliCommand command, string[] words)
    {
        string help = $"See gpudyn {command.Name} --help.";
        if (Array.Find(words, word => word.Length > 1 && word[0] == '-' && !File.Exists(word)) is { } unknown)
        {
            string name = unknown.Split('=')[0];
            throw new InputException($"'{command.Name}' has no option '{name}'.{NearestName.Suggestion(name, command.Settings.Select(setting => setting.Option))} {help}");
        }

        int allowed = command.Operand is null ? 0 : command.Operand.Repeatable ? words.Length : 1;
        if (words.Length > allowed)
        {
            throw new InputException($"'{words[allowed]}' belongs to no option. Give each value its own option, and quote one that has spaces. {help}");
        }

        return words.Length == 0 && command.Operand is { Required: true } operand
            ? throw new InputException($"'{command.Name}' needs a {operand.Name}, as in: {command.Examples[0]}")
            : words;
    }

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
            output.Write(operand is null ? help.ToString() : help.ToString().Replace($"[<{operand.Name}>...]", operand.Usage, StringComparison.Ordinal));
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
