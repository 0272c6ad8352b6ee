using BlindMean.Contracts;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Forms.Helpers;

/// <summary>
/// Masking on the graph that links every participant to every helper. Helpers publish their keys first, so a participant
/// sends its shares and its masked value in one upload, and leaves.
/// </summary>
public sealed class HelpersForm : Form
{
    private HelpersForm()
    {
    }

    public static HelpersForm Instance { get; } = new();

    public override IReadOnlyList<Round> Rounds { get; } =
    [
        new() { Name = RoundName.Keys, ShownAs = SealedRound.Keys, Actor = Role.Helper, Sends = Message.Key, Step = Step.Joined },
        new()
        {
            Name = RoundName.Uploads,
            ShownAs = SealedRound.Uploads,
            Actor = Role.Participant,
            Fetches = [Message.Key],
            Sends = Message.Upload,
            Step = Step.Joined,
        },
        new ReviewRound
        {
            Name = RoundName.Review,
            ShownAs = SealedRound.Review,
            Actor = Role.Helper,
            Fetches = [Message.Shares],
            Sends = Message.Review,
            Step = Step.Exchanged,
        },
        new()
        {
            Name = RoundName.Masked,
            ShownAs = SealedRound.Masked,
            Actor = Role.Helper,
            Fetches = [Message.Roster],
            Sends = Message.Masked,
            Step = Step.Masked,
        },
    ];

    public override Planner Planner { get; } = new HelpersPlanner();

    public override MaskingPrivacy Privacy { get; } = new HelpersPrivacy();

    public override string WhyLeftOut => "a helper could not decrypt the upload";

    /// <summary>Nobody can upload until every helper has a key, so a helper without one is why the roster is empty.</summary>
    internal override SessionStatus AtClose(SessionRules rules, SessionStatus status, Facts facts)
    {
        var keys = this[RoundName.Keys];
        int[] absent = [.. keys.Awaited(rules, status, facts)];
        return absent.Length > 0 ? keys.Vanished(rules, status, absent) : status;
    }

    internal override NoiseSplit SplitNoise(ReleaseSpec spec) => new HelpersNoise(spec);

    internal override long SharesSent(SessionRules rules, int included) => (long)included * rules.Helpers.Count;

    /// <summary>An upload that any helper cannot decrypt is left out by all of them, or its shares would not cancel.</summary>
    private sealed class ReviewRound : Round
    {
        internal override SessionStatus Complete(SessionRules rules, SessionStatus status, Facts facts)
        {
            var roster = status.Roster!;
            int[] leftOut = [.. facts.Undecryptable.Where(roster.Has).Distinct().Order()];
            return (status with { LeftOut = leftOut }).WithRoster(rules, roster.Members.Except(leftOut));
        }
    }
}
