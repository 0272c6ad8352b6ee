using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Forms.Hosted;
using BlindMean.Protocol.Forms.Peers;

namespace BlindMean.Protocol.Forms;

/// <summary>
/// A way of taking part: an ordered list of rounds, after which the agents compute. The two <c>Of</c> methods are where a
/// session's form is worked out. Other code asks the form what to do, and not which one it is.
/// <code>
/// hosted           inputs ─────────► close ───────────────────► compute
/// peers            keys ───────────► close ► shares ► masked ─► compute
/// through helpers  keys ► uploads ─► close ► review ► masked ─► compute
/// </code>
/// </summary>
public abstract class Form
{
    public abstract IReadOnlyList<Round> Rounds { get; }

    /// <summary>Whether devices mask their own values, so that the service receives none.</summary>
    public virtual bool IsSealed => true;

    /// <summary>Whether the graph is made again at the close, without those who never came.</summary>
    public virtual bool FitsGraphToRoster => false;

    /// <summary>Whether a participant has work to do after the close, and so must stay or come back.</summary>
    public bool NeedsParticipantsAfterClose => RoundsOf(Role.Participant).Any(round => !round.IsBeforeClose);

    /// <summary>Checks a spec of this form, and builds its graph.</summary>
    public abstract Planner Planner { get; }

    /// <summary>Whom its masking hides an input from.</summary>
    public abstract MaskingPrivacy Privacy { get; }

    public static Form Of(SessionSpec spec) => spec switch
    {
        { Trust: not Trust.Sealed } => HostedForm.Instance,
        { Helpers: not null } => HelpersForm.Instance,
        _ => PeerForm.Instance,
    };

    /// <param name="terms">Null for a hosted session.</param>
    public static Form Of(SealedTerms? terms) => terms switch
    {
        null => HostedForm.Instance,
        { Helpers.Count: > 0 } => HelpersForm.Instance,
        _ => PeerForm.Instance,
    };

    /// <exception cref="InvalidOperationException">This form has no such round.</exception>
    public Round this[RoundName? name] => Rounds[PositionOf(name)];

    public IEnumerable<Round> RoundsOf(Role actor) => Rounds.Where(round => round.Actor == actor);

    /// <param name="current">Null once the rounds are over.</param>
    public bool HasReached(RoundName? current, RoundName awaited) => current is null || PositionOf(current) >= PositionOf(awaited);

    /// <exception cref="RefusedException">No agent with that role sends such a message.</exception>
    public Round RoundToSend(Role role, Message message) =>
        Rounds.FirstOrDefault(round => round.Actor == role && round.Sends == message) ?? throw NoSuchCall(role, message);

    /// <exception cref="RefusedException">No agent with that role fetches such a message.</exception>
    public Round RoundToFetch(Role role, Message message) =>
        Rounds.FirstOrDefault(round => round.Actor == role && round.Fetches.Contains(message)) ?? throw NoSuchCall(role, message);

    /// <summary>Null after the last.</summary>
    internal Round? After(Round round) => Rounds.ElementAtOrDefault(PositionOf(round.Name) + 1);

    /// <summary>What the form makes of the roster that the close gave. The status has failed already if that is too small.</summary>
    internal virtual SessionStatus AtClose(SessionRules rules, SessionStatus status, Facts facts) => status;

    /// <summary>How many shares masking sends, with that many inputs.</summary>
    internal virtual long SharesSent(SessionRules rules, int included) => 2L * rules.EdgeCount;

    private protected virtual string WordFor(Role role) => role.ToString().ToLowerInvariant();

    private protected virtual RefusedException NoSuchCall(Role role, Message message) => message == Message.Input
        ? new RefusedException(
            FaultCode.WrongTrust,
            "session",
            "This session is sealed, so the service takes no plain input.",
            "Open the invitation's link, or use blindmean join.")
        : new RefusedException(
            FaultCode.WrongKey,
            "Authorization",
            $"A {WordFor(role)} of this session does not make this call.",
            "See the rounds in docs/sealed.md.");

    private int PositionOf(RoundName? name)
    {
        for (var position = 0; position < Rounds.Count; position++)
        {
            if (Rounds[position].Name == name)
            {
                return position;
            }
        }

        throw new InvalidOperationException($"{GetType().Name} has no round named '{name}'.");
    }
}
