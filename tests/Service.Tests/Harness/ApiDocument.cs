using System.Text.Json;
using System.Text.RegularExpressions;

namespace BlindMean.Service.Tests.Harness;

/// <summary>Today's OpenAPI document, against which <see cref="User"/> checks every reply of the API.</summary>
public sealed class ApiDocument
{
    public const string Path = "/swagger/v1/swagger.json";

    private static readonly Lazy<Task<ApiDocument>> Fetched = new(async () => new((await (await Stores.Admin()).Get(Path)).Text));

    private readonly (Regex Template, JsonElement Operations)[] _paths;
    private readonly SchemaCheck _schemas;

    private ApiDocument(string text)
    {
        var document = JsonElement.Parse(text);
        _schemas = new SchemaCheck(document.GetProperty("components").GetProperty("schemas"));
        _paths =
        [
            .. document.GetProperty("paths").EnumerateObject().OrderBy(path => path.Name.Count('{'))
                .Select(path => (new Regex($"^{Regex.Replace(path.Name, "{[^}]+}", "[^/]+")}$"), path.Value)),
        ];
    }

    public static Task<ApiDocument> Current => Fetched.Value;

    /// <summary>How the reply departs from the document; null if it does not.</summary>
    public string FaultIn(HttpMethod method, string path, Reply reply)
    {
        var (operations, verb) = (Array.Find(_paths, known => known.Template.IsMatch(path)).Operations, method.Method.ToLowerInvariant());
        if (operations.ValueKind == JsonValueKind.Undefined || !operations.TryGetProperty(verb, out var operation))
        {
            return reply.Status >= 400 ? null : "the route is not documented";
        }

        if (!operation.GetProperty("responses").TryGetProperty($"{reply.Status}", out var response))
        {
            return $"the status {reply.Status} is not documented; name its code in the route's Refuses";
        }

        if (!response.TryGetProperty("content", out var content))
        {
            return reply.Text.Length == 0 ? null : "no body is documented";
        }

        if (!content.TryGetProperty(reply.ContentType ?? "", out var media))
        {
            return $"the type '{reply.ContentType}' is not documented";
        }

        if (!reply.ContentType.EndsWith("json", StringComparison.Ordinal))
        {
            return null;
        }

        using var body = JsonDocument.Parse(reply.Text);
        return _schemas.FaultIn(body.RootElement, media.GetProperty("schema")) is { } fault ? $"body{fault}" : null;
    }
}
