using System.Diagnostics;
using System.Runtime.InteropServices;
using GpuDynamics.Analyses.DeviceChecks;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Studies;

internal sealed class DevicesCommand : Command
{
    private static readonly Setting Check = Setting.Flag("check", "Run known orbits on each device, and compare every bit with the CPU's");
    private static readonly Setting Quick = Setting.Flag("quick", "Run only the quick check of auto, on the devices that it would use");
    private static readonly Setting Benchmark = Setting.Flag("benchmark", "Time a mode map on each device, in under a minute");
    private static readonly Setting Only = Shared.Device.WithHelp("Only this device, or those of cuda or opencl");

    public override string Name => "devices";

    public override string Purpose => "List the CPU and the GPUs, check that they compute alike, and time them";

    public override IReadOnlyList<string> Examples =>
        ["gpudyn devices", "gpudyn devices --check", "gpudyn devices --check --precision single", "gpudyn devices --benchmark"];

    public override IReadOnlyList<Setting> Settings => [Check, Quick, Benchmark, Only, Shared.Precision, Outputs.Json];

    internal override bool Run(Request request, Session session) =>
        Run(request, session, request.Blame(Only, () => DeviceDiscovery.Matching(DeviceRequest.Parse(request.Text(Only) ?? "all"))));

    /// <summary>Reports on the devices of a machine. False if one failed.</summary>
    public static bool Run(Request request, Session session, IReadOnlyList<DeviceEntry> entries)
    {
        Precision precision = request.ReadEngineOptions().Precision;
        NumberFormat format = Engine.FormatOf(precision);
        Row[] rows = [.. entries.Select(entry => new Row(entry, entry.WhyUnusable(format) is null, entry.WhyPassedOver(format, entries)))];
        bool checks = request.Has(Check) || request.Has(Quick);
        if (checks)
        {
            using var cpu = new CpuDevice();
            var check = new DeviceCheck(format, cpu) { IsQuick = request.Has(Quick) };
            foreach (Row row in rows.Where(row => check.IsQuick ? row.PassedOver is null : row.IsUsable))
            {
                row.IsChecked = true;
                row.Fault = Busy(session, $"Checking {row.Entry.Name}", () => check.FindFault(row.Entry, session.Cancellation));
            }
        }

        if (request.Has(Benchmark))
        {
            Time(Array.FindAll(rows, row => row is { IsUsable: true, Fault: null }), precision, session);
        }

        if (request.Has(Outputs.Json))
        {
            PrintJson(rows, session);
        }
        else
        {
            var summary = new Summary(session.Output);
            PrintTable(rows, checks, summary);
            PrintTimes(Array.FindAll(rows, row => row.IsTimed), precision, summary);
        }

        return rows.All(row => row.Fault is null);
    }

    private static T Busy<T>(Session session, string label, Func<T> work) => session.WithProgress(label, progress =>
    {
        progress?.Report(double.NaN);
        return work();
    });

    /// <summary>Each device may take an even share of the time that is left.</summary>
    private static void Time(Row[] rows, Precision precision, Session session)
    {
        var clock = Stopwatch.StartNew();
        foreach ((int done, Row row) in rows.Index())
        {
            TimeSpan allowed = TimeSpan.FromSeconds(Math.Max(0, (DeviceBenchmark.Budget - clock.Elapsed).TotalSeconds) / (rows.Length - done));
            try
            {
                row.Time = Busy(session, $"Timing {row.Entry.Name}", () => DeviceBenchmark.Of(row.Entry, precision, allowed, session.Cancellation));
                row.IsTimed = true;
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                (row.IsChecked, row.Fault) = (true, error.Message.TrimEnd('.'));
            }
        }
    }

    private static void PrintTimes(Row[] rows, Precision precision, Summary summary)
    {
        if (rows.Length == 0)
        {
            return;
        }

        double? cpu = Array.Find(rows, row => row.Entry.Kind == DeviceKind.Cpu)?.Time?.CellsPerSecond;
        string[] Cells(DeviceBenchmark? time) => time is null ? ["out of time", "-", "-", "-", "-"] :
        [
            FormattableString.Invariant($"{time.FirstSeconds:F1} s"), $"{time.Side} x {time.Side}", FormattableString.Invariant($"{time.Seconds:F2} s"),
            FormattableString.Invariant($"{time.CellsPerSecond:F0}"), cpu is null ? "-" : FormattableString.Invariant($"{time.CellsPerSecond / cpu:G3}"),
        ];

        summary.Line();
        summary.Line($"The mode map of fox-rodent-harvest over w = 0:4 and r1 = 0:30, in {precision.ToString().ToLowerInvariant()} precision.");
        summary.Line($"gpudyn {typeof(Engine).Assembly.GetName().Version?.ToString(3)} on {RuntimeInformation.OSDescription}, .NET {Environment.Version}");
        summary.Table(["device", "start", "cells", "time", "cells/s", "over cpu"], rows.Select(row => (string[])[row.Entry.Name, .. Cells(row.Time)]));
    }

    private static void PrintJson(Row[] rows, Session session) => session.Print(JsonOutput.Object(json => json.WriteObjects("devices", rows, row =>
    {
        json.WriteString("name", row.Entry.Name);
        json.WriteString("description", row.Entry.Description);
        json.WriteBoolean("fp64", row.Entry.HasFp64);
        json.WriteBoolean("usable", row.IsUsable);
        json.WriteString("passedOver", row.PassedOver);
        json.WriteString("check", row.Verdict);
        json.WriteString("fault", row.Fault);
        if (row.Time is { } time)
        {
            json.WriteStartObject("benchmark");
            json.WriteNumber("start", time.FirstSeconds);
            json.WriteNumber("size", time.Side);
            json.WriteNumber("seconds", time.Seconds);
            json.WriteNumber("cellsPerSecond", time.CellsPerSecond);
            json.WriteEndObject();
        }
    })));

    private static void PrintTable(Row[] rows, bool withCheck, Summary summary)
    {
        string[] Cells(string name, string fp64, string check, string description) => withCheck ? [name, fp64, check, description] : [name, fp64, description];

        summary.Table(
            Cells("device", "fp64", "check", "description"),
            from row in rows
            where row.Entry.Kind != DeviceKind.Absent
            select Cells(row.Entry.Name, row.Entry.HasFp64 ? "yes" : "no", row.Verdict ?? "-", row.Entry.Description));
        summary.Line();
        foreach (Row row in rows.Where(row => row.PassedOver is not null))
        {
            summary.Line($"{row.Entry.Name} {(row.IsUsable ? "is used only when named" : "cannot be used")}: {row.PassedOver}.");
        }

        foreach (Row row in rows.Where(row => row.Fault is not null))
        {
            summary.Line($"{row.Entry.Name} failed its check: {row.Fault}.");
        }
    }

    /// <param name="Entry">The device.</param>
    /// <param name="IsUsable">Whether it computes when it is named.</param>
    /// <param name="PassedOver">Why <c>auto</c> and <c>all</c> leave it aside.</param>
    private sealed record Row(DeviceEntry Entry, bool IsUsable, string? PassedOver)
    {
        public bool IsChecked { get; set; }

        public string? Fault { get; set; }

        public bool IsTimed { get; set; }

        public DeviceBenchmark? Time { get; set; }

        public string? Verdict => !IsChecked ? null : Fault is null ? "passed" : "failed";
    }
}
