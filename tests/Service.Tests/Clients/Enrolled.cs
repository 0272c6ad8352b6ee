using BlindMean.Client;
using BlindMean.Contracts;

namespace BlindMean.Service.Tests.Clients;

/// <summary>A series made through the client library, with each member's link. Its one field is "load".</summary>
internal sealed record Enrolled(BlindMeanClient Organiser, string Id, Dictionary<string, string> Links)
{
    /// <summary>Plays whichever members a test gives no client of their own.</summary>
    public AgentClient Device { get; } = new(SecretStore.InMemory());

    public CancellationToken Patience { get; } = new CancellationTokenSource(Eventually.Patience).Token;

    public static SeriesSpec Peers(params string[] agents) =>
        new() { Trust = Trust.Sealed, Graph = new GraphSpec { Agents = agents }, Fields = Gathering.Peers(agents).Fields };

    public static SeriesSpec ThroughHelpers(params string[] agents) => Peers(agents) with { Helpers = ["service", Gathering.Auditor] };

    public static async Task<Enrolled> In(SeriesSpec spec, User tenant = null)
    {
        tenant ??= await Stores.NewTenant();
        var organiser = new BlindMeanClient(tenant.Url, tenant.Key);
        var id = (await organiser.CreateSeriesAsync(spec)).Id;
        var fingerprint = spec.Trust == Trust.Sealed ? await organiser.VerifySeriesTermsAsync(id, spec) : null;
        var invitations = organiser.ListSeriesInvitationsAsync(id, fingerprint);
        return new Enrolled(organiser, id, await invitations.ToDictionaryAsync(member => member.Agent, member => member.Url));
    }

    public Task<Member> Member(string agent, AgentClient device = null, PinnedKey key = null) =>
        (device ?? Device).OpenMemberAsync(Links[agent], key, Patience);

    public async Task<Receipt> Submit(string agent, int number, decimal load, AgentClient device = null) =>
        await (await (await Member(agent, device)).OpenSeatAsync(number, Patience)).SubmitAsync(Gathering.Load(load), Patience);

    public Task SubmitAll(int number, decimal load, params string[] agents) =>
        Task.WhenAll(agents.Select(agent => Submit(agent, number, load)));

    public Task<Session> Next() => Organiser.OpenNextSessionAsync(Id);

    public async Task<decimal> SumOf(Session session) => Gathering.SumOf(await Organiser.WaitForResultAsync(session.Id, Patience));
}
