using System.Security.Cryptography;

namespace BlindMean.Protocol.Sealed;

/// <summary>An agent's P-256 key pair, for ECDH (NIST SP 800-56A).</summary>
public sealed class SealedKey : IDisposable
{
    private readonly ECDiffieHellman _pair;

    private SealedKey(ECDiffieHellman pair)
    {
        var point = pair.ExportParameters(includePrivateParameters: false).Q;
        _pair = pair;
        Point = [PublicKeys.Uncompressed, .. point.X!, .. point.Y!];
        PublicKey = PublicKeys.Format(Point);
    }

    public string PublicKey { get; }

    public byte[] Point { get; }

    public static SealedKey Generate()
    {
        if (OperatingSystem.IsLinux() && OpenSslKey.IsAvailable)
        {
            return new SealedKey(OpenSslKey.GeneratePair());
        }

        var pair = NewPair();
        pair.GenerateKey(ECCurve.NamedCurves.nistP256);
        return new SealedKey(pair);
    }

    /// <exception cref="CryptographicException">The bytes are not a P-256 private key in PKCS #8.</exception>
    public static SealedKey Import(ReadOnlySpan<byte> pkcs8)
    {
        var pair = NewPair();
        try
        {
            pair.ImportPkcs8PrivateKey(pkcs8, out _);
            var key = new SealedKey(pair);
            return PublicKeys.IsValid(key.Point) ? key : throw new CryptographicException("The key is not on the curve P-256.");
        }
        catch
        {
            pair.Dispose();
            throw;
        }
    }

    /// <summary>The private key in PKCS #8, which WebCrypto and OpenSSL also read.</summary>
    public byte[] Export() => _pair.ExportPkcs8PrivateKey();

    public void Dispose() => _pair.Dispose();

    public override string ToString() => "[key]";

    internal byte[] AgreeWith(RemoteKey other) => other.Imported.AgreeWith(_pair);

    /// <summary>32 secret bytes that follow from this key and the context: HKDF-SHA-256 (RFC 5869) of the private scalar.</summary>
    internal byte[] Derive(byte[] context)
    {
        var scalar = _pair.ExportParameters(includePrivateParameters: true).D!;
        var derived = HKDF.DeriveKey(HashAlgorithmName.SHA256, scalar, outputLength: 32, salt: [], context);
        CryptographicOperations.ZeroMemory(scalar);
        return derived;
    }

    /// <summary>On Linux <c>Create</c> wraps the same class, and hides the handle that <see cref="OpenSslKey"/> needs.</summary>
    private static ECDiffieHellman NewPair() => OperatingSystem.IsLinux() ? new ECDiffieHellmanOpenSsl() : ECDiffieHellman.Create();
}
