using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Ilgpu;
using ILGPU.Runtime.Cuda;

namespace GpuDynamics.Tests.Devices.Cuda;

/// <summary>
/// The CUDA device without NVIDIA's driver. <see cref="SimulatedDriver"/> takes its place under ILGPU, so the listing of
/// devices, the accelerator, its streams and copies, the packing of arguments and the PTX are all the real ones.
/// </summary>
internal static class SimulatedCuda
{
    private static readonly Lazy<DeviceEntry[]> Entries = new(() =>
    {
        RuntimeHelpers.RunClassConstructor(typeof(CudaAPI).TypeHandle);
        CurrentApi(null) = (CudaAPI)Activator.CreateInstance(EmitApi())!;
        return IlgpuDiscovery.Cuda;
    });

    /// <summary>One of <see cref="SimulatedDriver.Gpus"/>, as the survey finds it.</summary>
    public static DeviceEntry Entry(int gpu = 0)
    {
        Skip.If(Drivers.Cuda.Problem is null, "ILGPU has one CUDA driver in a process, and here that is the real one.");
        return Entries.Value[gpu];
    }

    public static SimulatedContext ContextOf(IDevice device) => SimulatedDriver.Contexts[((IlgpuDevice)device).Accelerator.NativePtr];

    /// <summary>ILGPU's entry points into the driver are abstract but internal, so C# cannot override them.</summary>
    private static Type EmitApi()
    {
        AssemblyBuilder assembly = AssemblyBuilder.DefineDynamicAssembly(new AssemblyName(nameof(SimulatedCuda)), AssemblyBuilderAccess.Run);
        ModuleBuilder module = assembly.DefineDynamicModule(nameof(SimulatedCuda));
        ConstructorInfo ignoresAccess = typeof(IgnoresAccessChecksToAttribute).GetConstructors()[0];
        foreach (Type friend in (Type[])[typeof(CudaAPI), typeof(SimulatedDriver)])
        {
            assembly.SetCustomAttribute(new CustomAttributeBuilder(ignoresAccess, [friend.Assembly.GetName().Name]));
        }

        TypeBuilder api = module.DefineType("Api", TypeAttributes.Sealed, typeof(CudaAPI));
        foreach (MethodInfo entry in typeof(CudaAPI).GetMethods(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Where(method => method.IsAbstract))
        {
            Type[] parameters = Array.ConvertAll(entry.GetParameters(), parameter => parameter.ParameterType);
            MethodBuilder method = api.DefineMethod(entry.Name, MethodAttributes.Public | MethodAttributes.Virtual, entry.ReturnType, parameters);
            ILGenerator il = method.GetILGenerator();
            if (typeof(SimulatedDriver).GetMethod(entry.Name["cu".Length..].Replace("_v2", "")) is { } simulated)
            {
                Forward(il, simulated, parameters.Length);
            }
            else
            {
                il.Emit(OpCodes.Ldc_I4, entry.ReturnType == typeof(bool) ? 1 : (int)CudaError.CUDA_ERROR_NOT_SUPPORTED);
            }

            il.Emit(OpCodes.Ret);
            api.DefineMethodOverride(method, entry);
        }

        return api.CreateType();
    }

    /// <summary>Calls a method with as many of the arguments as it takes, and leaves the code of its refusal, or 0.</summary>
    private static void Forward(ILGenerator il, MethodInfo target, int arguments)
    {
        LocalBuilder error = il.DeclareLocal(typeof(int));
        il.BeginExceptionBlock();
        for (byte i = 1; i <= Math.Min(arguments, target.GetParameters().Length); i++)
        {
            il.Emit(OpCodes.Ldarg_S, i);
        }

        il.Emit(OpCodes.Call, target);
        il.BeginCatchBlock(typeof(DriverRefusal));
        il.Emit(OpCodes.Call, typeof(DriverRefusal).GetProperty(nameof(DriverRefusal.Error))!.GetMethod!);
        il.Emit(OpCodes.Stloc, error);
        il.EndExceptionBlock();
        il.Emit(OpCodes.Ldloc, error);
    }

    [UnsafeAccessor(UnsafeAccessorKind.StaticField, Name = "<CurrentAPI>k__BackingField")]
    private static extern ref CudaAPI CurrentApi(CudaAPI? type);
}
