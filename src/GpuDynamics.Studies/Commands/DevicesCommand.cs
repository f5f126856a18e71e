using GpuDynamics.Analyses.DeviceChecks;
using GpuDynamics.Devices;
using GpuDynamics.Devices.Cpu;
using GpuDynamics.Kernels;

namespace GpuDynamics.Studies;

internal sealed class DevicesCommand : Command
{
    private static readonly Setting Check = Setting.Flag("check", "Run known orbits on each device, and compare every bit with the CPU's");

    public override string Name => "devices";

    public override string Purpose => "List the CPU and the GPUs, and check that they compute alike";

    public override IReadOnlyList<string> Examples => ["gpudyn devices", "gpudyn devices --check", "gpudyn devices --check --precision single"];

    public override IReadOnlyList<Setting> Settings => [Check, Shared.Precision, Outputs.Json];

    internal override bool Run(Request request, Session session) => Run(request, session, DeviceDiscovery.All());

    /// <summary>Reports on the devices of a machine. False if one failed its check.</summary>
    public static bool Run(Request request, Session session, IReadOnlyList<DeviceEntry> entries)
    {
        NumberFormat format = Engine.FormatOf(request.ReadEngineOptions().Precision);
        Row[] rows = [.. entries.Select(entry => new Row(entry, entry.WhyUnusable(format) is null, entry.WhyPassedOver(format, entries)))];
        if (request.Has(Check))
        {
            using var cpu = new CpuDevice();
            var check = new DeviceCheck(format, cpu);
            foreach (Row row in rows.Where(row => row.IsUsable))
            {
                row.IsChecked = true;
                row.Fault = session.WithProgress($"Checking {row.Entry.Name}", progress =>
                {
                    progress?.Report(double.NaN);
                    return check.FindFault(row.Entry, session.Cancellation);
                });
            }
        }

        if (request.Has(Outputs.Json))
        {
            PrintJson(rows, session);
        }
        else
        {
            PrintTable(rows, request.Has(Check), new Summary(session.Output));
        }

        return rows.All(row => row.Fault is null);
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

        public string? Verdict => !IsChecked ? null : Fault is null ? "passed" : "failed";
    }
}
