using BlindMean.Contracts;
using BlindMean.Protocol.Series;

namespace BlindMean.Protocol.Sessions;

/// <summary>The rules for when a session closes, and for how long it is kept.</summary>
public static class Lifetime
{
    public static void CheckKeepSeconds(long? seconds, Faults faults)
    {
        if (seconds is < 1 or > Timetable.LongestSeconds)
        {
            faults.Add(
                FaultCode.InvalidValue, "keepSeconds", "It is out of range.", $"Give 1 to {Timetable.LongestSeconds} (200 years).");
        }
    }

    /// <param name="participants">Null if the graph could not be read.</param>
    internal static void CheckCloseAfter(SessionSpec spec, int minAgents, int? participants, Faults faults)
    {
        // Those who drop out have been counted at the close, and enough must remain.
        var least = (long)minAgents + Math.Max(0, spec.Dropouts ?? 0);
        if (spec.CloseAfter < least)
        {
            var why = least > minAgents ? "minAgents + dropouts" : "minAgents";
            faults.Add(FaultCode.InvalidValue, "closeAfter", $"It is below {least:N0}, which is {why}.", "Raise it, or leave it out.");
        }
        else if (spec.CloseAfter > participants)
        {
            faults.Add(
                FaultCode.InvalidValue,
                "closeAfter",
                $"It is above the {participants:N0} agents of the graph.",
                "Lower it, or leave it out to close when all have submitted.");
        }
    }
}
