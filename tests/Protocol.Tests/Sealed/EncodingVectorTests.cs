using System.Security.Cryptography;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Rings;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Tests.Sealed;

public class EncodingVectorTests
{
    public static TheoryData<string> Cases(string file, string list) => VectorCase.NamesIn(file, list);

    public static TheoryData<string, string> InBothVersions(string file, string list) =>
        [.. new[] { file, $"v2/{file}" }.SelectMany(path => Cases(path, list).Select(row => (path, row.Data)))];

    [Theory, MemberData(nameof(InBothVersions), "terms", "good")]
    public void Terms_have_one_encoding_and_fingerprint_in_any_member_order(string file, string name)
    {
        var vector = VectorCase.Named(file, name);
        var terms = vector.Agreement.Terms;

        Assert.Equal(vector.Bytes("encoding"), TermsEncoding.Of(terms));
        Assert.Equal(
            vector.Get<string>("fingerprint"), new Agreement(terms with { Fields = terms.Fields.Reverse().ToDictionary() }).Fingerprint);
    }

    [Theory, MemberData(nameof(InBothVersions), "terms", "bad")]
    public void Unsound_terms_are_refused(string file, string name)
    {
        var vector = VectorCase.Named(file, name);

        vector.AssertRefused(() => vector.Agreement);
    }

    /// <summary>A member that the digest missed could be changed by the service unnoticed.</summary>
    [Fact]
    public void Every_member_beyond_the_eleven_of_version_1_is_among_the_additions()
    {
        var paths = Cases("v2/terms", "good")
            .SelectMany(row => TermsAdditions.Of(VectorCase.Named("v2/terms", row.Data).Agreement.Terms))
            .ToLookup(member => member.Path.StartsWith("fields.", StringComparison.Ordinal), member => member.Path.Split('.'));

        Assert.Equal(typeof(SealedTerms).GetProperties().Length - 11, paths[false].DistinctBy(path => path[0]).Count());
        Assert.Equal(typeof(FieldSpec).GetProperties().Length - 11, paths[true].DistinctBy(path => path[^1]).Count());
    }

    [Theory, MemberData(nameof(InBothVersions), "lanes", "good")]
    public void Values_encode_to_the_same_element(string file, string name)
    {
        var vector = VectorCase.Named(file, name);

        var (ring, input) = Encode(vector, new Faults());

        Assert.Equal((vector.Get<Ring>("ring"), vector.Get<bool>("rounded")), (ring, input.Rounded));
        Assert.Equal(vector.Bytes("element"), input.Element);
    }

    [Theory, MemberData(nameof(InBothVersions), "lanes", "bad")]
    public void Bad_values_are_refused(string file, string name)
    {
        var (vector, faults) = (VectorCase.Named(file, name), new Faults());

        Assert.Null(Encode(vector, faults).Input);
        Assert.Equal(vector.Get<string>("error"), Assert.Single(faults.Listed).Code);
    }

    [Theory, MemberData(nameof(Cases), "seeds", "good")]
    public void A_seed_expands_to_the_counter_mode_keystream(string name)
    {
        var vector = VectorCase.Named("seeds", name);
        var mask = new Mask(vector.Get<Ring>("ring"));

        mask.AddReceived(new Share(vector.Bytes("seed")));

        Assert.Equal(vector.Bytes("elementSha256"), SHA256.HashData(mask.Apply([])));
    }

    [Theory, MemberData(nameof(Cases), "neighbours", "good")]
    public void A_peer_derives_its_neighbours_from_the_roster(string name)
    {
        var vector = VectorCase.Named("neighbours", name);

        Assert.Equal(vector.Get<int[]>("neighbours"), Neighbours(vector));
    }

    [Theory, MemberData(nameof(Cases), "neighbours", "bad")]
    public void An_unsafe_roster_is_refused(string name)
    {
        var vector = VectorCase.Named("neighbours", name);

        vector.AssertRefused(() => Neighbours(vector));
    }

    private static int[] Neighbours(VectorCase vector) =>
        new CheckedRoster(vector.Agreement, vector.Get<Roster>("roster")).NeighboursOf(vector.Get<int>("index"));

    private static (Ring Ring, EncodedInput Input) Encode(VectorCase vector, Faults faults)
    {
        var fields = vector.Get<Dictionary<string, FieldSpec>>("fields");
        var lanes = LanePlan.Restore(fields, new ReleaseSpec(vector.Get<int>("agentCount")));
        return (lanes.Ring, lanes.Encode(vector.Get<Dictionary<string, InputValue>>("values"), "values", faults));
    }
}
