using System.Security.Cryptography;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// Stands for all the noise that one agent adds to one session. It is stored before it is used, like a share, because two
/// draws on the same total could be averaged.
/// </summary>
public readonly record struct NoiseSeed(byte[] Bytes)
{
    internal const int Length = 32;

    public static NoiseSeed Draw() => new(RandomNumberGenerator.GetBytes(Length));

    public override string ToString() => "[noise]";
}
