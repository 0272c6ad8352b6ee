namespace BlindMean.Protocol.Forms.Hosted;

internal sealed class HostedPrivacy : MaskingPrivacy
{
    internal override string WhoMasks => "The service masks the values, so its operator could see them.";

    /// <summary>An absent agent's grain masks too, so the transcript names everyone invited.</summary>
    internal override string Turnout => "How many took part. The organiser and the service's operator also see who.";
}
