using System.Diagnostics;
using BlindMean.Grains.Monitoring;
using BlindMean.Hosting.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace BlindMean.Hosting.Monitoring;

/// <summary>Sends metrics and traces to a collector, if one is set. Grain calls are not traced: gossip makes millions.</summary>
public static class OtlpExport
{
    private const string Endpoint = "OTEL_EXPORTER_OTLP_ENDPOINT";

    /// <summary>The tags of a request that its sender chose, and that may hold anything. The route and the status remain.</summary>
    private static readonly string[] CallersText =
        ["url.path", "url.query", "user_agent.original", "server.address", "http.request.method_original"];

    /// <summary>Orleans has hundreds of instruments, many on the path of every call. These few size and watch a cluster.</summary>
    private static readonly string[] OrleansInstruments =
    [
        "orleans-messaging-sent-messages-size", "orleans-catalog-activations",
        "orleans-app-requests-timedout", "orleans-messaging-pings-reply-missed",
    ];

    public static void AddOtlpExport(this IHostApplicationBuilder builder, string service)
    {
        if (builder.Configuration[Endpoint] is not { Length: > 0 } endpoint)
        {
            return;
        }

        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new StartupException($"{Endpoint} is wrong. Write a URL, such as http://localhost:4317.");
        }

        builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(service).AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(Telemetry.SourceName, "Microsoft.Orleans", "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddView(instrument => instrument.Meter.Name == "Microsoft.Orleans" && !OrleansInstruments.Contains(instrument.Name)
                    ? MetricStreamConfiguration.Drop
                    : null)
                .AddOtlpExporter())
            .WithTracing(traces => traces
                .AddSource(Telemetry.SourceName)
                .AddAspNetCoreInstrumentation(requests =>
                {
                    requests.Filter = context => !context.Request.Path.StartsWithSegments("/health");
                    requests.EnrichWithHttpResponse = (span, _) => DropCallersText(span);
                })
                .AddOtlpExporter());
    }

    private static void DropCallersText(Activity span) => Array.ForEach(CallersText, tag => span.SetTag(tag, null));
}
