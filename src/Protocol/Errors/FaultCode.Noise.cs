namespace BlindMean.Protocol;

// Noise, and the budget that limits how often a series may publish.
public sealed partial class FaultCode
{
    public static readonly FaultCode InvalidNoise = new("invalid-noise");
    public static readonly FaultCode BudgetSpent = new("budget-spent");
}
