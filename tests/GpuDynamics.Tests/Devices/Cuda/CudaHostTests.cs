using GpuDynamics.Devices;
using GpuDynamics.Kernels;
using static GpuDynamics.Tests.Devices.KernelRun;

namespace GpuDynamics.Tests.Devices.Cuda;

/// <summary>What the host asks of a CUDA driver, seen from a simulated one.</summary>
public class CudaHostTests
{
    [SkippableFact]
    public void Two_GPUs_serve_one_thread_in_turn_and_give_their_memory_back()
    {
        DeviceEntry entry = SimulatedCuda.Entry(SimulatedDriver.NewerThanIlgpu);
        using IDevice newer = entry.Open(), cramped = SimulatedCuda.Entry(SimulatedDriver.Cramped).Open();
        var layout = new CellLayout(NumberFormat.Binary64);
        Variable x = layout.Add();
        var k = new KernelBuilder("triple", layout.Format);
        k[x] *= 3;
        Kernel triple = k.Build();

        double[][] columns = [[1, 2, 3]];
        foreach (IDevice device in (IDevice[])[newer, cramped, newer])
        {
            columns = Once(device, layout, triple, columns);
            Assert.Equal(0, SimulatedCuda.ContextOf(device).BytesInUse);
        }

        Assert.Equal([27, 54, 81], columns[0]);
        Assert.Equal(("cuda:2", "Newer, 256 MB", null), (entry.Name, entry.Description, entry.WhyPassedOver(layout.Format, [entry])));
    }

    [SkippableFact]
    public void The_batches_of_all_workers_and_their_scratch_fit_a_small_memory()
    {
        const int Length = 200;
        using IDevice device = SimulatedCuda.Entry(SimulatedDriver.Cramped).Open();
        SimulatedContext context = SimulatedCuda.ContextOf(device);
        var layout = new CellLayout(NumberFormat.Binary64);
        Variable x = layout.Add(4), array = new(Length);
        var k = new KernelBuilder("roomy", layout.Format);
        k.Repeat(Length, i => k[array, i] = k[x] + k.ToLane(i));
        k.Repeat(Length, i => k[x] += k[array, i]);
        Kernel roomy = k.Build();

        using ICellBatch first = device.CreateBatch(layout, long.MaxValue), second = device.CreateBatch(layout, long.MaxValue);
        foreach (ICellBatch batch in (ICellBatch[])[first, second])
        {
            batch.Begin(batch.Capacity, x.Columns);
            batch.Write(0, Numbers(batch.Capacity, cell => cell));
            batch.Run(roomy, [], 1, CancellationToken.None);
            Assert.Equal(Numbers(batch.Capacity, cell => ((Length + 1) * cell) + (Length * (Length - 1) / 2)), batch.Column(0, batch.Capacity));
        }

        Assert.Equal(2, device.Workers);
        Assert.InRange(context.BytesInUse, context.Gpu.Bytes / 4, context.Gpu.Bytes / 2);
    }
}
