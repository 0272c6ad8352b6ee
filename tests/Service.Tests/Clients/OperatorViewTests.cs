using System.Globalization;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Rings;
using BlindMean.Protocol.Sealed;
using static BlindMean.Service.Tests.Clients.Gathering;

namespace BlindMean.Service.Tests.Clients;

public sealed class OperatorViewTests
{
    private const int Agents = 40;
    private const long Planted = 7_319_246_805_317;

    /// <summary>Uniform bytes all but never exceed this: it is over eight standard deviations above the mean.</summary>
    private const double ChiSquareLimit = 450;

    /// <summary>The hosted case shows that the search finds an input where there is one.</summary>
    [Theory]
    [InlineData("hosted", 1)]
    [InlineData("peers", 32)]
    [InlineData("peers", 33)]
    [InlineData("helpers", 32)]
    [InlineData("helpers", 33)]
    public async Task With_all_that_it_receives_stores_and_can_decrypt_the_operator_finds_no_input(string form, int lanes)
    {
        var curious = new CuriousOperator();
        await using var service = await InProcessService.Start(curious.Install);
        var agents = Specs.Agents(Agents);
        var spec = (form switch { "hosted" => Hosted(agents), "peers" => Peers(agents), _ => ThroughHelpers(agents) }) with
        {
            // Up to 32 lanes a share travels whole, and from 33 as a seed.
            Fields = new Dictionary<string, FieldSpec>
            {
                ["v"] = new() { Type = FieldType.Vector, Length = lanes, Min = 0, Max = 1L << 50, Decimals = 0 },
            },
        };
        var session = await Of(spec, await service.Admin.NewTenant());
        await curious.CopyDataKey(service, session.Id);
        var terms = (await session.Device.OpenAsync(session.Links["0"])).Terms;

        var helping = form == "helpers" ? session.Help() : Task.CompletedTask;
        var values = new Dictionary<string, InputValue> { ["v"] = Enumerable.Repeat<ExactNumber>(Planted, lanes).ToArray() };
        var ended = await Task.WhenAll(agents.Select(agent => session.Device.JoinAsync(session.Links[agent], values, session.Patience)));
        await helping;

        Assert.Equal(Agents * Planted, ended[0].Result.Fields["v"].Sum.Vector[0]);
        if (form == "hosted")
        {
            Assert.Contains(curious.Contributions.Values, stored => Spellings.Holds(CuriousOperator.SecretIn(stored), Planted));
            Assert.True(Spellings.Holds(curious.Everything, Planted));
            return;
        }

        var masked = (await session.Organiser.GetTranscriptAsync(session.Id, limit: Agents)).Items.Select(ElementOf).ToList();
        var unwrapped = form == "helpers" ? WithoutTheServicesShares(curious, new Agreement(terms), masked) : masked;
        Assert.False(Spellings.Holds([.. curious.Everything, .. unwrapped.SelectMany(bytes => bytes)], Planted));
        AssertUniform(masked);
        AssertUniform(unwrapped);
    }

    private static byte[] ElementOf(TranscriptEntry entry) =>
        [.. entry.Masked.SelectMany(lane => BitConverter.GetBytes(ulong.Parse(lane, CultureInfo.InvariantCulture)))];

    /// <summary>Opens each share that was sent to the service's own helper, and takes it out of the participant's masked value.</summary>
    private static List<byte[]> WithoutTheServicesShares(CuriousOperator curious, Agreement agreement, List<byte[]> masked)
    {
        var (stored, ring) = (curious.Contributions, agreement.Lanes.Ring);
        using var key = SealedKey.Import(stored[Agents].HelperKey.Value.Pkcs8);
        byte[] SumOfShares(int without)
        {
            var tally = new HelperTally(agreement, Agents, key);
            Assert.All(Enumerable.Range(0, Agents), from => Assert.True(
                tally.TryAdd(
                    new IncomingShare(
                        from, PublicKeys.Format(stored[from].PublicKey), stored[from].Shares[..EncryptedShare.LengthIn(ring)]))));
            return tally.Answer(new Roster(BitConverter.GetBytes(((1UL << Agents) - 1) & ~(1UL << without))[..(Agents / 8)]));
        }

        // The operator's own helper keeps no promise to answer once: two answers differ by one participant's share.
        var all = SumOfShares(without: Agents);
        return [.. masked.Select((value, agent) => Combine(ring, value, all, SumOfShares(without: agent)))];
    }

    private static byte[] Combine(Ring ring, byte[] value, byte[] plus, byte[] minus)
    {
        byte[] sum = [.. value];
        ring.Add(sum, plus);
        ring.Subtract(sum, minus);
        return sum;
    }

    /// <summary>Pearson's test on each of a lane's eight bytes. All inputs are equal, so any trace of them is a bias.</summary>
    private static void AssertUniform(List<byte[]> values) => Assert.All(Enumerable.Range(0, 8), position =>
    {
        var bytes = values.SelectMany(value => value.Where((_, at) => at % 8 == position)).ToList();
        var expected = bytes.Count / 256.0;
        var chiSquare = bytes.CountBy(value => value).Sum(seen => seen.Value * seen.Value / expected) - bytes.Count;
        Assert.InRange(chiSquare, 0, ChiSquareLimit);
    });
}
