using System.Text.Json.Serialization;
using BlindMean.Contracts;
using BlindMean.Protocol.Release;

namespace BlindMean.Protocol.Forms;

/// <summary>What a session's rounds go by. It never changes, and it is stored as part of the session's definition.</summary>
public record SessionRules
{
    public required int Participants { get; init; }

    public required IReadOnlyList<string> Helpers { get; init; }

    public required int EdgeCount { get; init; }

    public required bool IsGenerated { get; init; }

    public required int Tolerate { get; init; }

    public required int MinAgents { get; init; }

    /// <summary>Only if the spec gave one, so that other sessions stay readable to an earlier release.</summary>
    public int? MinGroup { get; init; }

    public PrivacyLoss? Noise { get; init; }

    /// <summary>As it was at creation. <see cref="SessionStatus.DeadlineUnder"/> gives the one in force.</summary>
    public required DateTimeOffset Deadline { get; init; }

    public int? CloseAfter { get; init; }

    public int? RoundTimeoutSeconds { get; init; }

    public required PrivacyReport Privacy { get; init; }

    /// <summary>Null in a hosted session.</summary>
    public SealedTerms? Terms { get; init; }

    [JsonIgnore]
    public Form Form => Form.Of(Terms);

    /// <summary>The nodes of the graph, each of which has a grain: the participants, and then the helpers.</summary>
    [JsonIgnore]
    public int NodeCount => Participants + Helpers.Count;

    [JsonIgnore]
    public ReleaseSpec Release =>
        Terms is { } terms ? ReleaseSpec.Of(terms) : new(Participants, Tolerate, MinAgents) { MinGroup = MinGroup, Noise = Noise };

    public Role RoleOf(int agent) => agent < Participants ? Role.Participant : Role.Helper;

    public IEnumerable<int> AllWith(Role role) =>
        role == Role.Helper ? Enumerable.Range(Participants, Helpers.Count) : Enumerable.Range(0, Participants);
}
