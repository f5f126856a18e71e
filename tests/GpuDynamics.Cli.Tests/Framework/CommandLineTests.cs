namespace GpuDynamics.Cli.Tests;

public class CommandLineTests
{
    public static TheoryData<string> CommandNames => [.. Command.All.Select(command => command.Name)];

    [Theory]
    [InlineData("")]
    [InlineData("--help")]
    [InlineData("-h")]
    [InlineData("help")]
    public void The_help_lists_every_command(string line)
    {
        string help = Gpudyn.Run(line).Succeeded().Output;
        Assert.All(Command.All, command => Assert.Contains($"\n  {command.Name} ", help, StringComparison.Ordinal));
        Assert.Contains("Examples:\n  gpudyn ", help, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(CommandNames))]
    public void The_help_of_a_command_has_its_options_and_an_example(string name)
    {
        string help = Gpudyn.Run($"{name} --help").Succeeded().Output;
        Assert.All(Command.All.Single(command => command.Name == name).Settings, setting => Assert.Contains(setting.Option, help, StringComparison.Ordinal));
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
    [InlineData("orbit henon --steps 10.000", "--steps must be a whole number without separators, not '10.000'. Write 10000")]
    [InlineData("orbit henon --steps 1,000,000", "Write 1000000")]
    [InlineData("orbit henon --max-period 1.000", "Write 1000")]
    [InlineData("modes henon -x a -y b --size 512x1.024", "Write 1024")]
    [InlineData("orbit henon --set a=1,b=2", "'b' needs a setting of its own")]
    [InlineData("orbit henon --set a=max(1,2);b=2", "'b' needs a setting of its own")]
    [InlineData("orbit henon --set a=1,5", "decimal comma")]
    [InlineData("modes henon -x a=0,1 -y b", "':' between the ends")]
    [InlineData("modes henon -x a=[-0.5,1.5] -y b", "':' between the ends")]
    [InlineData("modes henon -x a=0,5:1,5 -y b", "decimal comma")]
    [InlineData("modes henon -x a=0:1,b=0:1 -y b", "its own setting")]
    public void A_mistake_is_named(string line, string message) => Gpudyn.Run(line).Refused(message);

    [Theory]
    [InlineData("2000.0", 2000)]
    [InlineData("2000.000", 2000)]
    [InlineData("2.000e3", 2000)]
    public void A_whole_number_may_have_a_point_that_cannot_set_thousands_apart(string text, int steps)
    {
        var request = new Request([]);
        request.Put(Shared.Steps, [text]);
        Assert.Equal(steps, request.ReadOrbitSettings().Steps);
    }

    [Fact]
    public void Control_characters_do_not_reach_the_terminal()
    {
        Outcome outcome = Gpudyn.Run("", "\e[2J\u009B[red]\a");
        outcome.Refused("[red]");
        Assert.DoesNotContain(outcome.Error.TrimEnd('\n'), char.IsControl);
    }
}
