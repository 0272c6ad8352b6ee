namespace BlindMean.Protocol;

// A field that does not compile, or a value that does not fit its field.
public sealed partial class FaultCode
{
    public static readonly FaultCode NoFields = new("no-fields");
    public static readonly FaultCode TooManyFields = new("too-many-fields");
    public static readonly FaultCode InvalidField = new("invalid-field");
    public static readonly FaultCode InvalidFieldName = new("invalid-field-name");
    public static readonly FaultCode MisplacedMember = new("misplaced-member");
    public static readonly FaultCode InvalidDecimals = new("invalid-decimals");
    public static readonly FaultCode MissingBound = new("missing-bound");
    public static readonly FaultCode InexpressibleBound = new("inexpressible-bound");
    public static readonly FaultCode MinAboveMax = new("min-above-max");
    public static readonly FaultCode MinNotPositive = new("min-not-positive");
    public static readonly FaultCode RangeTooWide = new("range-too-wide");
    public static readonly FaultCode InvalidLength = new("invalid-length");
    public static readonly FaultCode VectorTooLong = new("vector-too-long");
    public static readonly FaultCode UnknownStatistic = new("unknown-statistic");
    public static readonly FaultCode NoBuckets = new("no-buckets");
    public static readonly FaultCode TooManyBuckets = new("too-many-buckets");
    public static readonly FaultCode InvalidBucket = new("invalid-bucket");
    public static readonly FaultCode UnsortedBuckets = new("unsorted-buckets");
    public static readonly FaultCode NoOptions = new("no-options");
    public static readonly FaultCode TooManyOptions = new("too-many-options");
    public static readonly FaultCode InvalidOption = new("invalid-option");
    public static readonly FaultCode DuplicateOption = new("duplicate-option");
    public static readonly FaultCode SelfReference = new("self-reference");
    public static readonly FaultCode UnknownReference = new("unknown-reference");
    public static readonly FaultCode WrongReferenceType = new("wrong-reference-type");
    public static readonly FaultCode NegativeWeight = new("negative-weight");
    public static readonly FaultCode TooManyLanes = new("too-many-lanes");
    public static readonly FaultCode InputTooLarge = new("input-too-large");
    public static readonly FaultCode MissingValue = new("missing-value");
    public static readonly FaultCode UnknownField = new("unknown-field");
    public static readonly FaultCode NotANumber = new("not-a-number");
    public static readonly FaultCode NotAVector = new("not-a-vector");
    public static readonly FaultCode WrongLength = new("wrong-length");
    public static readonly FaultCode UnknownOption = new("unknown-option");
    public static readonly FaultCode OutOfBounds = new("out-of-bounds");
}
