using System.Net;
using BlindMean.Contracts;

namespace BlindMean.Protocol.Webhooks;

public static class WebhookRules
{
    public const string PrivateAddressFix = "Use a public address, or have the operator set BlindMean__Webhooks__AllowPrivateAddresses.";

    private const int MaxUrlLength = 2_000;
    private const string UrlFix = "Write one such as https://app.example.org/blindmean.";

    private static readonly string[] AllEvents =
        [WebhookEvents.SessionCompleted, WebhookEvents.SessionFailed, WebhookEvents.SessionNeedsHelper];

    /// <summary>The spec with its default filled in.</summary>
    /// <exception cref="RefusedException">Lists every fault. It never quotes the URL, which may hold a secret.</exception>
    public static WebhookSpec Check(WebhookSpec spec)
    {
        var faults = new Faults();
        CheckUrl(spec.Url, faults);
        var (events, fix) = (spec.Events ?? AllEvents, $"Give any of {string.Join(", ", AllEvents)}.");
        if (events.Count == 0)
        {
            faults.Add(FaultCode.InvalidValue, "events", "The list is empty.", fix);
        }

        foreach (var (at, name) in events.Index().Where(given => !AllEvents.Contains(given.Item)))
        {
            faults.Add(FaultCode.UnknownEvent, $"events[{at}]", $"There is no event {Faults.Quote(name)}.", fix);
        }

        faults.ThrowIfAny();
        return spec with { Events = [.. events.Distinct()] };
    }

    /// <summary>
    /// Says early what a URL spells out. It is not the guard: a host's name can point anywhere later, so each connection is judged.
    /// </summary>
    public static void RefusePrivate(Uri url)
    {
        if (url.IsLoopback || (IPAddress.TryParse(url.IdnHost, out var address) && !PublicAddresses.Contains(address)))
        {
            throw new RefusedException(
                FaultCode.PrivateAddress, "url", "It names a loopback, private or link-local address.", PrivateAddressFix);
        }
    }

    private static void CheckUrl(string text, Faults faults)
    {
        if (text.Length > MaxUrlLength)
        {
            faults.Add(FaultCode.InvalidUrl, "url", $"It has more than {MaxUrlLength:N0} characters.", UrlFix);
        }
        else if (Parse(text) is not { } url)
        {
            faults.Add(FaultCode.InvalidUrl, "url", "It is not an https or http URL.", UrlFix);
        }
        else if (url.UserInfo.Length > 0)
        {
            faults.Add(FaultCode.InvalidUrl, "url", "It holds a user name, which would not be sent.", "Remove it.");
        }
    }

    private static Uri? Parse(string text)
    {
        if (text.Any(character => char.IsControl(character) || char.IsWhiteSpace(character))
            || !Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", Port: > 0 })
        {
            return null;
        }

        try
        {
            // Uri accepts some names that have no form in DNS, and finds that out only here.
            return url.IdnHost.Length > 0 ? url : null;
        }
        catch (UriFormatException)
        {
            return null;
        }
    }
}
