using System.Text.Json.Nodes;
using GpuDynamics.Tests.Storage;

namespace GpuDynamics.Cli.Tests.Planes;

/// <summary>The format on disk, as xarray reads it and as earlier versions wrote it.</summary>
public sealed class FormatTests : IDisposable
{
    /// <summary>Prints each store's metadata and cells, knowing nothing but xarray and the CF attributes.</summary>
    private const string Reader = """
        import json, sys, numpy, xarray
        def read(path):
            data = xarray.open_zarr(path, mask_and_scale=False)
            assert data.identical(xarray.open_zarr(path, mask_and_scale=False, consolidated=False))
            y, x = data.mode.dims
            modes = dict(zip(data.mode.flag_values, data.mode.flag_meanings.split()))
            groups = list(zip(data.extinct.attrs.get("flag_masks", []), data.extinct.attrs.get("flag_meanings", "").split()))
            columns = [data[name].broadcast_like(data.mode).values.ravel().tolist() for name in (x, y, "mode", "period", "extinct", "lyapunov")]
            cells = [[repr(u), repr(v), modes[mode], str(period or ""),
                      "+".join(name for bit, name in groups if extinct & bit and extinct != data.extinct.attrs["_FillValue"]),
                      "" if numpy.isnan(exponent) else repr(exponent).replace("inf", "Infinity")]
                     for u, v, mode, period, extinct, exponent in zip(*columns)]
            return {"dims": [y, x], "attrs": data.attrs, "cells": cells, "masked": int(xarray.open_zarr(path).mode.isnull().sum())}
        json.dump([read(path) for path in sys.argv[1:]], sys.stdout)
        """;

    private readonly Scratch scratch = new();

    /// <summary>
    /// A store of format 1, which every later version must open. It is never made again: a new format adds a new one.
    /// It holds <c>modes fox-rodent-harvest -x w=0:4 -y r1=0:30 --size 70x12 --set h1=0.1</c>.
    /// </summary>
    internal static string Fixture { get; } = Path.Join(AppContext.BaseDirectory, "Planes", "Fixtures", "format-1.zarr");

    [Fact]
    public void The_store_of_format_1_still_opens()
    {
        string[] before = FolderContent.Of(Fixture);
        Outcome outcome = Gpudyn.Run("render --json", Fixture, "-o", scratch["a.csv"], "-o", scratch["a.svg"]);

        Assert.Equal(("", "fox-rodent-harvest", true), (outcome.Error, (string?)outcome.Json["model"], (bool)outcome.Json["store"]!["complete"]!));
        AssertSameCells(File.ReadLines(Path.ChangeExtension(Fixture, "csv")).Select(line => line.Split(',')), "a.csv");
        Assert.Equal(before, FolderContent.Of(Fixture));
    }

    [SkippableFact]
    public void Xarray_reads_the_axes_the_meanings_the_settings_and_every_cell()
    {
        const string text = "# Ricker, à la mode\nstate x = 0.5\nparam ρ = 2, mode = 0, k = 1\nx' = x*exp(ρ*(k - x) - mode)\ngroup fish = x\n";
        string model = scratch.Write("ricker.model", text);
        const string line = "modes -x ρ=0:4 -y mode=0:2 --size 130x66 --steps 300 --set k=2/3";
        Gpudyn.Run(line, model, "-o", scratch["whole.zarr"]).Succeeded();
        Gpudyn.Run(line, model, "-o", scratch["half.zarr"], "--shard", "0/2").Succeeded();

        string[] paths = [scratch["whole.zarr"], scratch["half.zarr"], Fixture];
        JsonArray stores = JsonNode.Parse(Tools.Xarray(scratch.Folder, Reader, paths))!.AsArray();
        foreach ((string path, JsonNode? store) in paths.Zip(stores))
        {
            Gpudyn.Run("render", path, "-o", scratch["a.csv"]).Succeeded();
            string[] heading = [(string)store!["dims"]![1]!, (string)store["dims"]![0]!, "mode", "period", "extinct", "lyapunov"];
            AssertSameCells([heading, .. store["cells"]!.AsArray().Select(cell => cell!.AsArray().Select(field => (string)field!).ToArray())], "a.csv");
            Assert.Equal(scratch.Csv("a.csv").Count(fields => fields[2] == "missing"), (int)store["masked"]!);
            Assert.Equal((int)store["masked"]! == 0, (bool)store["attrs"]!["complete"]!);
        }

        JsonNode attributes = stores[0]!["attrs"]!;
        Assert.Equal(["mode_axis", "ρ"], stores[0]!["dims"]!.AsArray().Select(name => (string?)name));
        Assert.Equal((text, "2/3", 300, 2), ((string?)attributes["model_text"], (string?)attributes["overrides"]!["k"], (int)attributes["steps"]!, (int)attributes["gpudyn_format"]!));
        Assert.Equal(Gpudyn.Run("--version").Output.Trim(), (string?)attributes["gpudyn_version"]);
        Assert.NotEqual(0, (int)stores[1]!["masked"]!);
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Compares numbers by value, since Python spells them in its own way.</summary>
    private void AssertSameCells(IEnumerable<string[]> expected, string csv)
    {
        Assert.Equal(expected.First(), scratch.Csv(csv)[0]);
        Assert.Equal(expected.Skip(1).Select(Cell), scratch.Csv(csv).Skip(1).Select(Cell));

        static (double, double, string, float) Cell(string[] fields) =>
            (RenderTests.Number(fields[0]), RenderTests.Number(fields[1]), string.Join(',', fields[2..5]), fields[5] == "" ? float.NaN : (float)RenderTests.Number(fields[5]));
    }
}
