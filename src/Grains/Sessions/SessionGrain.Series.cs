namespace BlindMean.Grains.Sessions;

/// <summary>All that a session says to its series, if it has one.</summary>
internal sealed partial class SessionGrain
{
    private async Task<bool> IsAwaitedBySeries(SessionDefinition definition) =>
        definition.Series is { } series && await GrainFactory.Series(series.Id).Awaits(series.Number);

    /// <summary>
    /// Returns once the series has this session's row. So it comes before the session drops its reminder, and before a deletion
    /// drops its result.
    /// </summary>
    private async Task TellSeriesOfTheEnd()
    {
        if (await _definition.Read() is { Series: { } series } && await _status.Read() is { HasEnded: true } status)
        {
            await GrainFactory.Series(series.Id).NoteEnded(series.Number, status.IsDeleted);
        }
    }
}
