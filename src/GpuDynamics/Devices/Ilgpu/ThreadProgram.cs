using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using GpuDynamics.Devices.Ilgpu;
using GpuDynamics.Kernels;

[assembly: InternalsVisibleTo(ThreadProgram.AssemblyName)]

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>A kernel as a .NET method in which one thread computes one cell. ILGPU compiles that for each device.</summary>
/// <param name="Method">Its parameters are those of <see cref="ThreadParameter"/>.</param>
/// <param name="ScratchColumns">The numbers that each running thread needs in device memory.</param>
internal sealed record ThreadProgram(MethodInfo Method, int ScratchColumns)
{
    public const string AssemblyName = "GpuDynamics.ThreadPrograms";

    private static readonly ConditionalWeakTable<Kernel, ThreadProgram> Emitted = [];

    public static ThreadProgram Of(Kernel kernel) => Emitted.GetValue(kernel, Emit);

    private static ThreadProgram Emit(Kernel kernel)
    {
        TypeBuilder type = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(AssemblyName), AssemblyBuilderAccess.RunAndCollect)
            .DefineDynamicModule(AssemblyName)
            .DefineType("Program", TypeAttributes.Public | TypeAttributes.Abstract | TypeAttributes.Sealed);
        Type numbers = kernel.Format.IsSingle ? typeof(ILGPU.ArrayView<float>) : typeof(ILGPU.ArrayView<double>);
        MethodBuilder method = type.DefineMethod(
            kernel.Name,
            MethodAttributes.Public | MethodAttributes.Static,
            typeof(void),
            [typeof(ILGPU.Index1D), numbers, numbers, numbers, numbers, typeof(ILGPU.ArrayView<int>), typeof(int), typeof(int), typeof(int), typeof(int)]);
        foreach (ThreadParameter parameter in Enum.GetValues<ThreadParameter>())
        {
            method.DefineParameter((int)parameter + 1, ParameterAttributes.None, parameter.ToString());
        }

        var placement = new Placement(kernel);
        new ThreadEmitter(new ThreadWriter(method.GetILGenerator(), kernel.Format), kernel, placement).Emit();
        return new ThreadProgram(type.CreateType().GetMethod(kernel.Name)!, placement.ScratchColumns);
    }
}

/// <summary>The parameters of a <see cref="ThreadProgram"/>, in order.</summary>
internal enum ThreadParameter
{
    /// <summary>The thread's number in the launch.</summary>
    Thread,

    /// <summary>The batch, one column after another.</summary>
    Cells,
    Scratch,
    Table,

    /// <summary>The kernel's arguments, rounded to its precision.</summary>
    Arguments,

    /// <summary>The same as whole numbers, for loop bounds and indices.</summary>
    WholeArguments,

    /// <summary>The cell of thread 0.</summary>
    FirstCell,

    /// <summary>The distance from one column of the batch to the next.</summary>
    CellStride,
    ScratchStride,
    TableLength,
}
