namespace BlindMean.Protocol.Forms.Hosted;

internal sealed class HostedPrivacy : MaskingPrivacy
{
    internal override string WhoMasks => "The service masks the values, so its operator could see them.";
}
