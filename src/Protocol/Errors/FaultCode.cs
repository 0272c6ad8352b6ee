namespace BlindMean.Protocol;

/// <summary>
/// The catalogue of the names that callers branch on, in a problem, a failed session or a client's exception. Only the files
/// beside this one can make a code, so a misspelt one does not compile. A released name never changes.
/// </summary>
public sealed partial class FaultCode
{
    private FaultCode(string name) => Name = name;

    /// <summary>As it is written on the wire.</summary>
    public string Name { get; }

    public static implicit operator string(FaultCode code) => code.Name;

    public override string ToString() => Name;
}
