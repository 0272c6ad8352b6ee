namespace BlindMean.Protocol.Forms.Recovery;

/// <summary>
/// Shamir's secret sharing (How to share a secret, 1979), one byte at a time over GF(2^8) with the AES polynomial. A piece is
/// the polynomials' values followed by their x, the format of npm's shamir-secret-sharing. It is written here because
/// no .NET package offers it. No branch and no table lookup depends on a secret.
/// </summary>
public static class Shamir
{
    /// <summary>The field has that many points besides zero.</summary>
    public const int MaxPieces = 255;

    /// <param name="coefficients">
    /// Rows of <paramref name="length"/> bytes: the secret, then uniform random ones. As many pieces as rows give it back.
    /// </param>
    /// <param name="x">From 1 to <see cref="MaxPieces"/>, and different for each piece.</param>
    public static byte[] Piece(ReadOnlySpan<byte> coefficients, int length, int x)
    {
        ArgumentOutOfRangeException.ThrowIfZero(x);
        var piece = new byte[length + 1];
        piece[length] = checked((byte)x);
        for (var row = coefficients.Length - length; row >= 0; row -= length)
        {
            for (var at = 0; at < length; at++)
            {
                piece[at] = (byte)(Multiply(piece[at], x) ^ coefficients[row + at]);
            }
        }

        return piece;
    }

    /// <summary>
    /// Lagrange interpolation at zero. Too few pieces, or one that was altered, give a wrong secret and no error.
    /// </summary>
    public static byte[] Combine(IReadOnlyList<byte[]> pieces)
    {
        var secret = new byte[pieces[0].Length - 1];
        for (var one = 0; one < pieces.Count; one++)
        {
            var (numerator, denominator) = (1, 1);
            for (var other = 0; other < pieces.Count; other++)
            {
                if (other != one)
                {
                    numerator = Multiply(numerator, pieces[other][^1]);
                    denominator = Multiply(denominator, pieces[one][^1] ^ pieces[other][^1]);
                }
            }

            var weight = Multiply(numerator, Inverse(denominator));
            for (var at = 0; at < secret.Length; at++)
            {
                secret[at] ^= (byte)Multiply(pieces[one][at], weight);
            }
        }

        return secret;
    }

    private static int Multiply(int left, int right)
    {
        var product = 0;
        for (var bit = 0; bit < 8; bit++)
        {
            product ^= left & -((right >> bit) & 1);
            left = (left << 1) ^ (0x11B & -(left >> 7));
        }

        return product;
    }

    /// <summary>The 254th power, as 254 = 2 + 4 + … + 128.</summary>
    private static int Inverse(int value)
    {
        var inverse = 1;
        for (var bit = 1; bit < 8; bit++)
        {
            value = Multiply(value, value);
            inverse = Multiply(inverse, value);
        }

        return inverse;
    }
}
