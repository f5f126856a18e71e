using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace GpuDynamics.Devices.Ilgpu;

/// <summary>How a driver's failures reach the rest of the program.</summary>
internal static class DriverCalls
{
    /// <summary>Disposes of something on a device. A lost device refuses even that, which must not spoil a run that went on without it.</summary>
    public static void Release(IDisposable resource)
    {
        try
        {
            resource.Dispose();
        }
        catch (AcceleratorException)
        {
            // The driver reclaims the resource when the process ends.
        }
    }

    /// <summary>Calls on the driver. The message of ILGPU's OpenCL exception holds nothing but its type, so it gets the error's name.</summary>
    public static T Ask<T>(Func<T> driver)
    {
        try
        {
            return driver();
        }
        catch (CLException error)
        {
            throw new CLException($"OpenCL error {error.Error}", error);
        }
    }

    /// <inheritdoc cref="Ask"/>
    public static void Tell(Action driver) => Ask(() =>
    {
        driver();
        return true;
    });
}
