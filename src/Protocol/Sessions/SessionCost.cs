using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Rings;

namespace BlindMean.Protocol.Sessions;

/// <summary>Sizes a session from its counts alone, so that one past a limit is refused before anything is built.</summary>
internal static class SessionCost
{
    /// <summary>Keys, nonces, tags and the store's own bookkeeping.</summary>
    private const int OverheadPerAgent = 400;
    private const int OverheadPerShare = 12;

    /// <returns>The bytes that the session will store, at most.</returns>
    public static long Check(IReadOnlyList<string> names, long edges, Ring ring, Form form, Limits limits, Faults faults)
    {
        if (edges > limits.MaxEdges)
        {
            faults.Add(
                FaultCode.TooManyEdges,
                "graph",
                $"The generated graph would have {edges:N0} edges, above the limit of {limits.MaxEdges:N0}.",
                "Lower tolerate or the number of agents.");
            return 0;
        }

        // An agent holds its input and its masked value side by side until the session ends.
        var stored = names.Sum(name => OverheadPerAgent + (3L * name.Length) + (2L * ring.ByteLength))
            + (2 * edges * (OverheadPerShare + form.ShareLength(ring)));
        if (stored > limits.MaxSessionBytes)
        {
            faults.Add(
                FaultCode.SessionTooLarge,
                "fields",
                $"The session would store {stored:N0} bytes, above the limit of {limits.MaxSessionBytes:N0}.",
                "Use fewer agents or shorter vectors, or ask the operator to raise Limits:MaxSessionBytes.");
        }

        var masking = 4 * edges * ring.ByteLength;
        if (masking > limits.MaxMaskingBytes)
        {
            faults.Add(
                FaultCode.SessionTooLarge,
                "graph",
                $"Masking would add up {masking:N0} bytes of shares, above the limit of {limits.MaxMaskingBytes:N0}.",
                "Use fewer edges or shorter vectors, or ask the operator to raise Limits:MaxMaskingBytes.");
        }

        return stored;
    }
}
