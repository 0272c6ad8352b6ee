namespace BlindMean.Api.Hosting;

internal static class ServerHelp
{
    public const string Text = $"""
        Usage: blindmean-server [{Demo.Flag}] [--urls URL] [--BlindMean:SETTING=VALUE]...

        Serves the BlindMean API and its pages until Ctrl+C.

          {Demo.Flag}  First average an example grid, and print a tenant key.
          --urls  Where to listen. Default: {ApiHost.DefaultUrl}.

        A setting can also be an environment variable, such as BlindMean__DataDirectory. docs/configuration.md lists them.
        """;
}
