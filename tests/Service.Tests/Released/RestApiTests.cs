using System.Globalization;
using System.Text.Json.Nodes;

namespace BlindMean.Service.Tests.Released;

public sealed class RestApiTests
{
    private const string List = "paths /v1/sessions get";
    private const string Create = "paths /v1/sessions post";
    private const string Schemas = "components schemas";

    [Fact]
    public async Task Todays_document_takes_nothing_away_from_the_released_one()
    {
        var breaks = OpenApiComparison.Breaks(Snapshots.ReleasedOpenApi(), (await Snapshots.TodaysOpenApi()).Json);
        Assert.True(breaks.Count == 0, $"These changes break released callers:\n{string.Join('\n', breaks)}");
    }

    [Theory]
    [InlineData("paths /v1/sessions/{id}/me", null, "GET /v1/sessions/{id}/me: removed")]
    [InlineData(List, null, "GET /v1/sessions: removed")]
    [InlineData($"{List} operationId", "'other'", "GET /v1/sessions: has another operationId")]
    [InlineData($"{List} parameters 0 name", "'phase'", "GET /v1/sessions query state: removed")]
    [InlineData($"{List} parameters 0 in", "'header'", "GET /v1/sessions query state: removed")]
    [InlineData($"{List} parameters 0 required", "true", "GET /v1/sessions query state: now required")]
    [InlineData($"{List} parameters 0", "{ 'in': 'query', 'name': 'x', 'required': true }", "GET /v1/sessions query x: now required")]
    [InlineData($"{List} parameters 0 schema enum", "['failed']", "GET /v1/sessions query state: takes fewer values")]
    [InlineData($"{List} parameters 1 schema maximum", "10", "GET /v1/sessions query limit: takes fewer values")]
    [InlineData($"{List} requestBody", "{ 'required': true }", "GET /v1/sessions body: now required")]
    [InlineData($"{List} responses 200 content", null, "GET /v1/sessions 200 application/json: removed")]
    [InlineData($"{Create} responses 201", null, "POST /v1/sessions 201: removed")]
    [InlineData($"{Create} responses 422", null, "POST /v1/sessions 422: removed")]
    [InlineData($"{Create} requestBody", null, "POST /v1/sessions body: removed")]
    [InlineData("paths /v1/graphs post requestBody content text/csv", null, "POST /v1/graphs body text/csv: removed")]
    [InlineData($"{Schemas} SessionSpec properties deadline", null, "SessionSpec.deadline: removed")]
    [InlineData($"{Schemas} SessionSpec required", "['fields', 'graph', 'name']", "SessionSpec.name: now required")]
    [InlineData($"{Schemas} SessionSpec properties name nullable", null, "SessionSpec.name: no longer takes null")]
    [InlineData($"{Schemas} SessionSpec properties name pattern", "'^a'", "SessionSpec.name: takes fewer values")]
    [InlineData($"{Schemas} SessionSpec properties helpers minItems", "2", "SessionSpec.helpers: takes fewer values")]
    [InlineData($"{Schemas} SessionSpec properties helpers items type", "'integer'", "SessionSpec.helpers[]: has another type")]
    [InlineData($"{Schemas} SessionSpec properties publicKeys additionalProperties", "false", "SessionSpec.publicKeys[]: removed")]
    [InlineData($"{Schemas} FieldSpec properties min type", "'integer'", "FieldSpec.min: has another type")]
    [InlineData($"{Schemas} Input properties values additionalProperties", "{ 'type': 'number' }", "Input.values[]: has another type")]
    [InlineData($"{Schemas} Regression properties slope", null, "Regression.slope: removed")]
    [InlineData($"{Schemas} Session required", "['fields', 'privacy', 'progress']", "Session.id: may now be absent")]
    [InlineData($"{Schemas} Session properties tolerate nullable", "true", "Session.tolerate: may now be null")]
    [InlineData($"{Schemas} Session properties tolerate type", "'number'", "Session.tolerate: has another type")]
    [InlineData($"{Schemas} Session properties tolerate format", "'int64'", "Session.tolerate: may now have other values")]
    [InlineData($"{Schemas} FieldResult properties mean oneOf 1", "{ 'type': 'string' }", "FieldResult.mean: has another type")]
    [InlineData($"{Schemas} Role enum", "['participant', 'helper', 'guest']", "Role: gained the value guest")]
    [InlineData($"{Schemas} Trust enum", "['hosted']", "Trust: lost the value sealed")]
    [InlineData($"{Schemas} SessionState enum", null, "Session.state: may now have other values")]
    public void A_break_is_caught_and_named(string path, string? json, string expected) =>
        Assert.Contains(expected, BreaksAfterSetting(path, json));

    [Theory]
    [InlineData("paths /v1/series", "{ 'get': {} }")]
    [InlineData($"{List} responses 409", "{}")]
    [InlineData($"{Schemas} SessionSpec properties noise", "{ 'type': 'object' }")]
    [InlineData($"{Schemas} SessionSpec required", "['fields']")]
    [InlineData($"{Schemas} SessionSpec properties graph nullable", null)]
    [InlineData($"{Schemas} RepairSpec properties tolerate", "{ 'type': 'number', 'nullable': true }")]
    [InlineData($"{Schemas} Session properties series", "{ 'type': 'object' }")]
    [InlineData($"{Schemas} Session properties id nullable", null)]
    [InlineData($"{Schemas} Receipt required", "['agent', 'rounded']")]
    public void An_addition_or_a_firmer_promise_is_not_a_break(string path, string? json) =>
        Assert.Empty(BreaksAfterSetting(path, json));

    /// <param name="path">The steps to a place in the released document, with spaces between them.</param>
    /// <param name="json">Its new value, with single quotes. Null removes it.</param>
    private static List<string> BreaksAfterSetting(string path, string? json)
    {
        var (changed, steps) = (Snapshots.ReleasedOpenApi(), path.Split(' '));
        var parent = steps[..^1].Aggregate(changed, (node, step) => node is JsonArray ? node[Position(step)] : node[step]);
        if (json is null)
        {
            Assert.True(parent.AsObject().Remove(steps[^1]));
        }
        else if (parent is JsonArray)
        {
            parent[Position(steps[^1])] = JsonNode.Parse(json.Replace('\'', '"'));
        }
        else
        {
            parent[steps[^1]] = JsonNode.Parse(json.Replace('\'', '"'));
        }

        return OpenApiComparison.Breaks(Snapshots.ReleasedOpenApi(), changed);
    }

    private static int Position(string step) => int.Parse(step, CultureInfo.InvariantCulture);
}
