using ILGPU;
using ILGPU.Runtime;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>Device memory that is allocated when it is first needed, and grows on demand.</summary>
/// <typeparam name="T">Its elements.</typeparam>
/// <param name="stream">Where its copies are queued. They are complete on return.</param>
internal sealed class DeviceArray<T>(AcceleratorStream stream) : IDisposable
    where T : unmanaged
{
    private MemoryBuffer1D<T, Stride1D.Dense>? buffer;

    /// <summary>All of it, and at least one element: a driver refuses an empty buffer.</summary>
    public ArrayView<T> View => Reserve(1);

    /// <summary>Makes room. If that takes a new buffer, the contents are lost.</summary>
    public ArrayView<T> Reserve(int length)
    {
        stream.Accelerator.Bind();
        if (buffer is null || buffer.Length < length)
        {
            Dispose();
            buffer = DriverCalls.Ask(() => stream.Accelerator.Allocate1D<T>(Math.Max(length, 1)));
        }

        return buffer.View;
    }

    /// <summary>Replaces the contents.</summary>
    public ArrayView<T> Set(ReadOnlySpan<T> values)
    {
        ArrayView<T> view = Reserve(values.Length);
        Write(0, values);
        return view;
    }

    public void Write(int start, ReadOnlySpan<T> values) => Copy(start, values, toDevice: true);

    public void Read(int start, Span<T> values) => Copy(start, values, toDevice: false);

    public void Dispose()
    {
        buffer?.Dispose();
        buffer = null;
    }

    private unsafe void Copy(int start, ReadOnlySpan<T> host, bool toDevice)
    {
        if (host.IsEmpty)
        {
            return;
        }

        // ILGPU copies asynchronously, and does not pin.
        fixed (T* pinned = host)
        {
            T* first = pinned;
            ArrayView<T> part = View.SubView(start, host.Length);
            DriverCalls.Tell(toDevice ? () => part.CopyFromCPU(stream, ref *first, part.Length) : () => part.CopyToCPU(stream, ref *first, part.Length));
        }
    }
}
