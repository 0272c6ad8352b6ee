using System.Globalization;
using System.Security.Cryptography;
using BlindMean.Grains.Agents;
using BlindMean.Grains.Audit;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Graphs;
using BlindMean.Grains.Memory;
using BlindMean.Grains.Series;
using BlindMean.Grains.Sessions;
using BlindMean.Grains.SignOn;
using BlindMean.Grains.Tenants;
using BlindMean.Grains.Webhooks;

namespace BlindMean.Grains;

/// <summary>Grain keys are random ids and indices, never text that a user chose.</summary>
public static class Ids
{
    public const int ByteLength = 16;

    // Each names both a grain class and its interface, in storage keys and on the wire.
    internal const string TenantsKind = "tenants";
    internal const string TenantKind = "tenant";
    internal const string AuditKind = "audit";
    internal const string SignOnKind = "sign-on";
    internal const string GraphKind = "graph";
    internal const string SeriesKind = "series";
    internal const string SessionKind = "session";
    internal const string CohortKind = "cohort";
    internal const string AgentKind = "agent";
    internal const string WebhooksKind = "webhooks";
    internal const string ComputeQueueKind = "compute-queue";

    private static readonly IdSpan Cohorts = IdSpan.Create(CohortKind);
    private static readonly IdSpan Agents = IdSpan.Create(AgentKind);

    public static string New() => RandomNumberGenerator.GetHexString(2 * ByteLength, lowercase: true);

    /// <summary>Text from a request must pass this before it names a grain.</summary>
    public static bool IsWellFormed(string id) => id.Length == 2 * ByteLength && id.All(char.IsAsciiHexDigitLower);

    public static ITenantDirectoryGrain TenantDirectory(this IGrainFactory grains) =>
        grains.Find<ITenantDirectoryGrain>(TenantsKind, "all");

    public static ITenantGrain Tenant(this IGrainFactory grains, string id) => grains.Find<ITenantGrain>(TenantKind, id);

    public static IAuditGrain Audit(this IGrainFactory grains, string tenant) => grains.Find<IAuditGrain>(AuditKind, tenant);

    public static ISignOnGrain SignOn(this IGrainFactory grains) => grains.Find<ISignOnGrain>(SignOnKind, "all");

    public static IGraphGrain Graph(this IGrainFactory grains, string id) => grains.Find<IGraphGrain>(GraphKind, id);

    public static ISeriesGrain Series(this IGrainFactory grains, string id) => grains.Find<ISeriesGrain>(SeriesKind, id);

    public static ISessionGrain Session(this IGrainFactory grains, string id) => grains.Find<ISessionGrain>(SessionKind, id);

    public static ICohortGrain Cohort(this IGrainFactory grains, string session, int number) =>
        grains.Find<ICohortGrain>(Cohorts, session, number);

    public static ICohortGrain CohortOf(this IGrainFactory grains, string session, int agent) =>
        grains.Cohort(session, agent / CohortLayout.Size);

    public static IAgentGrain Agent(this IGrainFactory grains, string session, int index) =>
        grains.Find<IAgentGrain>(Agents, session, index);

    public static IWebhooksGrain Webhooks(this IGrainFactory grains, string tenant) => grains.Find<IWebhooksGrain>(WebhooksKind, tenant);

    public static IComputeQueueGrain ComputeQueue(this IGrainFactory grains) => grains.Find<IComputeQueueGrain>(ComputeQueueKind, "all");

    /// <summary>Takes apart the key of an agent or a cohort.</summary>
    internal static (string Session, int Number) Split(string key) =>
        (key[..(2 * ByteLength)], int.Parse(key.AsSpan((2 * ByteLength) + 1), CultureInfo.InvariantCulture));

    /// <summary>The generic GetGrain works out both names by reflection on every call, which took 8% of a large session's time.</summary>
    private static T Find<T>(this IGrainFactory grains, string kind, string key) =>
        (T)grains.GetGrain(GrainId.Create(kind, key), GrainInterfaceType.Create(kind));

    /// <summary>For the two kinds that are looked up a dozen times for each agent.</summary>
    private static T Find<T>(this IGrainFactory grains, IdSpan kind, string session, int number) =>
        (T)grains.GetGrain(GrainId.Create(new GrainType(kind), $"{session}.{number}"), new GrainInterfaceType(kind));
}
