using System.Runtime.InteropServices;
using System.Text;
using GpuDynamics.Cli;

using var interruption = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
bool interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
return App.Run(args, new Terminal(Console.Out, Console.Error, interactive ? () => Console.WindowWidth : null), interruption.Token);

// The work gets a moment to stop and tidy up. A step that cannot be stopped, such as a driver's compiler, is not waited for.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    new Thread(() =>
    {
        Thread.Sleep(TimeSpan.FromSeconds(0.8));
        Environment.Exit(ExitCode.Interrupted);
    })
    { IsBackground = true }.Start();
    interruption.Cancel();
}
