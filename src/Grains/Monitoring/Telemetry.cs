using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using BlindMean.Contracts;

namespace BlindMean.Grains.Monitoring;

/// <summary>The service's metrics and spans. Their tags are states, codes and random ids: no input, name or secret.</summary>
public sealed class Telemetry
{
    public const string SourceName = "BlindMean";

    private static readonly ActivitySource Spans = new(SourceName);

    private readonly Counter<long> _sessions;
    private readonly Histogram<double> _phases;
    private readonly Counter<long> _refusals;
    private readonly Counter<long> _retries;
    private readonly Counter<long> _attempts;

    public Telemetry(IMeterFactory meters)
    {
        var meter = meters.Create(SourceName);
        _sessions = meter.CreateCounter<long>("blindmean.sessions", "{session}", "Sessions that entered each state.");
        _phases = meter.CreateHistogram<double>("blindmean.phase.duration", "s", "Time that sessions spent in each state.");
        _refusals = meter.CreateCounter<long>("blindmean.refusals", "{request}", "Requests refused, by problem code.");
        _retries = meter.CreateCounter<long>("blindmean.retries", "{retry}", "Work that was interrupted and tried again.");
        _attempts = meter.CreateCounter<long>("blindmean.webhook.attempts", "{attempt}", "Attempts to deliver an event, by outcome.");
    }

    public void Refused(string code) => _refusals.Add(1, Tag("code", code));

    internal static Activity? StartSpan(string name, string session) => Spans.StartActivity(name)?.SetTag("blindmean.session", session);

    internal void Moved(SessionState? from, TimeSpan after, SessionState to)
    {
        _sessions.Add(1, Tag(to));
        if (from is { } left)
        {
            _phases.Record(after.TotalSeconds, Tag(left));
        }
    }

    internal void Retried(string work) => _retries.Add(1, Tag("work", work));

    internal void Attempted(string outcome) => _attempts.Add(1, Tag("outcome", outcome));

    private static KeyValuePair<string, object?> Tag(SessionState state) =>
        Tag("state", JsonNamingPolicy.CamelCase.ConvertName(state.ToString()));

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);
}
