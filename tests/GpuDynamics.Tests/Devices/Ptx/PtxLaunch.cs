using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GpuDynamics.Tests.Devices.Ptx;

/// <summary>A block of device memory.</summary>
internal readonly record struct Allocation(nint Start, nint Bytes)
{
    public bool Holds(nint address, nint bytes) => address >= Start && address + bytes <= Start + Bytes;
}

/// <summary>Interprets one launch of a <see cref="PtxProgram"/>, thread by thread. An access outside the memory that its arguments point to is an error.</summary>
internal sealed class PtxLaunch
{
    private readonly PtxProgram program;
    private readonly byte[] parameters;
    private readonly Allocation[] reachable;

    public PtxLaunch(PtxProgram program, byte[] parameters, Allocation[] memory)
    {
        Assert.Equal(program.ParameterBytes, parameters.Length);
        (this.program, this.parameters) = (program, parameters);
        nint[] words = MemoryMarshal.Cast<byte, nint>(parameters).ToArray();
        reachable = Array.FindAll(memory, allocation => words.Contains(allocation.Start));
    }

    /// <summary>Runs the last thread first, since a kernel may rely on no order.</summary>
    public void Run(int blocks, int blockSize)
    {
        ulong[] slots = new ulong[program.Slots.Count];
        for (int thread = (blocks * blockSize) - 1; thread >= 0; thread--)
        {
            program.Slots.CopyTo(slots);
            (slots[PtxProgram.Block], slots[PtxProgram.BlockSize], slots[PtxProgram.Thread]) = ((ulong)(thread / blockSize), (ulong)blockSize, (ulong)(thread % blockSize));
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

        nint address = Checked((nint)slots[instruction.A] + instruction.C, instruction.B);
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

    private nint Checked(nint address, int bytes)
    {
        foreach (Allocation allocation in reachable)
        {
            if (allocation.Holds(address, bytes) && (address & (bytes - 1)) == 0)
            {
                return address;
            }
        }

        throw new InvalidOperationException($"An access of {bytes} bytes at {address:X} is outside every buffer, or misaligned.");
    }
}
