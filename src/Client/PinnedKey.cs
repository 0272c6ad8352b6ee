using System.Security.Cryptography;
using BlindMean.Protocol;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Client;

/// <summary>
/// A long-term key. An organiser pins its public half in a session's <c>publicKeys</c>, so that the service cannot swap it.
/// </summary>
public sealed class PinnedKey
{
    private const string PemLabel = "PRIVATE KEY";

    private PinnedKey(SealedKey key)
    {
        using (key)
        {
            (PublicKey, Pkcs8) = (key.PublicKey, key.Export());
        }
    }

    /// <summary>The half to hand to organisers.</summary>
    public string PublicKey { get; }

    internal byte[] Pkcs8 { get; }

    /// <summary>Makes a new P-256 key.</summary>
    public static PinnedKey Generate() => new(SealedKey.Generate());

    /// <summary>Reads what <see cref="ToPem"/> wrote.</summary>
    /// <exception cref="BlindMeanException"><c>invalid-key</c>.</exception>
    public static PinnedKey FromPem(string pem)
    {
        try
        {
            return new PinnedKey(SealedKey.Import(Convert.FromBase64String(pem[PemEncoding.Find(pem).Base64Data])));
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            throw new BlindMeanException(
                FaultCode.InvalidKey, "This is not a P-256 private key in PEM. Use the file that `blindmean keygen` wrote.", error);
        }
    }

    /// <summary>The private key as unencrypted PKCS #8. Keep it where only its owner can read it.</summary>
    public string ToPem() => PemEncoding.WriteString(PemLabel, Pkcs8);

    /// <summary>Never the key, so that it cannot reach a log by accident.</summary>
    public override string ToString() => "[key]";
}
