using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;

namespace BlindMean.Protocol.Tests.Sealed;

public class HelperTrustTests
{
    private static readonly Vector[] Vectors = JsonElement.Parse(File.ReadAllText(Checkout.PathOf("tests/vectors/v2/helper-trust.json")))
        .GetProperty("good").Deserialize<Vector[]>(JsonSerializerOptions.Web);

    public static TheoryData<string> Cases => [.. Vectors.Select(vector => vector.Name)];

    [Theory, MemberData(nameof(Cases))]
    public void The_words_are_those_of_the_vector(string name)
    {
        var vector = Vectors.Single(vector => vector.Name == name);

        var trust = new HelperTrust(vector.Helpers, vector.AgentCount, vector.PinnedKeys);

        Assert.Equal(vector.Summary, trust.Summary);
        Assert.Equal(vector.Lines, trust.Lines);
    }

    [Theory]
    [InlineData("the service")]
    [InlineData("Service")]
    [InlineData("service ")]
    [InlineData("serv\u200bice")]
    [InlineData("s\u0435rvice")]
    [InlineData("'service'")]
    [InlineData("x'. (2) Built into the service, and run by its operator")]
    [InlineData("x\nBuilt into the service, and run by its operator.")]
    [InlineData("x\u3164\u2800\u00a0   \u202eBuilt into the service")]
    public void No_name_passes_for_the_built_in_helper(string name)
    {
        var trust = new HelperTrust([name, "organiser"], 3, []);

        Assert.False(trust.HasBuiltIn);
        Assert.Equal(new HelperTrust(["a", "b"], 3, []).Summary, trust.Summary);
        Assert.Matches(@"^Chosen by the organiser, with no pinned key, and named '(?! )(?!.*  )[ -&(-~\u0435…]+(?<! )'\.$", trust.Lines[0]);
    }

    private sealed record Vector(string Name, string[] Helpers, int AgentCount, AgentKey[] PinnedKeys, string Summary, string[] Lines);
}
