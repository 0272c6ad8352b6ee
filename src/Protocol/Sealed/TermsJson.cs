using System.Text.Json;
using System.Text.Json.Serialization;
using BlindMean.Contracts;

namespace BlindMean.Protocol.Sealed;

/// <summary>
/// Reads terms from the service. Other replies may have members that a client skips, but an unknown term could change
/// what the device must compute or show.
/// </summary>
public static class TermsJson
{
    private static readonly JsonSerializerOptions KnownMembersOnly =
        new(WireJson.Options) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow };

    /// <exception cref="RefusedException"><c>unsupported-version</c>.</exception>
    public static SealedTerms Read(JsonElement json) => Read<SealedTerms>(json);

    /// <exception cref="RefusedException"><c>unsupported-version</c>.</exception>
    public static SeriesTerms ReadSeries(JsonElement json) => Read<SeriesTerms>(json);

    private static T Read<T>(JsonElement json)
    {
        try
        {
            return json.Deserialize<T>(KnownMembersOnly) ?? throw new JsonException();
        }
        catch (JsonException unknown)
        {
            throw new RefusedException(
                FaultCode.UnsupportedVersion,
                "terms",
                $"The session's terms have something that this client does not know, at {Faults.Quote(unknown.Path ?? "$")}.",
                "Update the client.");
        }
    }
}
