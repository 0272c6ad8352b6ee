using System.Net;
using BlindMean.Contracts;
using BlindMean.Protocol.Webhooks;

namespace BlindMean.Protocol.Tests.Webhooks;

/// <summary>These only classify text and numbers. Nothing here opens a socket or looks up a name.</summary>
public sealed class WebhookRulesTests
{
    [Theory]
    [InlineData(false, "0.0.0.0 0.255.255.255 127.0.0.1 127.255.255.255 :: ::1")]
    [InlineData(false, "10.0.0.0 10.255.255.255 172.16.0.0 172.31.255.255 192.168.0.0 192.168.255.255 100.64.0.0 100.127.255.255")]
    [InlineData(false, "169.254.0.0 169.254.255.255 168.63.129.16 fe80::1 fe80::1%1 fec0::1 fc00::1 fdff::1")]
    [InlineData(false, "192.0.0.1 192.0.2.1 198.18.0.0 198.19.255.255 198.51.100.1 203.0.113.1 2001:db8::1 3fff::1")]
    [InlineData(false, "224.0.0.1 240.0.0.1 255.255.255.255 ff02::1")]
    [InlineData(false, "::ffff:127.0.0.1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:a00:1:: 2001::1")]
    [InlineData(true, "1.0.0.0 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 126.255.255.255 128.0.0.0 169.253.255.255 169.255.0.0")]
    [InlineData(true, "172.15.255.255 172.32.0.0 192.167.255.255 192.169.0.0 198.17.255.255 198.20.0.0 223.255.255.255")]
    [InlineData(true, "2001:200::1 2600::1 2a00::1 ::ffff:11.0.0.1 64:ff9b::11.0.0.1")]
    public void Only_an_address_of_the_public_internet_is_public(bool isPublic, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(isPublic, PublicAddresses.Contains(IPAddress.Parse(address))));

    [Theory]
    [InlineData("http://10.0.0.1/")]
    [InlineData("http://0x0a.1/")]
    [InlineData("http://012.0.0.1/")]
    [InlineData("https://[fd00::1]:8443/")]
    [InlineData("https://LOCALHOST/")]
    public void A_private_address_is_recognised_however_a_URL_spells_it(string url) =>
        Assert.Equal("private-address", Assert.Throws<RefusedException>(() => WebhookRules.RefusePrivate(new Uri(url))).Code);

    [Theory]
    [InlineData("")]
    [InlineData("app.example.org")]
    [InlineData("/secret")]
    [InlineData("ftp://app.example.org/secret")]
    [InlineData("https://user:secret@app.example.org/")]
    [InlineData("https://app.example.org:0/secret")]
    [InlineData("https://app.example.org/secret\r\nHost: other")]
    public void A_URL_that_cannot_be_posted_to_is_refused_and_not_quoted(string url)
    {
        var refusal = Assert.Throws<RefusedException>(() => WebhookRules.Check(new WebhookSpec { Url = url }));
        Assert.Equal("invalid-url", refusal.Code);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    [Fact]
    public void A_URL_may_have_2000_characters_and_hears_of_everything_by_default()
    {
        var url = "https://app.example.org/".PadRight(2000, 'a');
        Assert.Equal(["session.completed", "session.failed", "session.needs-helper"], WebhookRules.Check(new() { Url = url }).Events);
        Assert.Throws<RefusedException>(() => WebhookRules.Check(new() { Url = $"{url}a" }));
    }

    [Fact]
    public void The_pauses_triple_up_to_six_hours_and_span_about_three_days()
    {
        var pauses = Enumerable.Range(1, 20).Select(attempts => DeliverySchedule.PauseAfter(attempts, TimeSpan.FromSeconds(5), 0)).ToList();
        Assert.Equal([5, 15, 45, 135, 405, 1215, 3645, 10935, 21600, 21600], pauses[..10].Select(pause => pause.Value.TotalSeconds));
        Assert.Null(pauses[^1]);
        Assert.Equal(70.6, pauses.Sum(pause => pause?.TotalHours).Value, 1);
        Assert.Equal(5.5, DeliverySchedule.PauseAfter(1, TimeSpan.FromSeconds(5), 1).Value.TotalSeconds);
    }
}
