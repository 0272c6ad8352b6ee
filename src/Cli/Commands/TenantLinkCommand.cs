using System.CommandLine;
using BlindMean.Cli.Output;
using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Cli.Commands;

/// <summary>Links a tenant to the claims of the identity provider.</summary>
internal sealed class TenantLinkCommand : Command
{
    private readonly Option<string[]> _claims = new("--claim")
    {
        Description = "A claim that a token must have. Can be repeated.",
        HelpName = "name=value",
        Required = true,
    };

    private readonly Option<string> _rolesClaim = new("--roles-claim")
    {
        Description = "The claim that lists a token's roles. Default: roles.",
        HelpName = "name",
    };

    private readonly Option<string[]> _full = new("--full-role") { Description = "Gives full access. Can be repeated.", HelpName = "role" };
    private readonly Option<string[]> _read = new("--read-role") { Description = "Gives read access. Can be repeated.", HelpName = "role" };

    public TenantLinkCommand()
        : base("link", "Let users of the identity provider act for a tenant. It replaces the tenant's link.")
    {
        Add(TenantCommands.Id);
        Array.ForEach<Option>([_claims, _rolesClaim, _full, _read, Settings.Url], Add);
        SetAction(Run);
    }

    private static Dictionary<string, string> Read(string[] pairs)
    {
        var claims = new Dictionary<string, string>();
        foreach (var pair in pairs)
        {
            if (pair.Split('=', 2) is not [var name, var value] || !claims.TryAdd(name, value))
            {
                throw new RefusedException(
                    FaultCode.InvalidValue,
                    "--claim",
                    $"{Faults.Quote(pair)} has no value, or repeats a name.",
                    "Write name=value, once each.");
            }
        }

        return claims;
    }

    private static void Show(SignOnLink link) => Terminal.Table(
    [
        .. Terminal.Section("Claims", link.Claims.Select(claim => $"{claim.Key}={claim.Value}")),
        .. Terminal.Section("Full access", (link.FullRoles ?? []).Select(role => $"{link.RolesClaim}={role}")),
        .. Terminal.Section("Read access", (link.ReadRoles ?? []).Select(role => $"{link.RolesClaim}={role}")),
    ]);

    private async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var link = new SignOnLink
        {
            Claims = Read(parsed.GetRequiredValue(_claims)),
            RolesClaim = parsed.GetValue(_rolesClaim),
            FullRoles = parsed.GetValue(_full),
            ReadRoles = parsed.GetValue(_read),
        };
        parsed.Print(await parsed.Client().LinkSignOnAsync(parsed.GetRequiredValue(TenantCommands.Id), link, cancellation), Show);
    }
}
