using System.Globalization;
using BlindMean.Contracts;
using BlindMean.Grains.Monitoring;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;
using Microsoft.AspNetCore.Diagnostics;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace BlindMean.Api.Problems;

/// <summary>Every error leaves the service through here, as an RFC 9457 problem.</summary>
internal static class ProblemResponses
{
    public const string ContentType = "application/problem+json";

    public static IApplicationBuilder UseProblems(this IApplicationBuilder app) => app
        .UseExceptionHandler(new ExceptionHandlerOptions
        {
            ExceptionHandler = context =>
                context.Refuse(Explain(context.Features.GetRequiredFeature<IExceptionHandlerFeature>().Error) ?? InternalError()),
            SuppressDiagnosticsCallback = thrown => Explain(thrown.Exception) is not null,
            AllowStatusCode404Response = true,
        })
        .UseStatusCodePages(page => page.HttpContext.Refuse(page.HttpContext.Response.StatusCode switch
        {
            StatusCodes.Status404NotFound => new(FaultCode.NotFound, "path", "There is no such route.", "See /swagger for the routes."),
            StatusCodes.Status405MethodNotAllowed =>
                new(FaultCode.WrongMethod, "method", "This route does not take this method.", "See the Allow header."),
            _ => Unreadable(),
        }))
        .Use((context, next) =>
        {
            // Replies hold keys, tokens and results, and text that users chose.
            (context.Response.Headers.CacheControl, context.Response.Headers.XContentTypeOptions) = ("no-store", "nosniff");
            return next(context);
        });

    public static Task Refuse(this HttpContext context, RefusedException refusal)
    {
        context.RequestServices.GetRequiredService<Telemetry>().Refused(refusal.Code);
        var status = context.Response.StatusCode = Catalogue.StatusOf(refusal.Code);
        context.Response.Headers.RetryAfter = Catalogue.RetryAfterSeconds(refusal)?.ToString(CultureInfo.InvariantCulture);
        var problem = new Problem
        {
            Type = "about:blank",
            Title = ReasonPhrases.GetReasonPhrase(status),
            Status = status,
            Code = refusal.Code,
            Detail = refusal.Message,
            Errors = refusal.Faults,
            Cut = refusal.Cut,
            Retryable = refusal.OutlastsWaiting ? false : null,
        };
        return context.Response.WriteAsJsonAsync(problem, WireJson.Options, ContentType);
    }

    private static RefusedException? Explain(Exception exception) => exception switch
    {
        RefusedException refusal => refusal,
        BadHttpRequestException => Unreadable(),
        _ when Outages.IsTransient(exception) => new(
            FaultCode.Unavailable,
            "service",
            "Part of the service is away, and the call may or may not have taken effect.",
            "Send it again after Retry-After, with the same Idempotency-Key if it had one."),
        _ => null,
    };

    private static RefusedException InternalError() =>
        new(FaultCode.InternalError, "service", "The service met a fault of its own.", "Try again, and tell the operator if it goes on.");

    private static RefusedException Unreadable() =>
        new(FaultCode.UnreadableRequest, "request", "The request is not well-formed HTTP, or its body was cut short.", "Send it again.");
}
