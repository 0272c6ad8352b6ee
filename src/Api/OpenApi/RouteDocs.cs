using BlindMean.Protocol;

namespace BlindMean.Api.OpenApi;

/// <summary>What a route says of itself for the OpenAPI document. Routes read their own bodies, so the framework cannot infer it.</summary>
internal static class RouteDocs
{
    public static RouteHandlerBuilder Doc(this RouteHandlerBuilder route, string operationId, string summary, string description) =>
        route.WithName(operationId).WithSummary(summary).WithDescription(description);

    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route, string? example = null, bool optional = false) =>
        route.WithMetadata(new BodyDoc("application/json", typeof(T), example, optional));

    public static RouteHandlerBuilder TakesBytes(this RouteHandlerBuilder route) =>
        route.WithMetadata(new BodyDoc("application/octet-stream", null, null));

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route, string textType, string example) =>
        route.WithMetadata(new BodyDoc(textType, null, example)).TakesBytes().WithMetadata(new BodyDoc(BodyDoc.Form, null, null));

    /// <summary>A type of text that the route answers with, in place of JSON, when the caller asks for it.</summary>
    public static RouteHandlerBuilder AlsoGives(this RouteHandlerBuilder route, string textType) => route.WithMetadata(
        new ReplyDoc(textType));

    public static RouteHandlerBuilder IsIdempotent(this RouteHandlerBuilder route) => route.WithMetadata(new IdempotencyDoc());

    /// <summary>The problem codes worth naming, besides those that follow from the route's key, id and body.</summary>
    public static T Refuses<T>(this T route, params FaultCode[] codes)
        where T : IEndpointConventionBuilder => route.WithMetadata(new RefusalDoc(codes));
}

internal sealed record BodyDoc(string ContentType, Type? Shape, string? Example, bool IsOptional = false)
{
    public const string Form = "multipart/form-data";
}

internal sealed record ReplyDoc(string ContentType);

internal sealed record IdempotencyDoc;

internal sealed record RefusalDoc(FaultCode[] Codes);
