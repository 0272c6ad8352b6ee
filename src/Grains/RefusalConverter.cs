using BlindMean.Contracts;
using BlindMean.Protocol;

namespace BlindMean.Grains;

[GenerateSerializer, Alias("refusal")]
internal readonly record struct RefusalSurrogate([property: Id(0)] Fault[] Faults, [property: Id(1)] bool OutlastsWaiting);

/// <summary>Carries a refusal between processes, so that Protocol need not know Orleans.</summary>
[RegisterConverter]
internal sealed class RefusalConverter : IConverter<RefusedException, RefusalSurrogate>
{
    public RefusedException ConvertFromSurrogate(in RefusalSurrogate surrogate) =>
        new(surrogate.Faults, surrogate.Faults.Length) { OutlastsWaiting = surrogate.OutlastsWaiting };

    public RefusalSurrogate ConvertToSurrogate(in RefusedException value) => new([.. value.Faults], value.OutlastsWaiting);
}
