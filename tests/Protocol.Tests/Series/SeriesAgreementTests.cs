using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Series;
using BlindMean.Protocol.Tests.Sealed;

namespace BlindMean.Protocol.Tests.Series;

public class SeriesAgreementTests
{
    private const string File = "v2/series";

    public static TheoryData<string> Cases(string list) => VectorCase.NamesIn(File, list);

    [Theory, MemberData(nameof(Cases), "good")]
    public void One_fingerprint_admits_sessions_with_other_members_and_links(string name)
    {
        var vector = VectorCase.Named(File, name);

        var series = Read(vector);

        Assert.Equal(vector.Get<string>("fingerprint"), series.Fingerprint);
        Assert.All(vector.Each("sessions"), session => series.Check(session.Agreement, session.Get<int>("number")));
    }

    [Theory, MemberData(nameof(Cases), "bad")]
    public void A_session_that_asks_or_trusts_differently_is_refused(string name)
    {
        var vector = VectorCase.Named(File, name);

        vector.AssertRefused(() =>
        {
            var series = Read(vector);
            series.Check(vector.At("session").Agreement, vector.At("session").Get<int>("number"));
            return series;
        });
    }

    [Theory]
    [InlineData(null)]
    [InlineData("auditor")]
    public void The_plan_of_a_later_graph_keeps_to_the_first_fingerprint(string? helper)
    {
        var plan = SeriesPlan.From(Pinned(helper), stored: null, Limits.Default);
        var series = new SeriesAgreement(plan.TermsFor("id"));

        var later = SeriesPlan.OnGraph(plan.Spec, series.Terms, new GraphSpec { Agents = ["d", "b", "a"] }, null, Limits.Default);
        var session = new Agreement(later.TermsFor(SessionIds.Of("id", 7)));

        series.Check(session, 7);
        Assert.Equal(plan.Spec.PublicKeys["d"], session.PinnedKeyOf(0));
    }

    [Fact]
    public void Nobody_joins_a_series_that_pins_every_member()
    {
        var plan = SeriesPlan.From(Pinned(helper: null), stored: null, Limits.Default);
        var graph = new GraphSpec { Agents = ["a", "b", "c", "stranger"] };

        var refusal = Assert.Throws<RefusedException>(
            () => SeriesPlan.OnGraph(plan.Spec, plan.TermsFor("id"), graph, null, Limits.Default));

        Assert.Equal("unpinned-member", refusal.Code);
        Assert.Contains("'stranger'", refusal.Message);
    }

    private static SeriesAgreement Read(VectorCase vector) => new(TermsJson.ReadSeries(vector.Get<JsonElement>("terms")));

    private static SeriesSpec Pinned(string helper)
    {
        var terms = Read(VectorCase.Named(File, "helpers, with pinned participants")).Terms;
        return new SeriesSpec
        {
            Trust = Trust.Sealed,
            Graph = new GraphSpec { Agents = ["a", "b", "c", "d"] },
            Fields = terms.Common.Fields,
            Helpers = helper is null ? null : ["service", helper],
            PublicKeys = terms.PublicKeys.Where(pin => helper is not null || pin.Key != "auditor").ToDictionary(),
        };
    }
}
