using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Graphs;
using BlindMean.Protocol.Sealed;
using BlindMean.Protocol.Sessions;
using BlindMean.Protocol.Tests.Forms;

namespace BlindMean.Protocol.Tests.Recovery;

public sealed class RecoveryRulesTests
{
    [Fact]
    public void A_generated_graph_is_strong_enough_and_rounds_wait_five_minutes()
    {
        var spec = Story.Spec(40) with { Tolerate = 2, Dropouts = 7 };

        Assert.Equal(10, PrivacyAnalysis.Report(Plan(spec).Graph).Connectivity);
        Assert.Equal(300, new Story(spec).Rules.RoundTimeoutSeconds);
    }

    [Fact]
    public void No_dropouts_are_plain_peers_with_terms_of_version_1() =>
        Assert.Equal(
            new Agreement(Plan(Story.Spec(4)).TermsFor("s")).Fingerprint,
            new Agreement(Plan(Story.Spec(4) with { Dropouts = 0 }).TermsFor("s")).Fingerprint);

    [Fact]
    public void A_weak_graph_is_refused_with_its_cut_and_edges_that_mend_it()
    {
        var refusal = Assert.Throws<RefusedException>(() => Plan(On("01 12 23 03") with { Dropouts = 1 }));

        Assert.Equal(("graph-too-weak", 2), (refusal.Code, refusal.Cut.Count));
        Assert.StartsWith(
            "Add the edges '0'–'2', '1'–'3'. POST /v1/graphs/{id}/repair with tolerate 2 ",
            refusal.Faults[0].Fix,
            StringComparison.Ordinal);
        Assert.NotNull(Plan(On("01 12 23 03 02 13") with { Dropouts = 1 }));
    }

    [Fact]
    public void A_spec_that_recovery_cannot_serve_is_refused_with_the_reason()
    {
        using var key = SealedKey.Generate();
        var spec = Story.Spec(5) with { Dropouts = 1 };

        Refused(
            "invalid-dropouts",
            "different survivors",
            spec with { PublicKeys = new Dictionary<string, string> { ["p0"] = key.PublicKey } });
        Refused("invalid-dropouts", "at most 2 can drop out", spec with { Dropouts = 3 });
        Refused("invalid-dropouts", "at most 0 can drop out", spec with { MinAgents = 5 });
        Refused("invalid-dropouts", "negative", spec with { Dropouts = -1 });
        Refused("invalid-dropouts", "at most 253", spec with { Dropouts = int.MaxValue });
        Refused("invalid-dropouts", "need not stay", spec with { Helpers = ["service", "auditor"] });
        Refused("sealed-only", "hosted", spec with { Trust = Trust.Hosted });

        static void Refused(string code, string reason, SessionSpec spec)
        {
            var refusal = Assert.Throws<RefusedException>(() => Plan(spec));
            Assert.Equal((code, "dropouts"), (refusal.Code, refusal.Faults[0].Place));
            Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void More_dropouts_than_promised_are_outlasted_while_that_is_safe()
    {
        var story = Joined(Story.Spec(8) with { Dropouts = 1 });
        story.Mark(Step.Exchanged, 0, 1, 2, 3, 4, 5, 6).WaitOutTheRound().Mark(Step.Masked, 0, 1, 2, 3, 4, 5).WaitOutTheRound();
        Assert.Equal(RoundName.Recovery, story.Status.Round);

        Assert.False(story.Mark(Step.Released, 0).Status.IsComputing);
        story.Mark(Step.Released, 1, 2, 3, 4);

        Assert.True(story.Status.IsComputing);
        Assert.Equal([0, 1, 2, 3, 4, 5], story.Status.Roster.Members);
        Assert.Equal([6, 7], story.Status.LeftOut);
    }

    [Theory]
    [InlineData("0 1", "'2', '3', '4' and '5'. Only 2 of the 3 inputs needed remain.")]
    [InlineData("1 2 3 4", "'0' and '5'. Without them the graph does not withstand a coalition of 1.")]
    public void Unsafe_survivors_fail_the_session_before_any_piece_is_asked_for(string survivors, string reason)
    {
        var story = Joined(On("01 12 02 34 45 35 03 14 25") with { Dropouts = 1 }).Mark(Step.Exchanged, 0, 1, 2, 3, 4, 5);

        story.Mark(Step.Masked, [.. survivors.Split(' ').Select(peer => peer[0] - '0')]).WaitOutTheRound();

        Assert.Equal(
            new Failure("too-many-dropouts", $"Too many peers dropped out: {reason} Nothing was unmasked."),
            story.Status.Failure);
        Assert.DoesNotContain(story.Stored, status => status.Round == RoundName.Recovery);
    }

    [Fact]
    public void Too_few_pieces_fail_the_session_and_name_the_silent()
    {
        var story = Joined(Story.Spec(4) with { Dropouts = 1 }).Mark(Step.Exchanged, 0, 1, 2, 3).Mark(Step.Masked, 0, 1, 2, 3);

        story.Mark(Step.Released, 0, 1).WaitOutTheRound();

        Assert.Equal(
            "Too many peers dropped out: 'p2' and 'p3'. "
                + "Too few neighbours remain to undo the masks of 'p0' and 'p1'. Nothing was unmasked.",
            story.Status.Failure.Detail);
    }

    [Fact]
    public void Without_dropouts_a_vanished_peer_points_to_them_and_to_helpers() => Assert.EndsWith(
        "create the session with dropouts, or run it through helpers.",
        Joined(Story.Spec(3)).WaitOutTheRound().Status.Failure.Detail,
        StringComparison.Ordinal);

    private static SessionPlan Plan(SessionSpec spec) => SessionPlan.From(spec, null, Limits.Default);

    private static SessionSpec On(string edges) =>
        Story.Spec(0) with { Graph = new GraphSpec { Edges = [.. edges.Split(' ').Select(edge => new Edge(edge[..1], edge[1..]))] } };

    private static Story Joined(SessionSpec spec)
    {
        var story = new Story(spec);
        return story.Mark(Step.Joined, [.. Enumerable.Range(0, story.Rules.Participants)]);
    }
}
