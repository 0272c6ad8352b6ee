using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Release.Noise;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Grains.Agents;

/// <summary>
/// What an agent puts into a session. It is encrypted under the session's data key, and deleted at the end. It has at most
/// one of <see cref="Input"/>, <see cref="Upload"/> and <see cref="HelperKey"/>.
/// </summary>
internal sealed record Contribution
{
    /// <summary>Recognises a repeat of the submission; see <see cref="ReceiptStub"/>. The only part stored in the clear.</summary>
    public byte[] Stub { get; init; } = [];

    /// <summary>A hosted agent's.</summary>
    public InputElement? Input { get; init; }

    /// <summary>That of a participant who goes through helpers, or that of a peer before recovery has corrected it.</summary>
    public MaskedValue? Upload { get; init; }

    /// <summary>That of the helper that the service plays.</summary>
    public PrivateKey? HelperKey { get; init; }

    /// <summary>The shares for the neighbours, end to end. In a sealed session, their ciphertexts.</summary>
    public byte[] Shares { get; init; } = [];

    public byte[] PublicKey { get; init; } = [];

    /// <summary>A helper's review, once it has given one.</summary>
    public int[]? Undecryptable { get; init; }

    /// <summary>The pieces that a peer released in recovery, end to end.</summary>
    public byte[] Pieces { get; init; } = [];

    /// <summary>That of a hosted agent whose grain adds noise.</summary>
    public NoiseSeed? Noise { get; init; }

    public override string ToString() => "[contribution]";
}
