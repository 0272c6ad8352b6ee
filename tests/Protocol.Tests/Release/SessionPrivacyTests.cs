using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Sessions;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

public class SessionPrivacyTests
{
    private const string Hosted = "The service masks the values, so its operator could see them. ";
    private const string Complete = "Every agent is linked to every other, so no graph does better. ";

    /// <summary>With the report as the first release stored it, word for word.</summary>
    private static readonly SessionRules Stored = new()
    {
        Participants = 6,
        Helpers = [],
        EdgeCount = 15,
        IsGenerated = true,
        Tolerate = 0,
        MinAgents = 3,
        Deadline = DateTimeOffset.MaxValue,
        Privacy = new PrivacyReport
        {
            Connectivity = 5,
            ToleratedColluders = 4,
            Summary = $"{Hosted}Up to 4 agents who pool what they see learn only the sum of the others' values. {Complete.TrimEnd()}",
        },
    };

    [Theory]
    [InlineData(6, "Up to 2 agents who pool what they see learn only the sums that are published. ", "3 participants together")]
    [InlineData(5, "An agent on its own learns only the sums that are published. ", "2 participants together")]
    [InlineData(4, "", "one participant")]
    public void A_stored_claim_is_lowered_to_what_the_figures_allow(int included, string claim, string solvers)
    {
        var report = Read(SessionState.Masking, included);

        Assert.Equal(
            $"{Hosted}{claim}{Complete}From the published figures, {solvers} may be able to work out the remaining values.",
            report.Summary);
        Assert.Equal(included - 4, report.ToleratedColluders);
        Assert.Equal(included < 5 ? 1 : 0, report.Risks.Count);
        Assert.Equal(report.Risks.Select(risk => risk.Message), report.Warnings);
    }

    [Fact]
    public void A_session_that_failed_for_want_of_inputs_gains_no_risk() =>
        Assert.Equal(Json(Read(SessionState.Collecting, null)), Json(Read(SessionState.Failed, 1)));

    private static PrivacyReport Read(SessionState state, int? included) => SessionPrivacy.Of(
        Stored,
        Plan("'x':{'min':0,'max':9,'statistics':['variance']}", new ReleaseSpec(6)).Release,
        new SessionStatus
        {
            State = state,
            Since = DateTimeOffset.MinValue,
            Roster = included is { } count ? AgentSet.Of(6, Enumerable.Range(0, count)) : null,
            Failure = state == SessionState.Failed ? new Failure("too-few-inputs", "") : null,
        });
}
