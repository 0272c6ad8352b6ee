namespace BlindMean.Protocol;

// A request as such: its key, its route, its size and its JSON.
public sealed partial class FaultCode
{
    public static readonly FaultCode UnreadableRequest = new("unreadable-request");
    public static readonly FaultCode UnreadableJson = new("unreadable-json");
    public static readonly FaultCode Unauthenticated = new("unauthenticated");
    public static readonly FaultCode WrongKey = new("wrong-key");
    public static readonly FaultCode NotFound = new("not-found");
    public static readonly FaultCode WrongMethod = new("wrong-method");
    public static readonly FaultCode InvalidParameter = new("invalid-parameter");
    public static readonly FaultCode InvalidForm = new("invalid-form");
    public static readonly FaultCode BodyTooLarge = new("body-too-large");
    public static readonly FaultCode TooManyValues = new("too-many-values");
    public static readonly FaultCode UnknownMember = new("unknown-member");
    public static readonly FaultCode MissingMember = new("missing-member");
    public static readonly FaultCode DuplicateMember = new("duplicate-member");
    public static readonly FaultCode InvalidValue = new("invalid-value");
    public static readonly FaultCode InvalidName = new("invalid-name");
    public static readonly FaultCode IdempotencyKeyReused = new("idempotency-key-reused");
    public static readonly FaultCode RateLimited = new("rate-limited");
    public static readonly FaultCode QuotaExceeded = new("quota-exceeded");
    public static readonly FaultCode Unavailable = new("unavailable");
    public static readonly FaultCode InternalError = new("internal-error");
}
