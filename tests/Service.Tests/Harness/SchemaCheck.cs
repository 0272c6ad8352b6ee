using System.Text.Json;

namespace BlindMean.Service.Tests.Harness;

/// <summary>
/// Checks JSON against the schemas of an OpenAPI 3.0 document, whose <c>nullable</c> a JSON Schema validator does not know.
/// It runs on every reply, so it reads only the start of a long list.
/// </summary>
public sealed class SchemaCheck(JsonElement components)
{
    private const int ItemsRead = 25;

    private readonly Dictionary<string, JsonElement> _named =
        components.EnumerateObject().ToDictionary(schema => $"#/components/schemas/{schema.Name}", schema => schema.Value);

    /// <summary>The first fault, as a path and a few words; null if there is none.</summary>
    public string FaultIn(JsonElement value, JsonElement schema)
    {
        if (value.ValueKind == JsonValueKind.Null && schema.TryGetProperty("nullable", out var nullable) && nullable.GetBoolean())
        {
            return null;
        }

        if (schema.TryGetProperty("$ref", out var reference))
        {
            return FaultIn(value, _named[reference.GetString()]);
        }

        if (schema.TryGetProperty("allOf", out var parts))
        {
            return First(parts.EnumerateArray().Select(part => FaultIn(value, part)));
        }

        if (schema.TryGetProperty("oneOf", out var choices))
        {
            return choices.EnumerateArray().Count(choice => FaultIn(value, choice) is null) == 1 ? null : " fits no single choice";
        }

        if (!HasType(value, schema))
        {
            return $" is not of the documented type, {schema.GetProperty("type")}";
        }

        if (schema.TryGetProperty("enum", out var known) && !known.EnumerateArray().Any(one => JsonElement.DeepEquals(one, value)))
        {
            return " is not a documented value";
        }

        return value.ValueKind switch
        {
            JsonValueKind.Object => FaultInMembers(value, schema),
            JsonValueKind.Array =>
                First(value.EnumerateArray().Take(ItemsRead).Select(item => Under("[]", FaultIn(item, schema.GetProperty("items"))))),
            _ => null,
        };
    }

    private static string First(IEnumerable<string> faults) => faults.FirstOrDefault(fault => fault is not null);

    private static string Under(string place, string fault) => fault is null ? null : place + fault;

    private static bool HasType(JsonElement value, JsonElement schema) => (schema.GetProperty("type").GetString(), value.ValueKind) switch
    {
        ("object", JsonValueKind.Object) or ("array", JsonValueKind.Array) or ("number", JsonValueKind.Number) => true,
        ("boolean", JsonValueKind.True or JsonValueKind.False) => true,
        ("integer", JsonValueKind.Number) => value.TryGetInt64(out _),
        ("string", JsonValueKind.String) =>
            !schema.TryGetProperty("format", out var format) || !format.ValueEquals("date-time") || value.TryGetDateTimeOffset(out _),
        _ => false,
    };

    private string FaultInMembers(JsonElement value, JsonElement schema)
    {
        var missing = schema.TryGetProperty("required", out var required)
            ? First(required.EnumerateArray().Select(name => name.GetString()).Where(name => !value.TryGetProperty(name, out _)))
            : null;
        return missing is null
            ? First(value.EnumerateObject().Select(member => Under($".{member.Name}", FaultInMember(member, schema))))
            : $".{missing} is required, and absent";
    }

    private string FaultInMember(JsonProperty member, JsonElement owner)
    {
        if (owner.TryGetProperty("properties", out var members) && members.TryGetProperty(member.Name, out var schema))
        {
            return FaultIn(member.Value, schema);
        }

        return owner.TryGetProperty("additionalProperties", out var other) && other.ValueKind == JsonValueKind.Object
            ? FaultIn(member.Value, other)
            : " is not documented";
    }
}
