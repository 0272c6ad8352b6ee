using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Forms.Hosted;
using BlindMean.Protocol.Forms.Peers;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Rings;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Forms;

/// <summary>
/// A way of taking part: an ordered list of rounds, after which the agents compute. <c>Of</c> is where a
/// session's form is worked out. Other code asks the form what to do, and not which one it is.
/// <code>
/// hosted           inputs ─────────► close ───────────────────► compute
/// peers            keys ───────────► close ► shares ► masked ─► compute
/// with dropouts    keys ───────────► close ► shares ► masked ► recovery ► compute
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

    /// <summary>Whether the masked values that devices send must have masks taken off before consensus.</summary>
    public virtual bool CorrectsMaskedValues => false;

    /// <summary>Whether a participant has work to do after the close, and so must stay or come back.</summary>
    public bool NeedsParticipantsAfterClose => RoundsOf(Role.Participant).Any(round => !round.IsBeforeClose);

    /// <summary>Checks a spec of this form, and builds its graph.</summary>
    public abstract Planner Planner { get; }

    /// <summary>Whom its masking hides an input from.</summary>
    public abstract MaskingPrivacy Privacy { get; }

    /// <summary>Why a participant who had joined can be left out, as the end of a sentence that names it.</summary>
    public virtual string? WhyLeftOut => null;

    public static Form Of(SessionSpec spec) => Of(spec.Trust, spec.Helpers is not null, spec.Dropouts is not (null or 0));

    public static Form Of(Session session) => Of(session.Trust, session.Helpers is not null, session.Dropouts is not null);

    /// <param name="terms">Null for a hosted session.</param>
    public static Form Of(SealedTerms? terms) =>
        Of(terms is null ? Trust.Hosted : Trust.Sealed, terms?.Helpers.Count > 0, terms?.Dropouts is not null);

    /// <exception cref="InvalidOperationException">This form has no such round.</exception>
    public Round this[RoundName? name] => Rounds[PositionOf(name)];

    public IEnumerable<Round> RoundsOf(Role actor) => Rounds.Where(round => round.Actor == actor);

    /// <summary>The step that participants took before that one. Only those who took it can take this one.</summary>
    public Step StepBefore(Step step) => RoundsOf(Role.Participant).TakeWhile(round => round.Step != step).Last().Step;

    /// <param name="current">Null once the rounds are over.</param>
    public bool HasReached(RoundName? current, RoundName awaited) => current is null || PositionOf(current) >= PositionOf(awaited);

    /// <exception cref="RefusedException">No agent with that role sends such a message.</exception>
    public Round RoundToSend(Role role, Message message) =>
        Rounds.FirstOrDefault(round => round.Actor == role && round.Sends == message) ?? throw NoSuchCall(role, message);

    /// <exception cref="RefusedException">No agent with that role fetches such a message.</exception>
    public Round RoundToFetch(Role role, Message message) =>
        Rounds.FirstOrDefault(round => round.Actor == role && round.Fetches.Contains(message)) ?? throw NoSuchCall(role, message);

    /// <summary>The length of what a device sends along one edge.</summary>
    public virtual int ShareLength(Ring ring) => EncryptedShare.LengthIn(ring);

    /// <summary>The part of that which the device at the other end may fetch.</summary>
    public virtual byte[] ForRecipient(byte[] uploaded) => uploaded;

    /// <summary>Null after the last.</summary>
    internal Round? After(Round round) => Rounds.ElementAtOrDefault(PositionOf(round.Name) + 1);

    /// <summary>
    /// What the form makes of the roster that the close gave. The status has failed already if that is too small.
    /// </summary>
    internal virtual SessionStatus AtClose(SessionRules rules, SessionStatus status, Facts facts) => status;

    /// <summary>Who adds how much noise, in a session that has any.</summary>
    internal abstract NoiseSplit SplitNoise(ReleaseSpec spec);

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

    private static Form Of(Trust trust, bool hasHelpers, bool hasDropouts) => (trust, hasHelpers, hasDropouts) switch
    {
        (not Trust.Sealed, _, _) => HostedForm.Instance,
        (_, true, _) => HelpersForm.Instance,
        (_, _, true) => RecoveryForm.Instance,
        _ => PeerForm.Instance,
    };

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
