using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Security.Cryptography;

namespace BlindMean.Protocol.Sealed;

/// <summary>
/// A public key for the OpenSSL 3 that .NET uses on Linux, called directly. .NET has OpenSSL multiply the key by the group's
/// order at the import and again at each agreement, and each of those costs more than the agreement. On P-256 it proves nothing:
/// the cofactor is 1, so every point on the curve has that order. The import here still refuses a point that is off the curve.
/// </summary>
[SupportedOSPlatform("linux")]
internal sealed class OpenSslKey : IImportedKey
{
    private const string Library = "libcrypto.so.3";

    /// <summary>A key with the curve and no point, which each import copies.</summary>
    private static readonly Lazy<SafeEvpPKeyHandle?> Blank = new(MakeBlank);

    private readonly SafeEvpPKeyHandle _key = EVP_PKEY_dup(Blank.Value!);

    /// <exception cref="CryptographicException">The point is not on the curve.</exception>
    public OpenSslKey(byte[] point)
    {
        if (point is not [PublicKeys.Uncompressed, ..]
            || _key.IsInvalid
            || EVP_PKEY_set1_encoded_public_key(_key, point, (nuint)point.Length) <= 0)
        {
            _key.Dispose();
            throw new CryptographicException("OpenSSL did not import the public key.");
        }
    }

    /// <summary>False if there is no OpenSSL 3, or if .NET has loaded another, whose keys this one must not touch.</summary>
    public static bool IsAvailable => Blank.Value is not null;

    /// <summary>A new key pair, without the check that .NET makes of it, which takes several times as long.</summary>
    public static ECDiffieHellman GeneratePair()
    {
        nint key = 0;
        var context = EVP_PKEY_CTX_new(Blank.Value!, engine: 0);
        var isMade = context != 0 && EVP_PKEY_keygen_init(context) > 0 && EVP_PKEY_keygen(context, ref key) > 0;
        EVP_PKEY_CTX_free(context);
        using var pair = isMade ? new SafeEvpPKeyHandle(key, ownsHandle: true) : throw new CryptographicException("OpenSSL made no key.");
        return new ECDiffieHellmanOpenSsl(pair);
    }

    /// <param name="own">An <see cref="ECDiffieHellmanOpenSsl"/>.</param>
    public byte[] AgreeWith(ECDiffieHellman own)
    {
        using var pair = ((ECDiffieHellmanOpenSsl)own).DuplicateKeyHandle();
        var secret = new byte[PublicKeys.CoordinateLength];
        var length = (nuint)secret.Length;
        var context = EVP_PKEY_CTX_new(pair, engine: 0);
        var hasAgreed = context != 0
            && EVP_PKEY_derive_init(context) > 0
            && EVP_PKEY_derive_set_peer_ex(context, _key, validate: 0) > 0
            && EVP_PKEY_derive(context, secret, ref length) > 0;
        EVP_PKEY_CTX_free(context);
        return hasAgreed && length == (nuint)secret.Length ? secret : throw new CryptographicException("OpenSSL agreed on no secret.");
    }

    public void Dispose() => _key.Dispose();

    private static SafeEvpPKeyHandle? MakeBlank()
    {
        if (!NativeLibrary.TryLoad(Library, out _) || (long)OpenSSL_version_num() != SafeEvpPKeyHandle.OpenSslVersion)
        {
            return null;
        }

        nint key = 0;
        var context = EVP_PKEY_CTX_new_from_name(library: 0, [.. "EC\0"u8], properties: 0);
        var isMade = context != 0
            && EVP_PKEY_paramgen_init(context) > 0
            && EVP_PKEY_CTX_set_group_name(context, [.. "P-256\0"u8]) > 0
            && EVP_PKEY_paramgen(context, ref key) > 0;
        EVP_PKEY_CTX_free(context);
        return isMade ? new SafeEvpPKeyHandle(key, ownsHandle: true) : null;
    }

    [DllImport(Library)]
    private static extern nuint OpenSSL_version_num();

    [DllImport(Library)]
    private static extern nint EVP_PKEY_CTX_new(SafeEvpPKeyHandle key, nint engine);

    [DllImport(Library)]
    private static extern nint EVP_PKEY_CTX_new_from_name(nint library, byte[] name, nint properties);

    [DllImport(Library)]
    private static extern int EVP_PKEY_CTX_set_group_name(nint context, byte[] name);

    [DllImport(Library)]
    private static extern void EVP_PKEY_CTX_free(nint context);

    [DllImport(Library)]
    private static extern int EVP_PKEY_paramgen_init(nint context);

    [DllImport(Library)]
    private static extern int EVP_PKEY_paramgen(nint context, ref nint key);

    [DllImport(Library)]
    private static extern int EVP_PKEY_keygen_init(nint context);

    [DllImport(Library)]
    private static extern int EVP_PKEY_keygen(nint context, ref nint key);

    [DllImport(Library)]
    private static extern SafeEvpPKeyHandle EVP_PKEY_dup(SafeEvpPKeyHandle key);

    [DllImport(Library)]
    private static extern int EVP_PKEY_set1_encoded_public_key(SafeEvpPKeyHandle key, byte[] point, nuint length);

    [DllImport(Library)]
    private static extern int EVP_PKEY_derive_init(nint context);

    [DllImport(Library)]
    private static extern int EVP_PKEY_derive_set_peer_ex(nint context, SafeEvpPKeyHandle peer, int validate);

    [DllImport(Library)]
    private static extern int EVP_PKEY_derive(nint context, [Out] byte[] secret, ref nuint length);
}
