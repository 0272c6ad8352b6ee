using System.Security.Cryptography;
using System.Text;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Client.Agents;

/// <summary>
/// One seat's records. Each is written once, before the request that depends on it, so a restart or a second process
/// can only repeat what the first one sent.
/// </summary>
internal sealed class SavedWork(SecretStore store, InvitationLink link)
{
    private static readonly string[] FinalAnswers =
    [
        FaultCode.SessionFailed, FaultCode.InputsClosed, FaultCode.AlreadySubmitted, FaultCode.KeyConflict, FaultCode.ReviewConflict,
        FaultCode.LeftOut,
    ];

    private static readonly string[] NoSuchSession = [FaultCode.Unauthenticated, FaultCode.NotFound];

    private readonly string _seat = NameFor($"{link.Session}\n{link.Token}");

    public Start? Start => store.Read<Start>($"{_seat}.start");

    public Answer? Answer => store.Read<Answer>($"{_seat}.answer");

    public Receipt? Receipt => store.Read<Receipt>($"{_seat}.receipt");

    /// <summary>
    /// Whether the service has said that this seat's part can never be finished. An outage says no such thing, and that the
    /// session is deleted is believed only from the address where the work began.
    /// </summary>
    public bool IsOverAfter(BlindMeanException error) => error switch
    {
        SessionFailedException => true,
        ProblemException when FinalAnswers.Contains(error.Code) => true,
        ProblemException when NoSuchSession.Contains(error.Code) => Start is not { } start || start.Service == link.Service,
        _ => false,
    };

    public Start Begin(Start start) => store.GetOrAdd($"{_seat}.start", start with { Service = link.Service });

    /// <exception cref="RefusedException">Shares were drawn before, for another roster or other keys, or are erased.</exception>
    public Draw Commit(Start start, Draw draw)
    {
        var first = store.GetOrAdd($"{_seat}.draw", draw);
        RequireUnfinished(start);
        RequireSameRoster(first.RosterDigest, draw.RosterDigest);
        return first.Keys.SequenceEqual(draw.Keys) ? first : throw new RefusedException(
            FaultCode.SwappedKey, "keys", "A neighbour's key has changed since this agent drew its shares.", Agreement.Distrust);
    }

    /// <summary>Returns only if this is the one masked value that the agent's key has ever given under these terms.</summary>
    public void Commit(Start start, Answer answer)
    {
        RequireSame(store.GetOrAdd($"{_seat}.answer", answer), answer);
        if (start.Key is null)
        {
            // A pinned key outlives this seat's records, and the service could replay the session under a new token.
            var digested = answer with { Value = SHA256.HashData(answer.Value) };
            RequireSame(store.GetOrAdd($"{NameFor($"{start.Fingerprint}\n{start.Index}")}.answered", digested), digested);
        }

        RequireUnfinished(start);
    }

    /// <summary>Returns only if these are the only survivors that the peer has released pieces for.</summary>
    public void Commit(Start start, SurvivorsSeen survivors)
    {
        var first = store.GetOrAdd($"{_seat}.survivors", survivors);
        RequireUnfinished(start);
        if (!first.Digest.SequenceEqual(survivors.Digest))
        {
            throw CheckedSurvivors.Second();
        }
    }

    /// <summary>Erases the secrets of an agent that now only waits for the result.</summary>
    public void KeepOnly(Receipt receipt)
    {
        store.GetOrAdd($"{_seat}.receipt", receipt);
        EraseSecrets();
    }

    public void Erase()
    {
        EraseSecrets();
        store.Erase($"{_seat}.receipt");
    }

    private static void RequireSameRoster(byte[] first, byte[] now)
    {
        if (!first.SequenceEqual(now))
        {
            throw CheckedRoster.Second();
        }
    }

    private static void RequireSame(Answer first, Answer now)
    {
        RequireSameRoster(first.RosterDigest, now.RosterDigest);
        if (!first.Value.SequenceEqual(now.Value))
        {
            throw new RefusedException(
                FaultCode.SecondAnswer, "masked", "This agent has already masked with other shares.", Agreement.Distrust);
        }
    }

    private static string NameFor(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    /// <summary>
    /// Follows each write. Erasing takes the start first, so while that stands, the write has not replaced an erased record,
    /// and whoever finishes will erase it. If not, the refusal has this process erase it.
    /// </summary>
    private void RequireUnfinished(Start start)
    {
        if (Start?.Attempt != start.Attempt)
        {
            throw new RefusedException(
                FaultCode.FinishedElsewhere, "state", "Another process has finished this agent's part.", "Nothing more is needed.");
        }
    }

    private void EraseSecrets()
    {
        store.Erase($"{_seat}.start");
        store.Erase($"{_seat}.draw");
        store.Erase($"{_seat}.answer");
        store.Erase($"{_seat}.survivors");
    }
}
