using BlindMean.Contracts;
using BlindMean.Protocol.Forms;

namespace BlindMean.Protocol.Tests.Forms;

public sealed class TransitionsTests
{
    private static SessionSpec ThroughHelpers => Story.Spec(4) with { Helpers = ["service", "auditor"] };

    [Fact]
    public void A_hosted_session_computes_as_soon_as_it_is_full()
    {
        var story = new Story(Story.Spec(4, Trust.Hosted));
        Assert.Empty(story.Mark(Step.Joined, 0, 1, 2).Stored);

        var status = Assert.Single(story.Mark(Step.Joined, 3).Stored);
        Assert.True(status.IsComputing);
        Assert.Equal((4, 12L), (status.Included, status.Shares));
    }

    [Fact]
    public void At_the_deadline_the_decision_to_close_is_stored_before_the_roster()
    {
        var story = new Story(Story.Spec(4, Trust.Hosted)).Mark(Step.Joined, 0, 1, 3);
        Assert.Empty(story.Wait(Story.CollectingTime - TimeSpan.FromTicks(1)).Stored);

        story.Wait(TimeSpan.FromTicks(1));
        Assert.Equal([true, false], story.Stored.Select(status => status.IsClosing));
        Assert.Equal([0, 1, 3], story.Status.Roster.Members);
    }

    [Theory, InlineData(Trust.Hosted), InlineData(Trust.Sealed)]
    public void Too_few_inputs_never_reach_a_later_round(Trust trust)
    {
        var story = new Story(Story.Spec(4, trust)).Mark(Step.Joined, 0, 1).WaitOutTheRound();

        Assert.Equal("too-few-inputs", story.Status.Failure.Code);
        Assert.DoesNotContain(story.Stored, status => status.IsComputing || status.RoundDeadline is not null);
    }

    [Fact]
    public void Peers_go_through_shares_and_masked_values_each_with_its_own_timeout()
    {
        var story = new Story(Story.Spec(3) with { RoundTimeoutSeconds = 60 }).Mark(Step.Joined, 0, 1, 2);
        Assert.Equal((RoundName.Shares, Story.Start.AddSeconds(60)), (story.Status.Round, story.Status.RoundDeadline));

        story.Wait(TimeSpan.FromSeconds(59)).Mark(Step.Exchanged, 0, 1, 2);
        Assert.Equal((RoundName.Masked, Story.Start.AddSeconds(119)), (story.Status.Round, story.Status.RoundDeadline));

        Assert.False(story.Mark(Step.Masked, 0, 1).Status.IsComputing);
        Assert.True(story.Mark(Step.Masked, 2).Status.IsComputing);
    }

    [Fact]
    public void A_peer_who_leaves_after_its_key_is_named()
    {
        var story = new Story(Story.Spec(3)).Mark(Step.Joined, 0, 1, 2).Mark(Step.Exchanged, 0, 2).WaitOutTheRound();

        Assert.Equal("peer-vanished", story.Status.Failure.Code);
        Assert.Contains("shares round ran out of time waiting for 'p1'.", story.Status.Failure.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_generated_graph_is_made_again_without_the_no_shows()
    {
        var story = new Story(Story.Spec(6)).Mark(Step.Joined, 0, 2, 3, 5).WaitOutTheRound();

        Assert.Equal((RoundName.Shares, 12L, 3), (story.Status.Round, story.Status.Shares, story.Status.Privacy.Connectivity));
        Assert.Equal(RoundName.Masked, story.Mark(Step.Exchanged, 0, 2, 3, 5).Status.Round);
    }

    [Fact]
    public void A_supplied_graph_that_a_no_show_weakens_fails()
    {
        var ring = new GraphSpec { Edges = [new("a", "b"), new("b", "c"), new("c", "d"), new("d", "a")] };
        var story = new Story(Story.Spec(4) with { Graph = ring }).Mark(Step.Joined, 0, 1, 2).WaitOutTheRound();

        Assert.Equal("graph-too-weak", story.Status.Failure.Code);
    }

    [Fact]
    public void Uploads_begin_once_every_helper_has_a_key_and_a_review_shrinks_the_roster()
    {
        var story = new Story(ThroughHelpers) { Undecryptable = [2, 2] };
        Assert.Equal(RoundName.Keys, story.Mark(Step.Joined, 4).Status.Round);
        Assert.Equal(RoundName.Uploads, story.Mark(Step.Joined, 5).Status.Round);
        Assert.Equal(RoundName.Review, story.Mark(Step.Joined, 0, 1, 2, 3).Status.Round);

        story.Mark(Step.Exchanged, 4, 5);
        Assert.Equal((RoundName.Masked, 6L), (story.Status.Round, story.Status.Shares));
        Assert.Equal([0, 1, 3], story.Status.Roster.Members);
        Assert.Equal([2], story.Status.LeftOut);
        Assert.True(story.Mark(Step.Masked, 4, 5).Status.IsComputing);
    }

    [Fact]
    public void A_review_that_leaves_too_few_stops_before_any_helper_answers()
    {
        var story = new Story(ThroughHelpers) { Undecryptable = [0, 1] };
        story.Mark(Step.Joined, 0, 1, 2, 3, 4, 5).Mark(Step.Exchanged, 4, 5);

        Assert.Equal("too-few-inputs", story.Status.Failure.Code);
        Assert.DoesNotContain(story.Stored, status => status.Round == RoundName.Masked);
    }

    [Fact]
    public void A_helper_without_a_key_is_blamed_for_the_empty_roster()
    {
        var failure = new Story(ThroughHelpers).Mark(Step.Joined, 4).WaitOutTheRound().Status.Failure;

        Assert.Equal("helper-vanished", failure.Code);
        Assert.Contains("keys round ran out of time waiting for 'auditor'.", failure.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_round_that_the_form_does_not_have_is_an_error()
    {
        var story = new Story(Story.Spec(3)).Mark(Step.Joined, 0, 1, 2);
        story.Status = story.Status with { Round = RoundName.Review };

        Assert.Throws<InvalidOperationException>(() => story.Mark(Step.Exchanged, 0, 1, 2));
    }
}
