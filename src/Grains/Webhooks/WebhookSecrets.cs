using System.Security.Cryptography;
using Microsoft.AspNetCore.DataProtection;

namespace BlindMean.Grains.Webhooks;

/// <summary>A webhook's secret signs every event, so it cannot be kept as a hash. It is encrypted under the key ring.</summary>
internal sealed class WebhookSecrets(IDataProtectionProvider provider)
{
    private readonly IDataProtector _protector = provider.CreateProtector("BlindMean.WebhookSecrets.v1");

    public byte[] NewEncrypted() => _protector.Protect(RandomNumberGenerator.GetBytes(32));

    public byte[] Decrypt(byte[] encrypted) => _protector.Unprotect(encrypted);

    /// <summary>As Standard Webhooks writes it.</summary>
    public string Show(byte[] encrypted) => $"whsec_{Convert.ToBase64String(Decrypt(encrypted))}";
}
