using BlindMean.Protocol.Sessions;

namespace BlindMean.Protocol.Tests.Forms;

public sealed class ReissuesTests
{
    [Fact]
    public void A_generation_never_comes_back_and_a_repeated_request_changes_nothing()
    {
        (int? Agent, string Request)[] requests = [(1, "a"), (1, "a"), (1, "b"), (2, "c"), (null, "d"), (null, "d"), (1, "a")];
        var reissues = Reissues.None;
        var seen = new List<(int, int)>();

        foreach (var (agent, request) in requests)
        {
            reissues = reissues.With(agent, request);
            seen.Add((reissues.GenerationOf(1), reissues.GenerationOf(2)));
        }

        Assert.Equal([(1, 0), (1, 0), (2, 0), (2, 3), (4, 4), (4, 4), (5, 4)], seen);
    }

    [Fact]
    public void Past_its_limit_it_refuses_another_agent_until_all_are_replaced()
    {
        var full =
            Reissues.None with { Agents = Enumerable.Range(0, Reissues.MaxAgents).ToDictionary(at => at, _ => new Reissue(0, null)) };

        Assert.Equal("too-many-reissues", Assert.Throws<RefusedException>(() => full.With(Reissues.MaxAgents, "a")).Code);
        Assert.Equal(1, full.With(0, "a").GenerationOf(0));
        Assert.Single(full.With(null, "a").With(Reissues.MaxAgents, "b").Agents);
    }
}
