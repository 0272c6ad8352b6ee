using BlindMean.Contracts;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace BlindMean.Api.Webhooks;

/// <summary>Describes the request that a webhook receives, so that a generated client has its type.</summary>
internal sealed class WebhookCallback : IOperationFilter
{
    public const string Operation = "createWebhook";

    private static readonly (string Name, string Description)[] Headers =
    [
        ("webhook-id", "The same for every attempt at one event."),
        ("webhook-timestamp", "When this attempt was made, in seconds since 1970."),
        ("webhook-signature", "`v1,` and the HMAC-SHA256 of `id.timestamp.body`, as Standard Webhooks specifies."),
    ];

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        if (operation.OperationId != Operation)
        {
            return;
        }

        var body = context.SchemaGenerator.GenerateSchema(typeof(WebhookMessage), context.SchemaRepository);
        var delivery = new OpenApiOperation
        {
            OperationId = "receiveEvent",
            Summary = "Receive an event",
            Parameters = [.. Headers.Select(header => HeaderOf(header.Name, header.Description))],
            RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = body } },
            },
            Responses = new()
            {
                ["2XX"] = new OpenApiResponse { Description = "Delivered." },
                ["4XX"] = new OpenApiResponse { Description = "Tried again later, like any other failure." },
            },
        };
        var callback = new OpenApiCallback();
        callback.AddPathItem(
            RuntimeExpression.Build("{$request.body#/url}"),
            new OpenApiPathItem { Operations = new() { [HttpMethod.Post] = delivery } });
        operation.Callbacks = new Dictionary<string, IOpenApiCallback> { ["event"] = callback };
    }

    private static OpenApiParameter HeaderOf(string name, string description) => new()
    {
        Name = name,
        In = ParameterLocation.Header,
        Required = true,
        Description = description,
        Schema = new OpenApiSchema { Type = JsonSchemaType.String },
    };
}
