using System.CommandLine;
using BlindMean.Cli.Output;

namespace BlindMean.Cli.Commands;

internal static class TenantCommands
{
    public static Argument<string> Id { get; } = new("id") { Description = "The tenant's id." };

    public static Command Tenant() => new("tenant", "Manage tenants and their keys, with the admin key in BLINDMEAN_KEY.")
    {
        Create(), List(), Show(), new TenantSettingsCommand(), AddKey(), RevokeKey(), new TenantLinkCommand(), Unlink(),
    };

    private static Command Create()
    {
        var name = new Argument<string>("name") { Description = "The tenant's label." };
        var command = new Command("create", "Create a tenant, and print its key this once.") { name, Settings.Url };
        command.SetAction(async (parsed, cancellation) => parsed.Print(
            await parsed.Client().CreateTenantAsync(parsed.GetRequiredValue(name), cancellation),
            tenant => Terminal.Table([["Tenant", $"{tenant.Id} ({tenant.Name})"], ["Key", tenant.ApiKey ?? ""]])));
        return command;
    }

    private static Command Show()
    {
        var command = new Command("show", "Show a tenant, with the ids of its keys and its own settings.") { Id, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
            parsed.Print(await parsed.Client().GetTenantAsync(parsed.GetRequiredValue(Id), cancellation), TenantSettingsCommand.Show));
        return command;
    }

    private static Command AddKey()
    {
        var readOnly = new Option<bool>("--read-only") { Description = "It sees no invitation, and changes nothing." };
        var command = new Command("add-key", "Give a tenant another key, and print it this once.") { Id, readOnly, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (id, client) = (parsed.GetRequiredValue(Id), parsed.Client());
            var key = parsed.GetValue(readOnly)
                ? await client.AddReadOnlyKeyAsync(id, cancellation)
                : await client.AddTenantKeyAsync(id, cancellation);
            parsed.Print(key, _ => Terminal.Table([["Id", key.Id], ["Scope", Terminal.Word(key.Scope)], ["Key", key.ApiKey ?? ""]]));
        });
        return command;
    }

    private static Command RevokeKey()
    {
        var key = new Argument<string>("key-id") { Description = "The key's id, from `tenant show`." };
        var command = new Command("revoke-key", "Stop one of a tenant's keys.") { Id, key, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            await parsed.Client().RevokeTenantKeyAsync(parsed.GetRequiredValue(Id), parsed.GetRequiredValue(key), cancellation);
            Terminal.Note("Revoked. Invitations that it listed still work: `audit` names them, and `reissue --all` stops them.");
        });
        return command;
    }

    private static Command Unlink()
    {
        var command = new Command("unlink", "Stop the identity provider's users from acting for a tenant.") { Id, Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            await parsed.Client().UnlinkSignOnAsync(parsed.GetRequiredValue(Id), cancellation);
            Terminal.Note("Unlinked. The tenant's keys go on working.");
        });
        return command;
    }

    private static Command List()
    {
        var command = new Command("list", "List the tenants.") { Settings.Url };
        command.SetAction(async (parsed, cancellation) =>
        {
            var tenants = await parsed.Client().ListTenantsAsync(cancellation).ToListAsync(cancellation);
            parsed.PrintList(tenants, ["ID", "CREATED", "NAME"], tenant => [tenant.Id, Terminal.Time(tenant.CreatedAt), tenant.Name]);
        });
        return command;
    }
}
