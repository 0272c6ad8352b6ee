using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Released;

internal enum Direction
{
    /// <summary>The service must still accept all that a caller could send.</summary>
    Request,

    /// <summary>The service must still send all that a caller could count on, and no value that the caller could not read.</summary>
    Response,
}

/// <summary>Compares a released schema with a later one, in the direction in which its values travel.</summary>
internal sealed class SchemaComparison(Direction direction, List<string> breaks)
{
    private static readonly string[] LowerBounds = ["minimum", "minLength", "minItems", "minProperties"];
    private static readonly string[] UpperBounds = ["maximum", "maxLength", "maxItems", "maxProperties"];
    private static readonly string[] OtherRules = ["pattern", "multipleOf", "uniqueItems", "exclusiveMinimum", "exclusiveMaximum"];

    /// <summary>Many routes share a schema, and a schema may contain itself.</summary>
    private readonly HashSet<(JsonNode, JsonNode)> _compared = [];

    private bool IsRequest => direction == Direction.Request;

    public void Compare(JsonNode released, JsonNode later, string place) => Compare(Schema.Of(released), Schema.Of(later), place);

    private static HashSet<string> Set(JsonNode list) => [.. (list?.AsArray() ?? []).Select(item => item?.ToString()).OfType<string>()];

    /// <summary>Whether the receiver's rules admit every value that the sender's do.</summary>
    private static bool Admits(JsonNode receiver, JsonNode sender) =>
        LowerBounds.All(bound => receiver[bound] is null || (decimal?)sender[bound] >= (decimal)receiver[bound])
        && UpperBounds.All(bound => receiver[bound] is null || (decimal?)sender[bound] <= (decimal)receiver[bound])
        && OtherRules.All(rule => receiver[rule] is null || JsonNode.DeepEquals(receiver[rule], sender[rule]))
        && (JsonNode.DeepEquals(receiver["format"], sender["format"])
            || ((string)receiver["format"], (string)sender["format"]) is (null, _) or ("int64", "int32"))
        && (receiver["enum"] is null || sender["enum"] is not null);

    private void Compare(Schema released, Schema later, string place)
    {
        var (sender, receiver) = IsRequest ? (released, later) : (later, released);
        Report(sender.Nullable && !receiver.Nullable, place, IsRequest ? "no longer takes null" : "may now be null");
        foreach (var sent in sender.Alternatives)
        {
            var received = receiver.Covering(sent);
            Report(received is null, place, "has another type");
            if (received is null)
            {
                continue;
            }

            Report(!Admits(received, sent), place, IsRequest ? "takes fewer values" : "may now have other values");
            var (before, after) = IsRequest ? (sent, received) : (received, sent);
            if (_compared.Add((before, after)))
            {
                CompareEnumeration(before, after, released.Name ?? place);
                CompareMembers(before, after, released.Name ?? place);
                CompareContents(before, after, released.Name ?? place);
            }
        }
    }

    /// <summary>In both directions, since a released client cannot read a value that it does not know.</summary>
    private void CompareEnumeration(JsonNode released, JsonNode later, string place)
    {
        if (released["enum"] is not null && later["enum"] is not null)
        {
            breaks.AddRange(Set(released["enum"]).Except(Set(later["enum"])).Select(value => $"{place}: lost the value {value}"));
            breaks.AddRange(Set(later["enum"]).Except(Set(released["enum"])).Select(value => $"{place}: gained the value {value}"));
        }
    }

    private void CompareMembers(JsonNode released, JsonNode later, string place)
    {
        var (wasRequired, isRequired) = (Set(released["required"]), Set(later["required"]));
        breaks.AddRange(IsRequest
            ? isRequired.Except(wasRequired).Select(name => $"{place}.{name}: now required")
            : wasRequired.Except(isRequired).Select(name => $"{place}.{name}: may now be absent"));

        foreach (var (name, member) in released["properties"]?.AsObject() ?? [])
        {
            var kept = later["properties"]?[name];
            Report(kept is null, $"{place}.{name}", "removed");
            if (kept is null)
            {
                continue;
            }

            // The released document marks required members as nullable, but the released service refuses null for each.
            var schema = Schema.Of(member);
            var refusedNull = IsRequest && wasRequired.Contains(name);
            Compare(refusedNull ? schema with { Nullable = false } : schema, Schema.Of(kept), $"{place}.{name}");
        }
    }

    /// <summary>The items of an array, and the values of a map.</summary>
    private void CompareContents(JsonNode released, JsonNode later, string place)
    {
        foreach (var keyword in new[] { "items", "additionalProperties" }.Where(keyword => released[keyword] is JsonObject))
        {
            Report(later[keyword] is not JsonObject, $"{place}[]", "removed");
            if (later[keyword] is JsonObject kept)
            {
                Compare(released[keyword], kept, $"{place}[]");
            }
        }
    }

    private void Report(bool broken, string place, string how)
    {
        if (broken)
        {
            breaks.Add($"{place}: {how}");
        }
    }
}
