namespace BlindMean.Service.Tests.Harness;

/// <summary>A tenant as the admin holds it, with its first key.</summary>
public sealed record TestTenant(User Admin, string Id, string KeyId, User Owner)
{
    public string Path => $"/v1/tenants/{Id}";

    public static async Task<TestTenant> Create(Store store = Store.Sqlite) => await Create(await Stores.Admin(store));

    public static async Task<TestTenant> Create(User admin)
    {
        var made = await admin.Post("/v1/tenants", new { name = "test" }).Expect(201);
        return new TestTenant(admin, (string)made["id"], (string)made["keys"][0]["id"], admin.With((string)made["apiKey"]));
    }

    public async Task<User> NewReader() =>
        Admin.With((string)(await Admin.Post($"{Path}/keys", new { scope = "read" }).Expect(201))["apiKey"]);

    public Task<Reply> Change(object patch) => Admin.Send(HttpMethod.Patch, Path, patch);
}
