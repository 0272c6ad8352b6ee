using System.Text.Json;
using BlindMean.Contracts;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Tests.Sealed;

/// <summary>One case of a file in tests/vectors, or one object within it.</summary>
internal sealed class VectorCase(JsonElement json)
{
    public Agreement Agreement => new(TermsJson.Read(json.GetProperty("terms")));

    public static TheoryData<string> NamesIn(string file, string list) =>
        [.. File(file).Each(list).Select(vector => vector.Get<string>("name"))];

    public static VectorCase Named(string file, string name) =>
        File(file).Each("good").Concat(File(file).Each("bad")).Single(vector => vector.Get<string>("name") == name);

    public T Get<T>(string member) => json.TryGetProperty(member, out var value) ? value.Deserialize<T>(WireJson.Options) : default;

    public byte[] Bytes(string member) => Convert.FromHexString(Get<string>(member));

    public SealedKey Key(string member) => SealedKey.Import(Bytes(member));

    public VectorCase At(string member) => new(json.GetProperty(member));

    public List<VectorCase> Each(string member) => [.. (Get<JsonElement[]>(member) ?? []).Select(item => new VectorCase(item))];

    public byte[] Input(Agreement agreement) =>
        agreement.Lanes.Encode(Get<Dictionary<string, InputValue>>("values"), "values", new Faults()).Element;

    public void AssertRefused(Func<object> act) => Assert.Equal(Get<string>("error"), Assert.Throws<RefusedException>(act).Code);

    /// <param name="name">Such as <c>v2/terms</c>. A bare name is of version 1.</param>
    private static VectorCase File(string name)
    {
        var path = name.Contains('/') ? name : $"v1/{name}";
        return new(JsonElement.Parse(System.IO.File.ReadAllText(Checkout.PathOf($"tests/vectors/{path}.json"))));
    }
}
