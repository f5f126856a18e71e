using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;

namespace GpuDynamics.Tests.Devices.Ptx;

/// <summary>Interprets one launch of a <see cref="PtxProgram"/>, thread by thread. An access outside the views that it was given is an error.</summary>
internal sealed class PtxLaunch
{
    private const int BlockSize = 32;

    private readonly PtxProgram program;
    private readonly int threads;
    private readonly byte[] parameters;
    private readonly List<(ulong Start, ulong Bytes)> views = [];

    /// <param name="program">The kernel.</param>
    /// <param name="threads">Its first parameter.</param>
    /// <param name="arguments">The others: whole numbers, and views of host memory.</param>
    public PtxLaunch(PtxProgram program, int threads, object[] arguments)
    {
        (this.program, this.threads) = (program, threads);
        Assert.Equal(program.Parameters, arguments.Length + 1);
        parameters = MemoryMarshal.AsBytes<long>([.. arguments.Prepend(threads).SelectMany(Pass)]).ToArray();
    }

    /// <summary>Runs whole blocks, as a GPU does, and the last thread first, since a kernel may rely on no order.</summary>
    public void Run()
    {
        ulong[] slots = new ulong[program.Slots.Count];
        for (int thread = ((threads + BlockSize - 1) / BlockSize * BlockSize) - 1; thread >= 0; thread--)
        {
            program.Slots.CopyTo(slots);
            (slots[PtxProgram.Block], slots[PtxProgram.BlockSize], slots[PtxProgram.Thread]) = ((ulong)thread / BlockSize, BlockSize, (ulong)thread % BlockSize);
            RunThread(program.Code, slots);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunThread(PtxInstruction[] code, ulong[] slots)
    {
        for (int line = 0; ;)
        {
            ref PtxInstruction next = ref code[line++];
            if (next.Guard is var (guard, skipAt) && slots[guard] == skipAt)
            {
                continue;
            }

            switch (next.Kind)
            {
                case PtxKind.Compute:
                    slots[next.Target] = next.Compute!(slots[next.A], slots[next.B], slots[next.C]);
                    break;
                case PtxKind.Branch:
                    line = next.Target;
                    break;
                case PtxKind.Return:
                    return;
                default:
                    Transfer(next, slots);
                    break;
            }
        }
    }

    private void Transfer(PtxInstruction instruction, ulong[] slots)
    {
        bool isWide = instruction.B == 8;
        if (instruction.Kind == PtxKind.LoadParameter)
        {
            slots[instruction.Target] = isWide ? BitConverter.ToUInt64(parameters, instruction.A) : BitConverter.ToUInt32(parameters, instruction.A);
            return;
        }

        nint address = Checked(slots[instruction.A] + (ulong)instruction.C, (ulong)instruction.B);
        if (instruction.Kind == PtxKind.Load)
        {
            slots[instruction.Target] = isWide ? (ulong)Marshal.ReadInt64(address) : (uint)Marshal.ReadInt32(address);
        }
        else if (isWide)
        {
            Marshal.WriteInt64(address, (long)slots[instruction.Target]);
        }
        else
        {
            Marshal.WriteInt32(address, (int)slots[instruction.Target]);
        }
    }

    private nint Checked(ulong address, ulong bytes)
    {
        foreach ((ulong start, ulong length) in views)
        {
            if (address - start < length && address % bytes == 0)
            {
                return (nint)address;
            }
        }

        throw new InvalidOperationException($"An access of {bytes} bytes at {address:X} is outside every view, or misaligned.");
    }

    private long[] Pass(object argument)
    {
        if (argument is int number)
        {
            return [number, 0];
        }

        var view = (IContiguousArrayView)argument;
        long start = view.Buffer.NativePtr + view.IndexInBytes;
        views.Add(((ulong)start, (ulong)view.LengthInBytes));
        return [start, view.Length];
    }
}
