using System.CommandLine;
using BlindMean.Cli.Output;
using BlindMean.Client;
using BlindMean.Protocol;

namespace BlindMean.Cli;

/// <summary>The options and environment variables that several commands share.</summary>
internal static class Settings
{
    private const string DefaultUrl = "http://localhost:5080";

    /// <summary>Like the library's own, it follows no redirect, which would send a private value wherever the reply points.</summary>
    private static readonly Lazy<HttpClient> Http = new(() =>
        new(new QuotaNotice(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, MaxConnectionsPerServer = 256 })));

    public static Option<bool> Json { get; } = new("--json") { Description = "Print JSON, in the API's shapes.", Recursive = true };

    public static Option<string> Url { get; } = new("--url")
    {
        Description = $"The service. Default: BLINDMEAN_URL, or {DefaultUrl}. The key is read from BLINDMEAN_KEY.",
    };

    public static Option<string> State { get; } = new("--state")
    {
        Description = "Where to keep unfinished work and fingerprints. Default: BLINDMEAN_STATE, or a folder in your application data.",
        HelpName = "directory",
    };

    public static Argument<string> SessionId { get; } = new("id") { Description = "The session's id." };

    public static Uri Service(this ParseResult parsed) =>
        Uri.TryCreate(parsed.GetValue(Url) ?? Variable("BLINDMEAN_URL") ?? DefaultUrl, UriKind.Absolute, out var url) ? url
        : throw new RefusedException(FaultCode.InvalidUrl, "BLINDMEAN_URL or --url", "It is not a URL.", $"Write it like {DefaultUrl}.");

    /// <summary>The key has no flag, since other users can read a command line.</summary>
    public static BlindMeanClient Client(this ParseResult parsed) => new(
        parsed.Service(),
        Variable("BLINDMEAN_KEY") ?? throw new RefusedException(
            FaultCode.NoKey,
            "BLINDMEAN_KEY",
            "It is not set.",
            "Set it to your key. A new service prints the path of a file that holds its first keys."),
        Http.Value);

    public static string StateDirectory(this ParseResult parsed) =>
        parsed.GetValue(State) is { Length: > 0 } given ? given : Variable("BLINDMEAN_STATE") ?? SecretStore.DefaultDirectory;

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}
