using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Sealed;

/// <summary>
/// The noise that a peer or a helper adds to its masked value, if the terms ask for any. Its seed follows from the agent's
/// private key, which is stored before anything is sent. So no restart, second process or move to another device draws the noise
/// again, and the terms' digest keeps a pinned key from using it in another session.
/// </summary>
internal sealed class DeviceNoise(CheckedRoster roster, int index, SealedKey key)
{
    private readonly NoiseSeed? _seed = roster.Agreement.Lanes.Release.AddsNoise(index)
        ? new NoiseSeed(key.Derive([.. "BlindMean noise v2"u8, .. roster.Agreement.Digest, .. roster.Digest]))
        : null;

    /// <returns>The same array.</returns>
    public byte[] AddTo(byte[] masked)
    {
        if (_seed is { } seed)
        {
            roster.Agreement.Lanes.Release.AddNoise(masked, seed, roster.Members.Count);
        }

        return masked;
    }
}
