using System.Text.Json.Serialization;
using BlindMean.Contracts;
using BlindMean.Grains.Cohorts;
using BlindMean.Grains.Storage;
using BlindMean.Protocol;

namespace BlindMean.Grains.Sessions;

/// <summary>Where a session stands. Its existence marks the session as open for business.</summary>
public sealed record SessionStatus
{
    public required SessionState State { get; init; }

    /// <summary>When it entered that state.</summary>
    public required DateTimeOffset Since { get; init; }

    /// <summary>Deleted, and still erasing its records.</summary>
    public bool IsDeleted { get; init; }

    /// <summary>Encrypted. The write that ends the session drops it, and so makes every agent's secrets unreadable at once.</summary>
    public byte[]? DataKey { get; init; }

    /// <summary>The sealed round under way. Null in a hosted session, and once the rounds are over.</summary>
    public SealedRound? Round { get; init; }

    public DateTimeOffset? RoundDeadline { get; init; }

    /// <summary>A bitmap of the participants whose inputs count, from the close on.</summary>
    public byte[]? Roster { get; init; }

    /// <summary>Participants taken off the roster by a helper's review.</summary>
    public int[]? LeftOut { get; init; }

    /// <summary>The shares that masking sends, from the close on.</summary>
    public long Shares { get; init; }

    /// <summary>Replaces the definition's report when no-shows changed a sealed peer graph.</summary>
    public PrivacyReport? Privacy { get; init; }

    /// <summary>The latest attempt at consensus. Stored before use, so none is used twice.</summary>
    public int Epoch { get; init; }

    /// <summary>The ring element that every agent learned.</summary>
    public byte[]? Total { get; init; }

    /// <summary>The consensus messages of the epoch that gave the total.</summary>
    public long Messages { get; init; }

    public Failure? Failure { get; init; }

    [JsonIgnore]
    public int Included => Roster?.CountBelow(int.MaxValue) ?? 0;

    [JsonIgnore]
    public bool HasEnded => IsDeleted || State is SessionState.Completed or SessionState.Failed;

    /// <summary>Nothing more is awaited from outside, so the agents can compute.</summary>
    [JsonIgnore]
    public bool IsComputing => !HasEnded && Roster is not null && Round is null;

    internal static IRecordFormat<SessionStatus> Format { get; } = new JsonFormat<SessionStatus>("status");

    internal SessionStatus Fail(FaultCode code, string detail) =>
        this with { State = SessionState.Failed, Failure = new Failure(code, detail) };
}

/// <param name="WaitingFor">Some of the agents that a sealed round awaits.</param>
[Immutable]
public sealed record SessionSnapshot(SessionStatus Status, int Submitted, int[]? WaitingFor) : IJsonMessage;

[Immutable]
public sealed record RoundView(SealedRound? Round, byte[]? Roster, Failure? Failure) : IJsonMessage
{
    public bool HasReached(SealedRound round) => Round is null || Round >= round;

    /// <summary>Refuses an agent that has no further part in the rounds.</summary>
    public void Admit(int agent, SessionProfile session)
    {
        if (Failure is not null)
        {
            throw Refusals.SessionFailed(Failure);
        }

        if (session.RoleOf(agent) == Role.Participant && Roster?.Has(agent) == false)
        {
            throw Refusals.InputsClosed();
        }
    }
}
