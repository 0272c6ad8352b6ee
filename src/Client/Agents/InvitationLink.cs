using System.Web;
using BlindMean.Protocol;

namespace BlindMean.Client.Agents;

/// <summary>
/// <c>{service}/join#session=…&amp;token=…&amp;terms=…</c>, where the fingerprint of the terms is optional. A member's link has
/// <c>series</c> in place of <c>session</c>.
/// </summary>
/// <param name="Session">In a member's link, the series.</param>
internal sealed record InvitationLink(Uri Service, string Session, string Token, string? Fingerprint, bool IsMembers = false)
{
    private const string Page = "join";
    private const int FingerprintLength = 43;

    public static InvitationLink Parse(string url)
    {
        if (Uri.TryCreate(url.Trim(), UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" && uri.Segments[^1] == Page)
        {
            var fragment = HttpUtility.ParseQueryString(uri.Fragment.TrimStart('#'));
            var isMembers = fragment["session"] is null;
            if (fragment.GetValues(Kind(isMembers)) is [{ Length: > 0 } id] && fragment.GetValues("token") is [{ Length: > 0 } token]
                && fragment["terms"] is null or { Length: FingerprintLength })
            {
                return new InvitationLink(new Uri(uri, "."), id, token, fragment["terms"], isMembers);
            }
        }

        throw new BlindMeanException(
            FaultCode.InvalidInvitation,
            "An invitation looks like https://host/join#session=…&token=…. Copy all of it, and in a shell put it in quotes.");
    }

    public string ToUrl() =>
        $"{Service.AbsoluteUri}{Page}#{Kind(IsMembers)}={Uri.EscapeDataString(Session)}&token={Uri.EscapeDataString(Token)}"
        + (Fingerprint is null ? "" : $"&terms={Uri.EscapeDataString(Fingerprint)}");

    public override string ToString() => "[invitation]";

    private static string Kind(bool isMembers) => isMembers ? "series" : "session";
}
