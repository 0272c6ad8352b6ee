using System.Text.Json.Serialization;
using BlindMean.Contracts;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Forms;

/// <summary>Where a session stands. It is stored, and the session is open for business from its first status on.</summary>
public sealed record SessionStatus
{
    public required SessionState State { get; init; }

    /// <summary>When it entered that state.</summary>
    public required DateTimeOffset Since { get; init; }

    /// <summary>Deleted, and still erasing its records.</summary>
    public bool IsDeleted { get; init; }

    /// <summary>
    /// Encrypted. The write that ends the session drops it, and so makes every agent's secrets unreadable at once.
    /// </summary>
    public byte[]? DataKey { get; init; }

    /// <summary>The sealed round under way. Null in a hosted session, and once the rounds are over.</summary>
    public RoundName? Round { get; init; }

    public DateTimeOffset? RoundDeadline { get; init; }

    /// <summary>Replaces the definition's deadline, once the tenant has moved it.</summary>
    public DateTimeOffset? MovedDeadline { get; init; }

    /// <summary>Here, so that an earlier release refuses the session and does not take a replaced token.</summary>
    public Reissues? Reissues { get; init; }

    /// <summary>The participants whose inputs count, from the close on.</summary>
    public AgentSet? Roster { get; init; }

    /// <summary>Participants whom a round after the close took off the roster.</summary>
    public int[]? LeftOut { get; init; }

    /// <summary>With dropouts, once the shares round is over: the peers who sent theirs. Their neighbours mask with them.</summary>
    public AgentSet? Sharers { get; init; }

    /// <summary>The shares that masking sends, from the close on.</summary>
    public long Shares { get; init; }

    /// <summary>Replaces the definition's report when no-shows changed a sealed peer graph.</summary>
    public PrivacyReport? Privacy { get; init; }

    /// <summary>The latest attempt at consensus. Stored before use, so none is used twice.</summary>
    public int Epoch { get; init; }

    /// <summary>The ring element that every agent learned, less what the session does not publish.</summary>
    public byte[]? Total { get; init; }

    /// <summary>Some lanes of the total were erased or rounded. An earlier release would take it for an impossible one.</summary>
    public bool IsRedacted { get; init; }

    /// <summary>The consensus messages of the epoch that gave the total.</summary>
    public long Messages { get; init; }

    public Failure? Failure { get; init; }

    [JsonIgnore]
    public int Included => Roster?.Count ?? 0;

    [JsonIgnore]
    public bool HasEnded => IsDeleted || State is SessionState.Completed or SessionState.Failed;

    /// <summary>The decision to close is stored, and the roster is not yet known.</summary>
    [JsonIgnore]
    public bool IsClosing => !HasEnded && State != SessionState.Collecting && Roster is null;

    /// <summary>Nothing more is awaited from outside, so the agents can compute.</summary>
    [JsonIgnore]
    public bool IsComputing => !HasEnded && Roster is not null && Round is null;

    /// <summary>When collecting closes by itself.</summary>
    public DateTimeOffset DeadlineUnder(SessionRules rules) => MovedDeadline ?? rules.Deadline;

    /// <summary>The end of a session whose agents agree on a total. It keeps only what it publishes.</summary>
    public SessionStatus End(ReleasePlan release, byte[] total)
    {
        if (!release.IsPossible(total, Included))
        {
            return Fail(
                FaultCode.ImpossibleTotal,
                "The sums lie outside the fields' bounds, so a participant or a helper did not follow the protocol.");
        }

        return (this with { State = SessionState.Completed, Total = total }).Redact(release);
    }

    /// <summary>Takes out of a whole total what the session does not publish.</summary>
    public SessionStatus Redact(ReleasePlan release)
    {
        var publication = release.Publish(Total!, Included);
        return this with { Total = publication.Redact(), IsRedacted = publication.HiddenLanes.Count > 0 };
    }

    public SessionStatus Fail(FaultCode code, string detail) =>
        this with { State = SessionState.Failed, Failure = new Failure(code, detail) };
}
