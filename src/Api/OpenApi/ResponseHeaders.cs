using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace BlindMean.Api.OpenApi;

/// <summary>Lists the headers that callers act on. It runs after <see cref="OperationDocs"/> has added the errors.</summary>
internal sealed class ResponseHeaders : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        foreach (var (status, response) in operation.Responses!)
        {
            if (status is "201" or "202")
            {
                Add(response, "Location", JsonSchemaType.String, "The path of what the call made or changed.");
            }

            if (response.Description?.Contains("`Retry-After`", StringComparison.Ordinal) == true)
            {
                Add(response, "Retry-After", JsonSchemaType.Integer, "The seconds to wait. An hour if a quota needs room to be made.");
            }
        }
    }

    private static void Add(IOpenApiResponse response, string name, JsonSchemaType type, string description)
    {
        var headers = ((OpenApiResponse)response).Headers ??= new Dictionary<string, IOpenApiHeader>();
        headers[name] = new OpenApiHeader { Description = description, Schema = new OpenApiSchema { Type = type } };
    }
}
