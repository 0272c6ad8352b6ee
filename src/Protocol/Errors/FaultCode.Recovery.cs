namespace BlindMean.Protocol;

// Recovery from dropouts.
public sealed partial class FaultCode
{
    public static readonly FaultCode InvalidDropouts = new("invalid-dropouts");
    public static readonly FaultCode TooManyDropouts = new("too-many-dropouts");
    public static readonly FaultCode InvalidSurvivors = new("invalid-survivors");
    public static readonly FaultCode SecondSurvivors = new("second-survivors");
}
