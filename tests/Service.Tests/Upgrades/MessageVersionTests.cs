using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Grains;
using BlindMean.Grains.Sessions;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Sessions;
using BlindMean.Service.Tests.Clients;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace BlindMean.Service.Tests.Upgrades;

/// <summary>
/// What today's hosts send each other, read as the first release reads it: as plain JSON, skipping what it does not
/// know.
/// </summary>
public sealed class MessageVersionTests
{
    private static readonly Serializer Today =
        new ServiceCollection().AddGrainCallers().BuildServiceProvider().GetRequiredService<Serializer>();

    private static readonly Serializer FirstRelease = new ServiceCollection()
        .AddSerializer(serializer => serializer.AddJsonSerializer(type => type.IsAssignableTo(typeof(IJsonMessage)), WireJson.Options))
        .BuildServiceProvider().GetRequiredService<Serializer>();

    [Fact]
    public void A_definition_that_uses_nothing_new_passes_both_ways()
    {
        var definition = DefinitionOf(Gathering.Peers("a", "b", "c", "d"));

        Assert.Equal(4, FirstRelease.Deserialize<SessionDefinition>(Today.SerializeToArray(definition)).Terms.AgentCount);
        Assert.Equal(4, Today.Deserialize<SessionDefinition>(FirstRelease.SerializeToArray(definition)).Terms.AgentCount);
    }

    [Fact]
    public void A_definition_that_uses_something_new_reaches_only_a_host_that_knows_it()
    {
        var sent = Today.SerializeToArray(DefinitionOf(Gathering.Peers("a", "b", "c", "d") with { Dropouts = 1 }));

        Assert.Equal(1, Today.Deserialize<SessionDefinition>(sent).Terms.Dropouts);
        Assert.Throws<JsonException>(() => FirstRelease.Deserialize<SessionDefinition>(sent));
    }

    [Fact]
    public void An_old_replica_reads_a_plain_status_and_never_takes_a_redacted_total_for_a_whole_one()
    {
        var status = new SessionStatus { State = SessionState.Completed, Since = default, Total = [7] };

        Assert.Equal(
            [7],
            FirstRelease.Deserialize<SessionSnapshot>(Today.SerializeToArray(new SessionSnapshot(status, 3, [1]))).Status.Total);
        Assert.Throws<JsonException>(() => FirstRelease.Deserialize<SessionSnapshot>(
            Today.SerializeToArray(new SessionSnapshot(status with { IsRedacted = true }, 3, null))));
    }

    private static SessionDefinition DefinitionOf(SessionSpec spec) =>
        SessionDefinition.From(SessionPlan.From(spec, null, Limits.Default), "session", "tenant", Limits.Default, DateTimeOffset.UtcNow);
}
