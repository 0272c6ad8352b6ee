using System.Security.Cryptography;
using System.Text;
using BlindMean.Client.Agents;
using BlindMean.Contracts;
using BlindMean.Protocol;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Series;

namespace BlindMean.Client;

/// <summary>A member's place in a series, checked against its link, and its lasting record of the sessions that it has answered.</summary>
/// <param name="Agreement">Null for a hosted series, where the service itself lets the first input stand.</param>
internal sealed record Enrolment(InvitationLink Link, PinnedKey? Key, Series Series, SeriesAgreement? Agreement, SecretStore Store)
{
    private const string ValuesInTheClear = "The link or the key is for a sealed series, and the service asks for values in the clear.";

    public SeriesMember Self => Series.Member!;

    public Timetable? Timetable { get; } =
        (Agreement is null ? Series.Schedule : Agreement.Terms.Schedule) is { } schedule ? new Timetable(schedule) : null;

    public AnsweredNumbers? Answered => Agreement is null ? null : Store.Update<AnsweredNumbers>(RecordName(Link, Key), record => record);

    /// <summary>Stands for the token, under which the secrets of an unfinished answer are filed.</summary>
    private string Seat => Digest(Link.Token);

    public static async Task<Enrolment> Read(
        SeriesRoutes routes, InvitationLink link, PinnedKey? key, SecretStore store, CancellationToken cancellation)
    {
        var series = await routes.GetSeries(cancellation).ConfigureAwait(false);
        if (series.Member is null)
        {
            throw new BlindMeanException(FaultCode.InvalidInvitation, "The link's token is not a member's. Ask the organiser for yours.");
        }

        try
        {
            var agreement = series.Trust == Trust.Sealed
                ? new SeriesAgreement(TermsJson.ReadSeries(await routes.GetTerms(cancellation).ConfigureAwait(false)))
                : null;

            // A link without a fingerprint is still held to the terms under which it has answered.
            var expected = link.Fingerprint ?? store.Read<AnsweredNumbers>(RecordName(link, key))?.Fingerprint;
            Require(agreement is not null || (expected is null && key is null), ValuesInTheClear);
            Require(
                agreement is null || (agreement.Id == link.Session && agreement.Fingerprint == (expected ?? agreement.Fingerprint)),
                "The series' terms or pinned keys are not those of the link.");
            SeatChecks.CheckKey(agreement?.Terms.PublicKeys.GetValueOrDefault(series.Member.Agent), key?.PublicKey);
            return new Enrolment(link, key, series, agreement, store);
        }
        catch (RefusedException refusal)
        {
            throw new BlindMeanException(refusal);
        }
    }

    /// <exception cref="RefusedException">It is not the series' session of that number, or asks or trusts differently.</exception>
    public void Check(AgentContext agent, int number)
    {
        if (Agreement is not null)
        {
            Require(agent.Session.Agreement is not null, ValuesInTheClear);
            Agreement.Check(agent.Session.Agreement!, number);
        }
    }

    /// <summary>
    /// The one place where a sealed member agrees to answer a session. It runs before any secret is saved or sent, with every other
    /// process locked out, and again for a number that is under way. To refuse a new one, throw before it is added.
    /// </summary>
    public void Agree(int number) => Store.Update<AnsweredNumbers>(RecordName(Link, Key), answered =>
    {
        answered ??= new AnsweredNumbers(Agreement!.Fingerprint, [], []);
        if (answered.UnderWay.GetValueOrDefault(number) == Seat)
        {
            return answered;
        }

        if (answered.Contains(number))
        {
            throw new RefusedException(
                FaultCode.AlreadySubmitted,
                "number",
                $"This device has begun session {number} of the series before, and answers each only once.",
                "Wait for the next session.");
        }

        Agreement!.Budget?.RequireRoom(spent: answered.Count);
        return answered.Begin(number, Seat);
    });

    /// <summary>Comes before the secrets are erased, so that no crash leaves a number that could be begun afresh.</summary>
    public void Finish(int number) => Store.Update<AnsweredNumbers>(
        RecordName(Link, Key), answered => answered?.UnderWay.GetValueOrDefault(number) == Seat ? answered.Finish(number) : answered);

    /// <summary>Named by nothing that the service could change. A pinned key outlives a token that is replaced.</summary>
    private static string RecordName(InvitationLink link, PinnedKey? key) =>
        $"{Digest($"{link.Session}\n{key?.PublicKey ?? link.Token}")}.series";

    private static string Digest(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new RefusedException(FaultCode.TermsMismatch, "terms", message, Protocol.Sealed.Agreement.Distrust);
        }
    }
}
