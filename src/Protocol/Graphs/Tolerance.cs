namespace BlindMean.Protocol.Graphs;

/// <summary>The number of colluders that a graph is asked to withstand.</summary>
internal static class Tolerance
{
    public static void RequireNotNegative(int tolerate, string place)
    {
        if (tolerate < 0)
        {
            throw new RefusedException(FaultCode.InvalidTolerate, place, "The number of colluders is negative.", "Use 0 or more.");
        }
    }
}
