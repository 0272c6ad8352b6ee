using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Api;

/// <summary>That the OpenAPI document tells the truth. Every other test helps, since <see cref="User"/> checks each reply.</summary>
public sealed class DocumentTests
{
    [Theory]
    [InlineData("Session", "id", true, false)]
    [InlineData("Session", "state", true, false)]
    [InlineData("Session", "result", false, false)]
    [InlineData("Progress", "agents", true, false)]
    [InlineData("Progress", "submitted", true, false)]
    [InlineData("Receipt", "agent", true, false)]
    [InlineData("SessionPage", "items", true, false)]
    [InlineData("SessionPage", "next", true, true)]
    [InlineData("SessionSpec", "graph", true, false)]
    [InlineData("SessionSpec", "trust", false, false)]
    [InlineData("SessionSpec", "deadline", false, true)]
    [InlineData("SeriesSpec", "schedule", false, true)]
    [InlineData("FieldSpec", "type", false, false)]
    public async Task A_member_is_required_or_nullable_as_the_service_treats_it(string type, string member, bool required, bool nullable)
    {
        var schema = (await Document())["components"]["schemas"][type];
        Assert.Equal((required, nullable), (RequiredIn(schema).Contains(member), (bool?)schema["properties"][member]["nullable"] == true));
    }

    [Theory]
    [InlineData("/v1/sessions", "SessionSpec")]
    [InlineData("/v1/series", "SeriesSpec")]
    public async Task The_service_refuses_null_and_absence_exactly_where_the_document_does(string path, string type)
    {
        var (tenant, schema) = (await Stores.NewTenant(), (await Document())["components"]["schemas"][type]);
        foreach (var (name, member) in schema["properties"].AsObject())
        {
            var spec = Specs.Triangle().With(name, null);
            await tenant.Post(path, spec).Expect((bool?)member["nullable"] == true ? 201 : 422);
            if (Specs.Triangle().ContainsKey(name) && spec.Remove(name))
            {
                await tenant.Post(path, spec).Expect(RequiredIn(schema).Contains(name) ? 422 : 201);
            }
        }
    }

    [Theory]
    [InlineData(200, """{ "items": [], "next": null }""", null)]
    [InlineData(200, """{ "items": [] }""", "body.next is required, and absent")]
    [InlineData(200, """{ "items": null, "next": null }""", "body.items is not of the documented type, array")]
    [InlineData(200, """{ "items": [], "next": null, "more": 1 }""", "body.more is not documented")]
    [InlineData(200, """{ "items": [{}], "next": null }""", "body.items[].agent is required, and absent")]
    [InlineData(200, """{ "items": [{ "agent": "", "role": "x", "token": "", "url": "", "submitted": true }], "next": "" }""", ".role is")]
    [InlineData(418, "{}", "the status 418 is not documented")]
    public async Task The_check_of_replies_names_what_departs_from_the_document(int status, string body, string? expected)
    {
        var reply = new Reply(status, body, null, "application/json");
        var fault = (await ApiDocument.Current).FaultIn(HttpMethod.Get, "/v1/sessions/1/invitations", reply);
        Assert.True(expected is null ? fault is null : fault?.Contains(expected) == true, fault);
    }

    [Fact]
    public async Task No_description_names_dotnet_code() =>
        Assert.DoesNotMatch(@"\b(BlindMean|System|Microsoft|Orleans)\.[A-Z]|cref", (await Document()).ToJsonString());

    [Fact]
    public async Task Redocly_finds_nothing_and_a_generated_client_compiles_strictly_and_runs_a_session()
    {
        var (tenant, document) = (await Stores.NewTenant(), AppTools.PathOf("obj/openapi.json"));
        Directory.CreateDirectory(AppTools.PathOf("obj"));
        await File.WriteAllTextAsync(document, (await tenant.Get(ApiDocument.Path)).Text);

        await AppTools.Run("node_modules/@redocly/cli/bin/cli.js", "lint", document, "--config", AppTools.PathOf("redocly.yaml"));
        await AppTools.Run("node_modules/openapi-typescript/bin/cli.js", document, "--output", AppTools.PathOf("obj/api.d.ts"));
        await AppTools.Run("node_modules/typescript/bin/tsc", "--strict", "--project", AppTools.PathOf("tsconfig.json"));
        Assert.Equal(
            "collecting 0 of 3\nout-of-bounds\ncompleted 3 of 3, mean 15\n1 listed",
            (await AppTools.Run("obj/client.js", $"{tenant.Url}", tenant.Key)).Trim().ReplaceLineEndings("\n"));
    }

    private static async Task<JsonNode> Document() => await (await Stores.Admin()).Get(ApiDocument.Path).Expect(200);

    private static IEnumerable<string> RequiredIn(JsonNode schema) => schema["required"]?.AsArray().GetValues<string>() ?? [];
}
