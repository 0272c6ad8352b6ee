using BlindMean.Grains.Agents;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Cohorts;

/// <summary>Takes a cohort's agents through one epoch. It remembers who has answered, so a repeated call only asks the rest.</summary>
internal sealed class CohortRun(Run id, int count, Func<int, IAgentGrain> agentAt, int atOnce, GrainServices services)
{
    private readonly Run?[] _tickets = new Run?[count];
    private readonly bool[] _started = new bool[count];
    private readonly RunReport[] _reports = new RunReport[count];
    private byte[]? _total;

    public Run Id => id;

    /// <returns>False if patience ran out first.</returns>
    public async Task<bool> Prepare(AgentSet included)
    {
        var began = services.Clock.GetTimestamp();
        await ForEachAgent(async position =>
        {
            if (_tickets[position] is null && services.Clock.GetElapsedTime(began) < services.Timing.Patience)
            {
                // The first ticket stands: this agent may have been started on it by the time a repeat returns another.
                var ticket = await agentAt(position).Prepare(id.Epoch, included.Has(position));
                _tickets[position] ??= ticket;
            }
        });
        return Array.TrueForAll(_tickets, ticket => ticket is not null);
    }

    /// <returns>False if an agent has lost the run, or moved on to a later epoch.</returns>
    public async Task<bool> Start()
    {
        await ForEachAgent(async position =>
        {
            if (!_started[position] && TicketOf(position) is { } ticket && await agentAt(position).Start(ticket))
            {
                _started[position] = true;
            }
        });
        return !_started.Contains(false);
    }

    public async Task<RunReport> Watch(TimeSpan wait)
    {
        var began = services.Clock.GetTimestamp();
        await ForEachAgent(async position =>
        {
            if (_reports[position] is { Total: null, Lost: false })
            {
                _reports[position] = TicketOf(position) is { } ticket
                    ? SharingItsTotal(await agentAt(position).Watch(ticket, wait - services.Clock.GetElapsedTime(began)))
                    : RunReport.OfLost;
            }
        });
        return RunReport.Combine(_reports);
    }

    /// <summary>Each agent on another silo reports a copy of its own, which can be megabytes long.</summary>
    private RunReport SharingItsTotal(RunReport report) =>
        report.Total is { } total && total.AsSpan().SequenceEqual(_total ??= total) ? report with { Total = _total } : report;

    /// <summary>Null if the agent is not prepared, or has moved on to a later epoch.</summary>
    private Run? TicketOf(int position) => _tickets[position]?.Epoch == id.Epoch ? _tickets[position] : null;

    private Task ForEachAgent(Func<int, Task> action) => services.FanOut.ForEach(count, atOnce, action);
}
