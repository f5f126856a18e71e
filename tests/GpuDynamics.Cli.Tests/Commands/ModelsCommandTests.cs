namespace GpuDynamics.Cli.Tests;

public class ModelsCommandTests
{
    [Fact]
    public void The_list_has_every_model_of_the_catalog()
    {
        Assert.Equal(Model.Catalog, Gpudyn.Run("models").Succeeded().Output.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(' ')[0]));
        Assert.Equal(Model.Catalog, Gpudyn.Run("models --json").Json["models"]!.AsArray().Select(model => (string)model!["name"]!));
    }

    [Fact]
    public void What_it_prints_of_one_model_is_a_model_file() =>
        Assert.Equal(["a", "b"], Model.Parse(Gpudyn.Run("models henon").Succeeded().Output).Parameters);
}
