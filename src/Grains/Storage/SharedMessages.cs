using Orleans.Serialization.Cloning;

namespace BlindMean.Grains.Storage;

/// <summary>
/// Within one process Orleans copies what a call passes, and would copy JSON messages by writing and parsing them. They never change,
/// so caller and grain can share them.
/// </summary>
internal sealed class SharedMessages(Func<Type, bool> travelsAsJson) : IGeneralizedCopier
{
    public bool IsSupportedType(Type type) => travelsAsJson(type);

    public object? DeepCopy(object? input, CopyContext context) => input;
}
