using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Release;

namespace BlindMean.Protocol.Tests.Fields;

/// <summary>Plans and inputs from short JSON, in which an apostrophe stands for a quotation mark.</summary>
internal static class Plans
{
    public static Dictionary<string, FieldSpec> Specs(string json) => Read<FieldSpec>(json);

    public static Dictionary<string, InputValue> Values(string json) => Read<InputValue>(json);

    public static LanePlan Plan(string fields, int agents = 100) => Plan(fields, new ReleaseSpec(agents));

    public static LanePlan Plan(string fields, ReleaseSpec spec) => LanePlan.Restore(Specs(fields), spec);

    public static EncodedInput Accept(this LanePlan plan, Dictionary<string, InputValue> values)
    {
        var faults = new Faults();
        var encoded = plan.Encode(values, "values", faults);
        faults.ThrowIfAny();
        return encoded;
    }

    public static byte[] Total(this LanePlan plan, IEnumerable<string> inputs)
    {
        var total = plan.Ring.Zero();
        foreach (var input in inputs)
        {
            plan.Ring.Add(total, plan.Accept(Values(input)).Element);
        }

        return total;
    }

    public static IReadOnlyDictionary<string, FieldResult> Run(this LanePlan plan, params string[] inputs) =>
        plan.Publish(inputs).Decode();

    public static Publication Publish(this LanePlan plan, params string[] inputs) =>
        plan.Release.Publish(plan.Total(inputs), inputs.Length);

    public static string[] LaneNames(this LanePlan plan) => [.. Enumerable.Range(0, plan.Ring.LaneCount).Select(plan.NameOf)];

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, WireJson.Options).Replace('"', '\'');

    public static string Summary(this Faults faults) => string.Join("; ", faults.Listed.Select(fault => $"{fault.Code} {fault.Place}"));

    private static Dictionary<string, T> Read<T>(string members) =>
        JsonSerializer.Deserialize<Dictionary<string, T>>($"{{{members.Replace('\'', '"')}}}", WireJson.Options);
}
