namespace BlindMean.Protocol;

// The sealed rounds: what the service refuses a device, and what a device refuses the service.
public sealed partial class FaultCode
{
    public static readonly FaultCode SealedOnly = new("sealed-only");
    public static readonly FaultCode InvalidTimeout = new("invalid-timeout");
    public static readonly FaultCode InvalidHelpers = new("invalid-helpers");
    public static readonly FaultCode TooManyKeys = new("too-many-keys");
    public static readonly FaultCode InvalidKey = new("invalid-key");
    public static readonly FaultCode KeyNotPinned = new("key-not-pinned");
    public static readonly FaultCode KeyConflict = new("key-conflict");
    public static readonly FaultCode NotReady = new("not-ready");
    public static readonly FaultCode WrongRound = new("wrong-round");
    public static readonly FaultCode InvalidShares = new("invalid-shares");
    public static readonly FaultCode ReviewConflict = new("review-conflict");
    public static readonly FaultCode PeerVanished = new("peer-vanished");
    public static readonly FaultCode HelperVanished = new("helper-vanished");
    public static readonly FaultCode UnsupportedVersion = new("unsupported-version");
    public static readonly FaultCode InvalidTerms = new("invalid-terms");
    public static readonly FaultCode TermsMismatch = new("terms-mismatch");
    public static readonly FaultCode WrongSeat = new("wrong-seat");
    public static readonly FaultCode WrongNeighbours = new("wrong-neighbours");
    public static readonly FaultCode SwappedKey = new("swapped-key");
    public static readonly FaultCode InvalidRoster = new("invalid-roster");
    public static readonly FaultCode NotOnRoster = new("not-on-roster");
    public static readonly FaultCode SecondRoster = new("second-roster");
    public static readonly FaultCode SecondAnswer = new("second-answer");
    public static readonly FaultCode BadShare = new("bad-share");
    public static readonly FaultCode LeftOut = new("left-out");
    public static readonly FaultCode FinishedElsewhere = new("finished-elsewhere");
}
