using BlindMean.Contracts;
using BlindMean.Grains.Scheduling;

namespace BlindMean.Grains.Webhooks;

/// <summary>One webhook's outbox and the loop that empties it. Each webhook has its own, so a slow receiver holds up no other.</summary>
internal sealed class Courier : IDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly RetryLoop _loop;

    /// <param name="step">Answers whether there is more to do at once.</param>
    public Courier(StoredWebhook webhook, Outbox outbox, Func<Courier, Task<bool>> step, GrainServices services)
    {
        (Webhook, Outbox, Stopped) = (webhook, outbox, _stopping.Token);
        _loop = new RetryLoop("webhook", webhook.Id, () => step(this), services);
    }

    public StoredWebhook Webhook { get; }

    public Outbox Outbox { get; }

    public CancellationToken Stopped { get; }

    public void Wake() => _loop.Wake();

    public async Task<Webhook> Describe()
    {
        var (pending, state) = (await Outbox.Pending(), await Outbox.State());
        return new Webhook
        {
            Id = Webhook.Id,
            Url = Webhook.Url,
            Events = Webhook.Events,
            CreatedAt = Webhook.CreatedAt,
            Pending = pending.Count,
            NextAttemptAt = pending.Min(waiting => (DateTimeOffset?)waiting.DueAt),
            Dropped = state.Dropped,
            LastAttempt = state.LastAttempt,
        };
    }

    /// <summary>Also breaks off the attempts under way.</summary>
    public void Dispose()
    {
        _loop.Stop();
        if (!Stopped.IsCancellationRequested)
        {
            _stopping.Cancel();
            _stopping.Dispose();
        }
    }
}
