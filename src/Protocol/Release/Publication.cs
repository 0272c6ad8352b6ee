using BlindMean.Contracts;

namespace BlindMean.Protocol.Release;

/// <summary>All that a completed session shows of its total, and all that it may keep of it.</summary>
public abstract class Publication
{
    private protected Publication()
    {
    }

    /// <summary>The lanes, ascending, that neither the transcript nor the stored masked values may hold.</summary>
    public abstract IReadOnlyList<int> HiddenLanes { get; }

    /// <summary>Each field's statistics.</summary>
    public abstract IReadOnlyDictionary<string, FieldResult> Decode();

    /// <summary>The total to store: it publishes the same as the whole one, and holds nothing more.</summary>
    public abstract byte[] Redact();

    /// <summary>What was disclosed, now that the sizes of the groups are known.</summary>
    public abstract Disclosure Disclose();
}
