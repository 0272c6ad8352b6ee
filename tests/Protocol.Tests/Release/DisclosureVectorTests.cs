using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Forms.Hosted;
using BlindMean.Protocol.Forms.Peers;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Tests.Sealed;
using static BlindMean.Protocol.Tests.Fields.Plans;

namespace BlindMean.Protocol.Tests.Release;

public class DisclosureVectorTests
{
    private const string File = "v2/disclosure";

    public static TheoryData<string> Cases(string list) => VectorCase.NamesIn(File, list);

    [Theory, MemberData(nameof(Cases), "good")]
    public void A_spec_discloses_the_same_in_every_client(string name)
    {
        var vector = VectorCase.Named(File, name);

        var disclosure = Compile(vector).Release.Disclose(vector.Get<int?>("included"));

        Assert.Equal(Json(vector.Get<JsonElement>("disclosure")), Json(disclosure));
    }

    [Theory, MemberData(nameof(Cases), "bad")]
    public void A_spec_that_asks_for_too_much_is_refused(string name)
    {
        var vector = VectorCase.Named(File, name);

        vector.AssertRefused(() => Compile(vector));
    }

    private static LanePlan Compile(VectorCase vector) => LanePlan.Restore(
        vector.Get<Dictionary<string, FieldSpec>>("fields"),
        new ReleaseSpec(vector.Get<int>("agentCount"), vector.Get<int>("tolerate"), vector.Get<int>("minAgents"))
        {
            MinGroup = vector.Get<int?>("minGroup"),
            Form = vector.Get<Trust?>("trust") == Trust.Hosted ? HostedForm.Instance : PeerForm.Instance,
            Dropouts = vector.Get<int>("dropouts"),
        });
}
