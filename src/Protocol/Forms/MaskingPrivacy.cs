using BlindMean.Contracts;
using BlindMean.Protocol.Graphs;

namespace BlindMean.Protocol.Forms;

/// <summary>
/// Whom a form's masking hides an input from, in words. What the figures then tell is the release's to say. Each method
/// takes the session's terms, which are null if its form has none.
/// </summary>
public abstract class MaskingPrivacy
{
    internal abstract string WhoMasks { get; }

    /// <summary>What everyone invited learns of who took part. A device's masked value is in the transcript under its name.</summary>
    internal virtual string Turnout => "Who took part, and so how many.";

    /// <summary>What a device can tell from the terms alone.</summary>
    public virtual string Summary(SealedTerms? terms) => WhoMasks;

    /// <summary>Those besides the participants who hold parts of the masks, one line each.</summary>
    public virtual IReadOnlyList<string> Holders(SealedTerms? terms) => [];

    /// <summary>Warns of the keys that shares are encrypted to, where the operator could swap them.</summary>
    public virtual IEnumerable<string> KeyWarnings(SealedTerms? terms) => [];

    /// <summary>What the organiser is warned of.</summary>
    internal virtual IEnumerable<string> Warnings(SealedTerms? terms) => KeyWarnings(terms);

    /// <summary>Lowers what the graph alone would promise, where the form calls for that.</summary>
    internal virtual PrivacyReport Limit(SessionRules rules, PrivacyReport graph, SessionStatus? status) => graph;

    /// <summary>The service's summary, which also knows the graph.</summary>
    /// <param name="colluders">How many the session withstands, which may be fewer than its graph does.</param>
    internal virtual string Summary(SealedTerms? terms, PrivacyReport stored, int colluders) =>
        PrivacySummary.ForSession(stored, colluders);

    /// <param name="names">Of agents with consecutive indices, from <paramref name="first"/> on.</param>
    private protected static IEnumerable<string> Unpinned(SealedTerms terms, IEnumerable<string> names, int first)
    {
        var pinned = terms.PinnedKeys.Select(pin => pin.Index).ToHashSet();
        return names.Where((_, position) => !pinned.Contains(first + position));
    }

    private protected static IEnumerable<string> WarnOfSwapping(IReadOnlyList<string> unpinned)
    {
        if (unpinned.Count > 0)
        {
            yield return $"Unpinned keys: the keys of {Names.List(unpinned)} are not pinned. "
                + "An operator who swapped in keys of its own could read the shares sent to them.";
        }
    }
}
