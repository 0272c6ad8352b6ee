using System.CommandLine;
using BlindMean.Cli.Output;
using BlindMean.Contracts;

namespace BlindMean.Cli.Commands;

/// <summary>Sets one tenant's quotas, and how long its sessions are kept.</summary>
internal sealed class TenantSettingsCommand : Command
{
    private const string KeepSeconds = "keep-seconds";

    /// <summary>Each flag's member in the API.</summary>
    private static readonly Dictionary<string, string> Members = new()
    {
        ["max-active-sessions"] = "quotas.maxActiveSessions",
        ["max-sessions"] = "quotas.maxSessions",
        ["max-series"] = "quotas.maxSeries",
        ["max-graphs"] = "quotas.maxGraphs",
        ["max-stored-bytes"] = "quotas.maxStoredBytes",
        ["max-keys"] = "quotas.maxKeys",
        [KeepSeconds] = "keepSeconds",
    };

    private readonly Option<int?> _active = new("--max-active-sessions") { Description = "Sessions that have not ended.", HelpName = "n" };
    private readonly Option<int?> _sessions = new("--max-sessions") { Description = "Sessions outside a series.", HelpName = "n" };
    private readonly Option<int?> _series = new("--max-series") { Description = "Series.", HelpName = "n" };
    private readonly Option<int?> _graphs = new("--max-graphs") { Description = "Stored graphs.", HelpName = "n" };
    private readonly Option<long?> _bytes = new("--max-stored-bytes") { Description = "All that it stores.", HelpName = "n" };
    private readonly Option<int?> _keys = new("--max-keys") { Description = "Keys.", HelpName = "n" };
    private readonly Option<long?> _keep = new($"--{KeepSeconds}") { Description = "The default for new sessions.", HelpName = "n" };
    private readonly Option<string[]> _reset = new("--reset") { Description = "Put this setting back to its default. Can be repeated." };

    public TenantSettingsCommand()
        : base("set", "Set a tenant's own quotas, and how long its sessions are kept after their end.")
    {
        _reset.AcceptOnlyFromAmong([.. Members.Keys]);
        Add(TenantCommands.Id);
        Array.ForEach<Option>([_active, _sessions, _series, _graphs, _bytes, _keys, _keep, _reset, Settings.Url], Add);
        SetAction(Run);
    }

    public static void Show(Tenant tenant)
    {
        var quotas = tenant.Quotas;
        long?[] values =
        [
            quotas?.MaxActiveSessions, quotas?.MaxSessions, quotas?.MaxSeries, quotas?.MaxGraphs, quotas?.MaxStoredBytes, quotas?.MaxKeys,
            tenant.KeepSeconds,
        ];
        var keys = tenant.Keys.Select(key => $"{key.Id}  {Terminal.Word(key.Scope)}  {Terminal.Time(key.CreatedAt)}");
        var settings = Members.Keys.Zip(values).Where(own => own.Second is not null).Select(own => $"{own.First} {own.Second:N0}");
        Terminal.Table(
            [["Tenant", $"{tenant.Id} ({tenant.Name})"], .. Terminal.Section("Keys", keys), .. Terminal.Section("Settings", settings)]);
    }

    private async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var quotas = new TenantQuotas
        {
            MaxActiveSessions = parsed.GetValue(_active),
            MaxSessions = parsed.GetValue(_sessions),
            MaxSeries = parsed.GetValue(_series),
            MaxGraphs = parsed.GetValue(_graphs),
            MaxStoredBytes = parsed.GetValue(_bytes),
            MaxKeys = parsed.GetValue(_keys),
        };
        var change = new TenantChange { Quotas = quotas, KeepSeconds = parsed.GetValue(_keep) };
        var reset = (parsed.GetValue(_reset) ?? []).Select(flag => Members[flag]);
        var tenant = await parsed.Client().ChangeTenantAsync(parsed.GetRequiredValue(TenantCommands.Id), change, reset, cancellation);
        parsed.Print(tenant, Show);
    }
}
