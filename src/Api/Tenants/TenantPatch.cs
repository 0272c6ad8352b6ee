using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Formats;
using BlindMean.Grains.Tenants;
using BlindMean.Protocol;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Api.Tenants;

/// <summary>A checked JSON merge patch (RFC 7396) of a tenant.</summary>
/// <param name="Cleared">The paths of the members that are null, which a <see cref="TenantChange"/> cannot tell from absent ones.</param>
internal sealed record TenantPatch(TenantChange Change, string[] Cleared)
{
    public static TenantPatch Read(byte[] body, Limits limits)
    {
        var change = StrictJson.Read<TenantChange>(body, limits);
        var faults = new Faults();
        Lifetime.CheckKeepSeconds(change.KeepSeconds, faults);
        new Quotas().With(change.Quotas).Check(faults);
        faults.ThrowIfAny();

        var members = StrictJson.Read<Dictionary<string, JsonElement>>(body, limits);
        return new TenantPatch(change, [.. members.SelectMany(member => Nulls(member.Key, member.Value))]);
    }

    private static IEnumerable<string> Nulls(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => [path],
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Nulls($"{path}.{member.Name}", member.Value)),
        _ => [],
    };
}
