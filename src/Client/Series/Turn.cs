using System.Collections.ObjectModel;
using BlindMean.Contracts;

namespace BlindMean.Client;

/// <summary>A participant's part in one session. It may be tried again after an outage, and asks for its values once.</summary>
internal sealed class Turn(
    Member member, int number, Func<int, CancellationToken, Task<IReadOnlyDictionary<string, InputValue>?>> valuesFor)
{
    private Task<IReadOnlyDictionary<string, InputValue>?>? _values;

    public async Task<Session> Join(CancellationToken cancellation)
    {
        var seat = await member.OpenSeatAsync(number, cancellation).ConfigureAwait(false);
        var values = seat.IsResuming
            ? ReadOnlyDictionary<string, InputValue>.Empty
            : await FreshValues(seat, cancellation).ConfigureAwait(false);
        return await (values is null ? seat.WaitForResultAsync(cancellation) : seat.JoinAsync(values, submitted: null, cancellation))
            .ConfigureAwait(false);
    }

    private async Task<IReadOnlyDictionary<string, InputValue>?> FreshValues(Seat seat, CancellationToken cancellation)
    {
        if (seat.HasSubmitted || (await seat.GetSessionAsync(cancellation).ConfigureAwait(false)).State != SessionState.Collecting)
        {
            return null;
        }

        // The caller's own calls may have met the outage.
        if (_values is not { IsCompletedSuccessfully: true })
        {
            _values = valuesFor(number, cancellation);
        }

        return await _values.ConfigureAwait(false);
    }
}
