using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Released;

/// <summary>Finds what a later OpenAPI document takes away from a program that was written against a released one.</summary>
internal sealed class OpenApiComparison
{
    private readonly List<string> _breaks = [];
    private readonly SchemaComparison _requests;
    private readonly SchemaComparison _responses;

    private OpenApiComparison()
    {
        _requests = new SchemaComparison(Direction.Request, _breaks);
        _responses = new SchemaComparison(Direction.Response, _breaks);
    }

    /// <returns>One line for each break, such as <c>GET /v1/sessions 200: removed</c>.</returns>
    public static List<string> Breaks(JsonNode released, JsonNode later)
    {
        var comparison = new OpenApiComparison();
        foreach (var (path, operations) in released["paths"].AsObject())
        {
            foreach (var (method, operation) in operations.AsObject())
            {
                comparison.CompareOperation(operation, later["paths"][path]?[method], $"{method.ToUpperInvariant()} {path}");
            }
        }

        return [.. comparison._breaks.Distinct()];
    }

    private static bool IsRequired(JsonNode part) => (bool?)part?["required"] == true;

    private static Dictionary<string, JsonNode> ParametersOf(JsonNode operation) =>
        (operation["parameters"]?.AsArray() ?? []).ToDictionary(parameter => $"{parameter["in"]} {parameter["name"]}");

    private void CompareOperation(JsonNode released, JsonNode later, string place)
    {
        if (IsRemoved(later, place))
        {
            return;
        }

        // Generated clients name their methods after it.
        Report((string)released["operationId"] != (string)later["operationId"], place, "has another operationId");
        CompareParameters(ParametersOf(released), ParametersOf(later), place);
        Report(IsRequired(later["requestBody"]) && !IsRequired(released["requestBody"]), $"{place} body", "now required");
        CompareContent(released["requestBody"], later["requestBody"], _requests, $"{place} body");
        foreach (var (status, response) in released["responses"].AsObject())
        {
            CompareContent(response, later["responses"][status], _responses, $"{place} {status}");
        }
    }

    private void CompareParameters(Dictionary<string, JsonNode> released, Dictionary<string, JsonNode> later, string place)
    {
        foreach (var (name, parameter) in released)
        {
            if (!IsRemoved(later.GetValueOrDefault(name), $"{place} {name}"))
            {
                _requests.Compare(parameter["schema"], later[name]["schema"], $"{place} {name}");
            }
        }

        foreach (var (name, parameter) in later)
        {
            Report(IsRequired(parameter) && !IsRequired(released.GetValueOrDefault(name)), $"{place} {name}", "now required");
        }
    }

    private void CompareContent(JsonNode released, JsonNode later, SchemaComparison schemas, string place)
    {
        if (released is null || IsRemoved(later, place))
        {
            return;
        }

        foreach (var (mediaType, content) in released["content"]?.AsObject() ?? [])
        {
            var kept = later["content"]?[mediaType];
            if (!IsRemoved(kept, $"{place} {mediaType}"))
            {
                schemas.Compare(content["schema"], kept["schema"], $"{place} {mediaType}");
            }
        }
    }

    private bool IsRemoved(JsonNode later, string place)
    {
        Report(later is null, place, "removed");
        return later is null;
    }

    private void Report(bool broken, string place, string how)
    {
        if (broken)
        {
            _breaks.Add($"{place}: {how}");
        }
    }
}
