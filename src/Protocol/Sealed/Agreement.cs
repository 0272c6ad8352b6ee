using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Sealed;

/// <summary>A sealed session's terms, checked and digested. All agents in a process can share one, and its imported keys.</summary>
public sealed class Agreement
{
    /// <summary>The advice for a refusal that an honest service never causes.</summary>
    public const string Distrust = "Do not go on with this session, and tell its organiser.";

    private readonly byte[] _digest;
    private readonly Dictionary<int, string> _pins;
    private readonly ConcurrentDictionary<AgentKey, RemoteKey> _imported = [];

    /// <exception cref="RefusedException"><c>unsupported-version</c> or <c>invalid-terms</c>.</exception>
    public Agreement(SealedTerms terms)
    {
        Lanes = TermsRules.Check(terms);
        Terms = terms;
        _digest = SHA256.HashData(TermsEncoding.Of(terms));
        _pins = terms.PinnedKeys.ToDictionary(pin => pin.Index, pin => pin.PublicKey);
        Fingerprint = Base64Url.EncodeToString(_digest);
    }

    public SealedTerms Terms { get; }

    public LanePlan Lanes { get; }

    /// <summary>SHA-256 of the canonical encoding of the terms, which include the session's id and the pinned keys.</summary>
    public ReadOnlySpan<byte> Digest => _digest;

    /// <summary>The digest in base64url, as an invitation carries it.</summary>
    public string Fingerprint { get; }

    public string? PinnedKeyOf(int index) => _pins.GetValueOrDefault(index);

    /// <summary>A refusal that an honest service never causes.</summary>
    internal static RefusedException Breach(FaultCode code, string place, string message) => new(code, place, message, Distrust);

    internal RefusedException BadShareFrom(int sender) =>
        Breach(
            FaultCode.BadShare,
            "shares",
            $"The share from {Describe(sender)} was altered, or made for another session, roster or seat.");

    /// <summary>Names an agent in a refusal.</summary>
    internal string Describe(int index) => Terms.NameOf(index) is { } name ? Faults.Quote(name) : $"participant {index}";

    /// <summary>Checks the keys that the service handed over against the agents that this client worked out itself.</summary>
    /// <exception cref="RefusedException"><c>wrong-neighbours</c>, <c>invalid-key</c> or <c>swapped-key</c>.</exception>
    internal RemoteKey[] Import(IReadOnlyList<AgentKey> keys, IEnumerable<int> expected)
    {
        if (!keys.Select(key => key.Index).SequenceEqual(expected))
        {
            throw Breach(FaultCode.WrongNeighbours, "keys", "The service sent the keys of other agents than the terms call for.");
        }

        return [.. keys.Select(key => _imported.GetOrAdd(key, unseen => new RemoteKey(unseen.Index, CheckedPoint(unseen))))];
    }

    internal bool Allows(int index, string publicKey) => PinnedKeyOf(index) is not { } pinned || pinned == publicKey;

    private byte[] CheckedPoint(AgentKey key)
    {
        if (!PublicKeys.TryParse(key.PublicKey, out var point))
        {
            throw Breach(FaultCode.InvalidKey, "keys", $"The key of {Describe(key.Index)} is not a P-256 point.");
        }

        return Allows(key.Index, key.PublicKey)
            ? point
            : throw Breach(FaultCode.SwappedKey, "keys", $"The key of {Describe(key.Index)} is not the pinned one.");
    }
}
