using System.Text.Json.Nodes;
using GpuDynamics.Analyses.Basins;
using GpuDynamics.Analyses.Coexistence;
using GpuDynamics.Analyses.Lyapunov;
using GpuDynamics.Analyses.Measures;
using GpuDynamics.Analyses.Modes;
using GpuDynamics.Orbits;
using GpuDynamics.Planes;
using GpuDynamics.Storage.Zarr;

namespace GpuDynamics.Stores;

/// <summary>Checks that a store holds what the readers of its analysis take for granted. A record is text, and anyone may have edited it.</summary>
internal static class StoredAnalyses
{
    /// <exception cref="InputException">The columns, the options or the findings are not those of the analysis.</exception>
    public static void CheckRecord(ZarrStore store)
    {
        try
        {
            Check(store.Header, store.Findings);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Damaged(store, error is InputException or FormatException ? error.Message : "Its options or findings cannot be read.");
        }
    }

    /// <exception cref="InputException">A cell names an attractor or a combination that the findings lack.</exception>
    public static void CheckCells(ZarrStore store, PlaneResult result, CancellationToken cancellationToken)
    {
        if (store.Findings is { } findings && store.Header.Analysis == BasinMap.AnalysisName)
        {
            CheckNumbers(BasinColumns.Attractor, (ushort)BasinFindings.Read(findings).Length);
        }
        else if (store.Findings is not null && store.Header.Analysis == CoexistenceMap.AnalysisName)
        {
            Combination[] combinations = Combination.Read(store.Findings["combinations"]);
            CheckNumbers(CoexistenceColumns.Modes, combinations.Length);
            result.Scan([CoexistenceColumns.Count, CoexistenceColumns.Modes, CoexistenceColumns.Remarks], tile =>
            {
                if (!CountsAgree(tile, combinations))
                {
                    throw Damaged(store, "The array 'count' disagrees with its findings.");
                }
            }, cancellationToken);
        }

        void CheckNumbers<T>(int column, T most)
            where T : struct, IComparable<T> => result.Scan([column], tile =>
        {
            if (tile.Column<T>(column).AsSpan().ContainsAnyExceptInRange(default, most))
            {
                throw Damaged(store, $"The array '{store.Header.Columns[column].Name}' has numbers that its findings lack.");
            }
        }, cancellationToken);
    }

    private static bool CountsAgree(TileResult tile, Combination[] combinations)
    {
        (ushort[] counts, int[] numbers) = (tile.Column<ushort>(CoexistenceColumns.Count), tile.Column<int>(CoexistenceColumns.Modes));
        byte[] remarks = tile.Column<byte>(CoexistenceColumns.Remarks);
        for (int cell = 0; cell < tile.Tile.Cells; cell++)
        {
            bool isCounted = numbers[cell] > 0 && (remarks[cell] & CoexistenceColumns.TooMany) == 0;
            if (isCounted && (counts[cell] != combinations[numbers[cell] - 1].Modes.Count || remarks[cell] > CoexistenceColumns.TooMany))
            {
                return false;
            }
        }

        return true;
    }

    private static InputException Damaged(ZarrStore store, string cause) => new($"Cannot use the store '{store.Name}': its record is damaged. {cause}");

    private static void Check(PlaneHeader header, JsonObject? findings)
    {
        (Model model, string[] axes) = (header.Model, [header.Plane.X.Name, header.Plane.Y.Name]);
        Require(!header.IsAdaptive || (header.Analysis is ModeMap.AnalysisName or BasinMap.AnalysisName && (bool)header.Options[PlaneHeader.Adaptive]!), "options");
        switch (header.Analysis)
        {
            case ModeMap.AnalysisName:
                CheckColumns(header, [.. ModeColumns.All(model.Groups), ReasonColumn.Column], hasNotes: false);
                break;
            case BasinMap.AnalysisName:
                CheckColumns(header, BasinColumns.All(model.Groups), hasNotes: true);
                _ = BasinFindings.HasTooMany(findings);
                Require(BasinFindings.Read(findings).Index().All(entry => IsPossible(entry.Item, entry.Index + 1, model)), "attractors");
                break;
            case CoexistenceMap.AnalysisName:
                CheckColumns(header, CoexistenceColumns.All, hasNotes: true);
                Require((int)header.Options["samples"]! is >= 1 and <= CoexistenceAnalysis.MostSamples, "samples");
                model.Bind([.. axes, .. header.Options["starts"]!.AsArray().Select(start => model.ParseStarts((string)start!).Name)]);
                Require(findings is null || Combination.Read(findings["combinations"]!.AsArray()).All(set => set.Modes.All(IsPossible)), "combinations");
                break;
            case LyapunovChart.AnalysisName:
                int exponents = header.Columns.Count(column => column.ElementType == typeof(float)) / (header.Replicates > 1 ? 2 : 1);
                bool hasSignature = header.Options.ContainsKey(LyapunovChart.SignatureOption);
                var own = new LyapunovSettings { Signature = hasSignature, Noise = NoiseSettings.Of(header) };
                Require(exponents >= 1 && exponents <= model.States.Count, "columns");
                CheckEveryColumn(header, LyapunovAnalysis.ColumnsOf(exponents, own));
                Require((int)header.Options["transient"]! is >= 0 and int transient && transient < header.Settings.Steps, "steps");
                break;
            case MeasureChart.AnalysisName:
                CheckEveryColumn(header, MeasureAnalysis.ColumnsOf(MeasureChart.MeasuresOf(header), header.Replicates));
                _ = MeasureChart.SettingsOf(header).Span.Skipped;
                break;
            default:
                return;
        }

        model.Bind(axes);
    }

    /// <summary>Format 1, which is never adaptive, lacks the last column, that of the reasons.</summary>
    private static void CheckColumns(PlaneHeader header, IReadOnlyList<ResultColumn> own, bool hasNotes)
    {
        ResultColumn[] expected = FillColumns.After(own, header.IsAdaptive);
        int lacking = expected.Length - header.Columns.Count;
        Require(
            header.HasNotes == hasNotes && (lacking == 0 || (lacking == 1 && !header.IsAdaptive))
            && header.Columns.Zip(expected, IsReadAs).All(agrees => agrees),
            "columns");
    }

    private static void CheckEveryColumn(PlaneHeader header, ResultColumn[] own) =>
        Require(!header.HasNotes && header.Columns.Count == own.Length && header.Columns.Zip(own, IsReadAs).All(agrees => agrees),
            "columns");

    /// <summary>This version may know more codes than the one that wrote the store.</summary>
    private static bool IsReadAs(ResultColumn stored, ResultColumn own) =>
        (stored.Name, stored.ElementType, stored.IsProvisional, stored.None) == (own.Name, own.ElementType, own.IsProvisional, own.None)
        && (stored.Meanings is null ? own.Meanings is null : stored.Meanings.Count > 0 && stored.Meanings.SequenceEqual(own.Meanings?.Take(stored.Meanings.Count) ?? []))
        && (stored.Flags ?? []).SequenceEqual(own.Flags ?? []);

    private static bool IsPossible(NumberedAttractor attractor, int id, Model model) =>
        attractor.Id == id && attractor.Series >= 1 && IsPossible(attractor.Typical.Label)
        && attractor.Track.Append(attractor.Typical).All(end => end.Point.Length == model.States.Count && end.Step is >= 0 and < long.MaxValue / 2);

    private static bool IsPossible(ModeLabel label) => OrbitEnd.IsAttractor(label.Mode) && label.ExtinctGroups is >= 0 and <= ushort.MaxValue
        && (label.Mode == Mode.Cycle ? label.Period is >= 1 and <= ushort.MaxValue : label.Period == 0);

    private static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw new FormatException($"Its {what} are not possible.");
        }
    }
}
