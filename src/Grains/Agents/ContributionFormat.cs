using System.Security.Cryptography;
using BlindMean.Grains.Storage;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Grains.Agents;

/// <summary>AES-256-GCM under the session's data key, bound to the agent so that records cannot be swapped.</summary>
internal sealed class ContributionFormat(IdSpan agentKey) : IRecordFormat<Contribution>
{
    private const int NonceLength = 12;
    private const int TagLength = 16;
    private const byte Newest = 2;

    /// <summary>Null once the session has ended. A record then reads as its stub alone.</summary>
    public byte[]? DataKey { get; set; }

    public string Name => "contribution";

    public byte[] Encode(Contribution value)
    {
        var secret = value.Input?.Element ?? value.Upload?.Element ?? value.HelperKey?.Pkcs8 ?? [];
        var body = value switch
        {
            { Noise: { } seed } => Parts.Join(2, secret, value.Shares, value.PublicKey, [], [], seed.Bytes),
            { Pieces.Length: > 0 } => Parts.Join(2, secret, value.Shares, value.PublicKey, [], value.Pieces),
            { Undecryptable: { } review } => Parts.Join(1, secret, value.Shares, value.PublicKey, Parts.FromInts(review)),
            _ => Parts.Join(1, secret, value.Shares, value.PublicKey),
        };
        var nonce = RandomNumberGenerator.GetBytes(NonceLength);
        var tag = new byte[TagLength];
        var version = body[0];
        using var aes = new AesGcm(DataKey!, TagLength);
        aes.Encrypt(nonce, body, body, tag, agentKey.AsSpan());
        return Parts.Join(version, value.Stub, nonce, body, tag);
    }

    public Contribution Decode(byte[] stored)
    {
        var outer = Parts.Split(stored, Name, Newest);
        if (DataKey is null)
        {
            return new Contribution { Stub = outer[0] };
        }

        using var aes = new AesGcm(DataKey, TagLength);
        aes.Decrypt(outer[1], outer[2], outer[3], outer[2], agentKey.AsSpan());
        var parts = Parts.Split(outer[2], Name, Newest);
        var contribution = new Contribution
        {
            Stub = outer[0],
            Shares = parts[1],
            PublicKey = parts[2],
            Undecryptable = parts.Length == 4 ? Parts.ToInts(parts[3]) : null,
            Pieces = parts.Length == 5 ? parts[4] : [],
            Noise = parts.Length == 6 ? new NoiseSeed(parts[5]) : null,
        };

        // The three kinds of secret share the first part. Only a sealed agent has a public key, and a helper sends no shares.
        return contribution switch
        {
            _ when parts[0].Length == 0 => contribution,
            { PublicKey.Length: 0 } => contribution with { Input = new InputElement(parts[0]) },
            { Shares.Length: 0 } => contribution with { HelperKey = new PrivateKey(parts[0]) },
            _ => contribution with { Upload = new MaskedValue(parts[0]) },
        };
    }
}
