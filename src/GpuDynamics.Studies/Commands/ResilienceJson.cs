using System.Text.Json;
using GpuDynamics.Analyses.Modes;

namespace GpuDynamics.Studies;

/// <summary>The keys of a resilience survey.</summary>
internal sealed class ResilienceJson(ResilienceSurvey survey, Utf8JsonWriter json)
{
    public static void Write(ResilienceSurvey survey, Utf8JsonWriter json) => new ResilienceJson(survey, json).Write();

    private void Write()
    {
        ResilienceSettings settings = survey.Settings;
        json.WriteString("axis", survey.Axis?.Name);
        json.WriteList("states", survey.Model.States, json.WriteStringValue);
        json.WriteList("populations", survey.Populations, json.WriteStringValue);
        json.WriteList("starts", settings.Starts, json.WriteStringValue);
        json.WriteNumber("samples", settings.Samples);
        json.WriteString("scale", settings.Scale == ShockScale.Relative ? "relative" : "absolute");
        json.WriteList("after", settings.After, json.WriteStringValue);
        json.WriteObjects("attractors", Each(profile => profile.Attractors), entry => Write(entry.Profile, entry.Item));
        json.WriteObjects("failures", Each(profile => profile.Failures), entry =>
        {
            WritePlace(entry.Profile);
            json.WriteString("mode", ModeColumns.ModeNames[(int)entry.Item.Fate.Label.Mode]);
            json.WriteNumber("fraction", entry.Item.Fraction);
        });
        IEnumerable<ResilienceProfile> crowded = survey.Profiles.Where(profile => profile.HasTooManyAttractors);
        json.WriteList("tooManyAttractorsAt", crowded, profile => json.WriteRealValue(profile.At!.Value));
        json.WriteString("device", survey.Device);
    }

    private IEnumerable<(ResilienceProfile Profile, T Item)> Each<T>(Func<ResilienceProfile, IEnumerable<T>> items) =>
        survey.Profiles.SelectMany(items, (profile, item) => (profile, item));

    private void Write(ResilienceProfile profile, AttractorResilience attractor)
    {
        json.WriteNumber("id", attractor.Id);
        json.WriteNumber("series", attractor.Series);
        json.WriteString("name", attractor.Name);
        WritePlace(profile);
        WriteOrbit(attractor.Itself);
        json.WriteBoolean("attracting", attractor.IsAttracting);
        json.WriteNumber("fraction", attractor.Fraction);
        json.WriteNumber("error", attractor.Error);
        Write("shock", attractor.Shock);
        json.WriteStartObject("along");
        foreach (StateShocks along in attractor.Along)
        {
            json.WriteStartObject(along.State);
            json.WriteReal("down", along.Down?.Size ?? double.NaN);
            json.WriteReal("up", along.Up?.Size ?? double.NaN);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        var pushes = attractor.Along.SelectMany(along =>
            new[] { (along.State, Way: "down", Shock: along.Down), (along.State, Way: "up", Shock: along.Up) });
        json.WriteObjects("alongShocks", pushes.Where(push => push.Shock is not null), push =>
        {
            json.WriteString("state", push.State);
            json.WriteString("direction", push.Way);
            WriteKeys(push.Shock!, withPoints: false);
        });
        json.WriteObjects("removals", attractor.Removals, removal =>
        {
            json.WriteString("of", removal.Key);
            WriteKeys(removal.Value, withPoints: true);
        });
        json.WriteReal("returnTime", attractor.ReturnTime ?? double.NaN);
        json.WriteReal("amplification", attractor.Amplification ?? double.NaN);
        json.WriteStartObject("searched");
        json.WriteNumber("shocks", attractor.Tried);
        json.WriteReal("reach", attractor.Reach);
        json.WriteReal("unresolvedFrom", attractor.UnresolvedFrom ?? double.NaN);
        json.WriteEndObject();
        if (survey.Settings.After.Count > 0)
        {
            json.WriteObjects("tipsTo", attractor.TipsTo, Write);
            json.WriteObjects("pointsTipTo", attractor.PointsTipTo, Write);
        }
    }

    private void WritePlace(ResilienceProfile profile)
    {
        json.WriteStartObject("at");
        if (profile.At is double value)
        {
            json.WriteNumber(survey.Axis!.Name, value);
        }

        json.WriteEndObject();
    }

    private void WriteOrbit(Fate fate)
    {
        json.WriteMode(fate.Label, survey.Model.Groups);
        json.WriteList("points", fate.Points, json.WriteRealsValue);
    }

    private void Write(FateShare share)
    {
        WriteOrbit(share.Fate);
        json.WriteNumber("fraction", share.Fraction);
    }

    private void Write(string key, Shock? shock)
    {
        if (shock is null)
        {
            json.WriteNull(key);
            return;
        }

        json.WriteStartObject(key);
        WriteKeys(shock, withPoints: true);
        json.WriteEndObject();
    }

    private void WriteKeys(Shock shock, bool withPoints)
    {
        json.WriteReal("size", shock.Size);
        json.WriteList("vector", shock.Vector, json.WriteRealValue);
        json.WriteList("from", shock.From, json.WriteRealValue);
        json.WriteNumber("n", shock.Step);
        json.WriteStartObject("leadsTo");
        json.WriteReal("id", shock.LeadsTo.Id ?? double.NaN);
        json.WriteMode(shock.LeadsTo.Label, survey.Model.Groups);
        if (withPoints)
        {
            json.WriteList("points", shock.LeadsTo.Points, json.WriteRealsValue);
        }

        json.WriteEndObject();
    }
}
