using System.Security.Cryptography.X509Certificates;
using BlindMean.Hosting.Configuration;
using Orleans.Connections.Security;

namespace BlindMean.Hosting.Cluster;

/// <summary>
/// The private, authentic channels that the paper assumes. Both ends of every connection must show a pinned certificate;
/// no authority, host name or date is consulted, so a certificate is trusted exactly as long as the settings name it.
/// </summary>
internal sealed class MutualTls
{
    public const string Setting = "BlindMean__Cluster__Certificate";

    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    private readonly X509Certificate2 _own;
    private readonly X509Certificate2[] _pinned;

    public MutualTls(Settings settings)
    {
        _own = CertificateFiles.WithKey(Setting, settings.Cluster.Certificate ?? CertificateFiles.Local(Setting, settings, "cluster"));
        if (_own.Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .Any(usage => usage.EnhancedKeyUsages[ServerAuthentication] is null || usage.EnhancedKeyUsages[ClientAuthentication] is null))
        {
            throw new StartupException($"{Setting} is wrong. Its extended key usage must allow both server and client authentication.");
        }

        var others = CertificateFiles.Paths(settings.Cluster.OtherCertificates);
        _pinned = [_own, .. others.Select(path => CertificateFiles.WithoutKey("BlindMean__Cluster__OtherCertificates", path))];
    }

    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = _own;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (shown, _, _) =>
            _pinned.Any(pinned => pinned.RawDataMemory.Span.SequenceEqual(shown.RawDataMemory.Span));
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "blindmean";
    }
}
