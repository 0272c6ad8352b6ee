using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Released;

/// <summary>An OpenAPI 3.0 schema with its references followed, as the types that a value may have.</summary>
/// <param name="Name">The component that it refers to, if any.</param>
/// <param name="Alternatives">One plain schema for each type.</param>
internal sealed record Schema(string Name, bool Nullable, JsonNode[] Alternatives)
{
    public static Schema Of(JsonNode node)
    {
        var nullable = (bool?)node["nullable"] == true;
        if ((string)node["$ref"] is { } reference)
        {
            var name = reference.Split('/')[^1];
            return Of(node.Root["components"]["schemas"][name]) with { Name = name };
        }

        // The generator wraps a reference in allOf to describe it, and never combines two.
        if (node["allOf"] is JsonArray wrapped)
        {
            var inner = Of(wrapped.Single());
            return inner with { Nullable = nullable || inner.Nullable };
        }

        if ((node["oneOf"] ?? node["anyOf"]) is JsonArray choices)
        {
            var all = choices.Select(Of).ToList();
            return new Schema(null, nullable || all.Exists(each => each.Nullable), [.. all.SelectMany(each => each.Alternatives)]);
        }

        return new Schema(null, nullable, [node]);
    }

    /// <summary>The alternative whose type takes in the other's. Every integer is a number, and no type means any.</summary>
    public JsonNode Covering(JsonNode other) =>
        Alternatives.FirstOrDefault(own => (string)own["type"] == (string)other["type"])
            ?? Alternatives.FirstOrDefault(own => ((string)own["type"], (string)other["type"]) is (null, _) or ("number", "integer"));
}
