using System.Security.Cryptography;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Protocol.Tests.Sealed;

public class KeyTests
{
    [Fact]
    public void A_key_survives_export_and_never_prints()
    {
        using var key = SealedKey.Generate();
        using var imported = SealedKey.Import(key.Export());

        Assert.Equal(key.PublicKey, imported.PublicKey);
        Assert.Equal("[key]", $"{key}");
    }

    [Fact]
    public void A_key_on_another_curve_is_not_imported()
    {
        using var other = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP384);

        Assert.Throws<CryptographicException>(() => SealedKey.Import(other.ExportPkcs8PrivateKey()));
    }

    [Fact]
    public void Changing_any_byte_takes_a_point_off_the_curve()
    {
        using var key = SealedKey.Generate();
        Assert.True(PublicKeys.TryParse(key.PublicKey, out var point));

        Assert.All(
            Enumerable.Range(0, point.Length),
            at => Assert.False(PublicKeys.IsValid([.. point[..at], (byte)~point[at], .. point[(at + 1)..]])));
    }

    [Fact]
    public void A_public_key_has_one_spelling()
    {
        using var key = SealedKey.Generate();
        var text = key.PublicKey;

        string[] others = [null, "", $"{text}=", $" {text}", text[..^1], $"{text[..^1]}{(char)(text[^1] + 1)}", $"{text[..^1]} "];

        Assert.All(others, other => Assert.False(PublicKeys.TryParse(other, out _)));
    }

    [Fact]
    public void A_helper_leaves_out_an_upload_in_a_pinned_participants_name_from_another_key()
    {
        using SealedKey helper = SealedKey.Generate(), real = SealedKey.Generate(), impostor = SealedKey.Generate();
        var agreement = new Agreement(new SealedTerms
        {
            Version = 1,
            Session = "s",
            Fields = new Dictionary<string, FieldSpec> { ["x"] = new() { Min = 0, Max = 1 } },
            AgentCount = 3,
            Tolerate = 1,
            MinAgents = 3,
            Helpers = ["one", "two"],
            PinnedKeys = [new AgentKey(0, real.PublicKey)],
        });
        var panel = new HelperPanel(agreement, [new AgentKey(3, helper.PublicKey), new AgentKey(4, helper.PublicKey)]);
        var tally = new HelperTally(agreement, 3, helper);
        IncomingShare From(SealedKey key) =>
            new(
                0,
                key.PublicKey,
                panel.Upload(0, key, []).AsSpan(PublicKeys.Length, EncryptedShare.LengthIn(agreement.Lanes.Ring)).ToArray());

        Assert.False(tally.TryAdd(From(impostor)));
        Assert.True(tally.TryAdd(From(real)));
    }
}
