using BlindMean.Contracts;
using BlindMean.Protocol.Forms;

namespace BlindMean.Grains.Agents;

/// <summary>
/// An agent's part in the sealed rounds, where it only stores and passes on what devices send. The first write of each kind stands.
/// </summary>
[Alias("mailbox")]
public interface IMailbox : IGrainWithStringKey
{
    /// <param name="idempotencyKey">Tells apart two devices that hold the same pinned key, whose shares would not cancel.</param>
    [Alias("put-key")]
    Task PutKey([Immutable] byte[] publicKey, string? idempotencyKey = null);

    /// <param name="shares">One for each neighbour on the roster.</param>
    [Alias("put-shares")]
    Task PutShares([Immutable] byte[][] shares);

    [Alias("put-review")]
    Task PutReview([Immutable] int[] undecryptable);

    [Alias("put-masked")]
    Task PutMasked([Immutable] byte[] masked);

    /// <summary>The agents that this one exchanges shares with: on a closed peer graph, those on the roster.</summary>
    [Alias("neighbours")]
    [return: Immutable]
    Task<int[]> Neighbours();

    /// <summary>The public keys of <see cref="Neighbours"/>.</summary>
    [Alias("collect-keys")]
    [return: Immutable]
    Task<AgentKey[]> CollectKeys();

    /// <summary>The encrypted shares sent to this agent by those with an index above <paramref name="after"/>.</summary>
    [Alias("collect-shares")]
    [return: Immutable]
    Task<Page<IncomingShare>> CollectShares(int after, int limit);

    /// <summary>For a neighbour: this agent's public key and, once sent, its encrypted share for that neighbour.</summary>
    [Alias("envelope-for")]
    Task<Envelope> EnvelopeFor(int neighbour);

    [Alias("read-review")]
    [return: Immutable]
    Task<int[]> ReadReview();

    /// <param name="pieces">One for each neighbour that sent this agent a share.</param>
    [Alias("put-pieces")]
    Task PutPieces([Immutable] byte[][] pieces);

    /// <summary>For a neighbour: the piece of its secret that this agent released, or nothing.</summary>
    [Alias("piece-for")]
    [return: Immutable]
    Task<byte[]> PieceFor(int neighbour);

    /// <summary>For a survivor whose neighbour this dropout is: the share sent to it, and the share received from it.</summary>
    [Alias("open-edge")]
    [return: Immutable]
    Task<byte[][]> OpenEdge(int survivor);

    /// <summary>Does the service's own helper's work for a round. False means "not yet: ask again".</summary>
    [Alias("play-helper")]
    Task<bool> PlayHelper(RoundName round);
}

[GenerateSerializer, Immutable, Alias("envelope")]
public sealed record Envelope([property: Id(0)] byte[] PublicKey, [property: Id(1)] byte[] Share);
