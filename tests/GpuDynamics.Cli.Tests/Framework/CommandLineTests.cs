namespace GpuDynamics.Cli.Tests;

public class CommandLineTests
{
    public static TheoryData<string> CommandNames => [.. App.Commands.Select(command => command.Name)];

    [Theory]
    [InlineData("")]
    [InlineData("--help")]
    [InlineData("-h")]
    [InlineData("help")]
    public void The_help_lists_every_command(string line)
    {
        string help = Gpudyn.Run(line).Succeeded().Output;
        Assert.All(App.Commands, command => Assert.Contains($"\n  {command.Name} ", help, StringComparison.Ordinal));
        Assert.Contains("Examples:\n  gpudyn ", help, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(CommandNames))]
    public void The_help_of_a_command_has_its_options_and_an_example(string name)
    {
        string help = Gpudyn.Run($"{name} --help").Succeeded().Output;
        Assert.All(App.Commands.Single(command => command.Name == name).Settings, setting => Assert.Contains(setting.Option, help, StringComparison.Ordinal));
        Assert.DoesNotContain("...]", help, StringComparison.Ordinal);
        Assert.Contains($"Examples:\n  gpudyn {name}", help, StringComparison.Ordinal);
    }

    [Fact]
    public void The_version_is_three_numbers() => Assert.Matches(@"^\d+\.\d+\.\d+\n$", Gpudyn.Run("--version").Succeeded().Output);

    [Theory]
    [InlineData("modles", "no command 'modles'")]
    [InlineData("--frobnicate", "--frobnicate")]
    [InlineData("models --jsno", "Did you mean '--json'?")]
    [InlineData("models henon ikeda", "'ikeda' belongs to no option")]
    [InlineData("models henno", "Did you mean 'henon'?")]
    [InlineData("models @henon", "'@henon'")]
    public void A_mistake_is_named(string line, string message) => Gpudyn.Run(line).Refused(message);

    [Fact]
    public void Control_characters_do_not_reach_the_terminal()
    {
        Outcome outcome = Gpudyn.Run("", "\e[2J\u009B[red]\a");
        outcome.Refused("[red]");
        Assert.DoesNotContain(outcome.Error.TrimEnd('\n'), char.IsControl);
    }
}
