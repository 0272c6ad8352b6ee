using BlindMean.Contracts;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Webhooks;

namespace BlindMean.Grains.Webhooks;

/// <summary>
/// The events that wait for one webhook, in pages, so that a change rewrites one small record however many wait. They are in no
/// order: each has its own time. Writes need the grain's lock.
/// </summary>
internal sealed class Outbox(string webhook, Grain owner, GrainServices services, WebhookSettings settings)
{
    private const int PageSize = 100;

    private readonly Durable<OutboxState> _state = services.Record(owner, new JsonFormat<OutboxState>($"outbox-{webhook}"));
    private readonly Dictionary<int, Durable<PendingEvent[]>> _pages = [];

    public IDurable[] Records => [_state, .. _pages.Values];

    public async Task<OutboxState> State() => await _state.Read() ?? new OutboxState();

    public async Task<List<PendingEvent>> Pending() => [.. (await Pages()).SelectMany(page => page)];

    /// <summary>Skips those that wait already, and drops those for which there is no room.</summary>
    public async Task Add(IEnumerable<SessionEvent> events, DateTimeOffset now)
    {
        var pages = await Pages();
        var added = events.ToHashSet();
        added.ExceptWith(pages.SelectMany(page => page).Select(pending => pending.Event));
        var room = Math.Max(0, settings.MaxPending - pages.Sum(page => page.Length));
        PendingEvent[] left = [.. added.OrderBy(happened => happened.Time).Take(room).Select(happened => new PendingEvent(happened, now))];
        for (var number = 0; left.Length > 0; number++)
        {
            if (number >= pages.Length)
            {
                await _state.Write(await State() with { LastPage = number });
            }

            var page = await Page(number).Read() ?? [];
            var fitting = Math.Min(left.Length, PageSize - page.Length);
            if (fitting > 0)
            {
                await Page(number).Write([.. page, .. left[..fitting]]);
                left = left[fitting..];
            }
        }

        if (added.Count > room)
        {
            var state = await State();
            await _state.Write(state with { Dropped = state.Dropped + added.Count - room });
        }
    }

    /// <summary>Some events that are due, from the page of the one that has been due longest.</summary>
    public async Task<(int Page, PendingEvent[] Events)> Due(DateTimeOffset now, int most)
    {
        var (number, page) = (await Pages()).Index()
            .MinBy(page => page.Item.Select(pending => pending.DueAt).DefaultIfEmpty(DateTimeOffset.MaxValue).Min());
        return (number, [.. page.Where(pending => pending.DueAt <= now).OrderBy(pending => pending.DueAt).Take(most)]);
    }

    /// <summary>Removes the events that were delivered or are given up, and gives the others their next time.</summary>
    public async Task Settle(int number, IReadOnlyList<(PendingEvent Tried, WebhookAttempt Attempt)> attempts, DateTimeOffset now)
    {
        var failed = attempts.Where(one => one.Attempt.Outcome != WebhookSender.Delivered).Select(one => one.Tried).ToList();
        var again = failed.Select(pending => Postpone(pending, now)).OfType<PendingEvent>().ToList();
        PendingEvent[] page = [.. (await Page(number).Read() ?? []).Except(attempts.Select(one => one.Tried)), .. again];
        await (page.Length > 0 ? Page(number).Write(page) : Page(number).Clear());

        var lastPage = Math.Max(0, Array.FindLastIndex(await Pages(), events => events.Length > 0));
        var dropped = (await State()).Dropped + failed.Count - again.Count;
        await _state.Write(new OutboxState(lastPage, dropped, attempts[^1].Attempt));
    }

    public async Task Erase()
    {
        await Task.WhenAll(Enumerable.Range(0, (await State()).LastPage + 1).Select(number => Page(number).Clear()));
        await _state.Clear();
    }

    private PendingEvent? Postpone(PendingEvent failed, DateTimeOffset now) =>
        DeliverySchedule.PauseAfter(failed.Attempts + 1, settings.FirstPause, Random.Shared.NextDouble()) is { } pause
            ? new PendingEvent(failed.Event, now + pause, failed.Attempts + 1)
            : null;

    private async Task<PendingEvent[][]> Pages() =>
        await Task.WhenAll(Enumerable.Range(0, (await State()).LastPage + 1).Select(async number => await Page(number).Read() ?? []));

    private Durable<PendingEvent[]> Page(int number) => _pages.TryGetValue(number, out var page)
        ? page
        : _pages[number] = services.Record(owner, new JsonFormat<PendingEvent[]>($"pending-{webhook}-{number}"));
}
