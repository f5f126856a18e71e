namespace GpuDynamics.Tests.Devices;

public class EngineTests
{
    [Theory]
    [InlineData("gpu")]
    [InlineData("")]
    [InlineData("cpu:0")]
    [InlineData("cuda:")]
    [InlineData("cuda:-1")]
    [InlineData("opencl:0:1")]
    [InlineData("opencl:99999999999")]
    public void An_unknown_device_is_refused_with_the_choices(string device) =>
        Assert.Contains("Choose auto, cpu, cuda", Assert.Throws<InputException>(() => Engine.Create(new EngineOptions { Device = device })).Message);

    [Theory]
    [InlineData("cuda:999")]
    [InlineData("opencl:999")]
    public void A_missing_device_is_refused_with_those_present(string device) =>
        Assert.Matches(@"Present are: cpu \(.*ilgpu-cpu \(", Assert.Throws<InputException>(() => Engine.Create(new EngineOptions { Device = device })).Message);

    [Theory]
    [InlineData(0)]
    [InlineData(EngineOptions.MaxThreads + 1)]
    public void An_impossible_number_of_threads_is_refused(int threads) =>
        Assert.Contains("threads", Assert.Throws<InputException>(() => Engine.Create(new EngineOptions { Threads = threads })).Message);

    [Theory]
    [InlineData("auto", "cpu")]
    [InlineData("all", "cpu")]
    [InlineData("cpu", "cpu")]
    [InlineData("ilgpu-cpu", "ilgpu-cpu")]
    public void A_tiny_job_runs_on_the_named_device_or_else_on_the_CPU(string device, string expected)
    {
        using var engine = Engine.Create(new EngineOptions { Device = device, Threads = 3 });

        Assert.Equal(expected, Assert.Single(engine.DevicesFor(100)).Name);
        Assert.Equal(3, engine.Cpu.Workers);
    }

    [Fact]
    public void All_includes_the_CPU_and_says_what_it_found()
    {
        var notices = new List<string>();
        using var engine = Engine.Create(new EngineOptions { Device = "all", OnNotice = notices.Add });

        Assert.Contains(engine.Cpu, engine.DevicesFor(1024 * 1024));
        Assert.Contains("cpu (", notices[^1]);
    }

    [Fact]
    public void A_disposed_engine_takes_no_job()
    {
        var engine = Engine.Create();
        engine.Dispose();
        engine.Dispose();

        Assert.Throws<ObjectDisposedException>(() => engine.DevicesFor(1));
    }
}
