using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using BlindMean.Contracts;

namespace BlindMean.Grains.Storage;

/// <summary>
/// JSON in the store. Members' camelCase names are the format, so rename none. A record is of version 1 if it has only the
/// members listed here, so a new member raises the version of the records that use it, and nobody has to remember to.
/// </summary>
internal static class StoredJson
{
    public const byte Newest = 2;

    /// <summary>The members of version 1, by type. Never add to it.</summary>
    private static readonly Dictionary<string, string> Version1 = new()
    {
        ["SessionDefinition"] = "tenant name trust consensus fields participants helpers edgeCount isGenerated tolerate minAgents "
            + "messageBudget createdAt deadline roundTimeoutSeconds privacy terms tokenKey",
        ["SessionStatus"] = "state since isDeleted dataKey round roundDeadline roster leftOut shares privacy epoch total messages failure",
        ["FieldSpec"] = "type min max decimals statistics buckets weightBy regressOn groupBy options length",
        ["SealedTerms"] = "version session name fields agentCount tolerate minAgents helpers agents edges pinnedKeys",
        ["PrivacyReport"] = "components connectivity connectivityIsExact toleratedColluders weakestCut cutAgents summary reveals warnings",
        ["AgentKey"] = "index publicKey",
        ["Failure"] = "code detail",
        ["StoredGraph"] = "id createdAt agentCount edgeCount notes privacy agents edges",
        ["TenantRecord"] = "name createdAt keys pages isDeleted",
        ["StoredKey"] = "id hash createdAt",
        ["LedgerEntry"] = "kind id createdAt serial storedBytes hasEnded keyHash requestHash",

        // These two are only sent. Skipping a round's leftOut changes nothing for a session of version 1.
        ["SessionSnapshot"] = "status submitted waitingFor",
        ["RoundView"] = "round roster leftOut failure",
    };

    /// <summary>Refuses an unknown member too, as a second guard: skipping one could publish what it was meant to hide.</summary>
    private static readonly JsonSerializerOptions Options = new(WireJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { WatchNewMembers } },
    };

    /// <summary>The serializer's hooks take no state of their own, and a write stays on one thread.</summary>
    [ThreadStatic]
    private static bool _wroteNewMember;

    public static byte[] Write<T>(T value, out byte version)
    {
        _wroteNewMember = false;
        var json = JsonSerializer.SerializeToUtf8Bytes(value, Options);
        version = _wroteNewMember ? Newest : (byte)1;
        return json;
    }

    public static T Read<T>(byte[] json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static T Read<T>(ref Utf8JsonReader reader) => JsonSerializer.Deserialize<T>(ref reader, Options)!;

    /// <summary>A new member is written only when it is set: not null, false or zero, unless it is required.</summary>
    private static void WatchNewMembers(JsonTypeInfo type)
    {
        var known = Version1.GetValueOrDefault(type.Type.Name, "").Split(' ');
        foreach (var member in type.Properties.Where(member => member.Get is not null && !known.Contains(member.Name)))
        {
            var unset = member.PropertyType.IsValueType && !member.IsRequired ? Activator.CreateInstance(member.PropertyType) : null;
            member.ShouldSerialize = (_, value) =>
            {
                var isSet = !Equals(value, unset);
                _wroteNewMember |= isSet;
                return isSet;
            };
        }
    }
}
