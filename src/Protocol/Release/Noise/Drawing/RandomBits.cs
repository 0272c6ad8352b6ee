using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// The bits that a seed stands for: AES-256 in counter mode (NIST SP 800-38A), with a big-endian counter from zero, and each
/// byte read from its lowest bit up.
/// </summary>
internal sealed class RandomBits : IDisposable
{
    private const int Block = 16;
    private const int Chunk = 2048;

    private readonly Aes _aes = Aes.Create();
    private readonly ICryptoTransform _cipher;
    private readonly byte[] _stream = new byte[Chunk];
    private int _at = Chunk;
    private ulong _counter;
    private ulong _unread;
    private int _unreadCount;

    public RandomBits(NoiseSeed seed)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(seed.Bytes.Length, NoiseSeed.Length);
        (_aes.Mode, _aes.Padding) = (CipherMode.ECB, PaddingMode.None);
        _aes.SetKey(seed.Bytes);
        _cipher = _aes.CreateEncryptor();
    }

    public bool Next() => Take(1) == 1;

    /// <summary>Uniform from 0 to <paramref name="bound"/> − 1. The first bit read is the lowest.</summary>
    public T Below<T>(T bound) where T : IBinaryInteger<T>
    {
        var length = bound == T.One ? 0 : int.CreateChecked(T.Log2(bound - T.One)) + 1;
        while (true)
        {
            var number = T.Zero;
            for (var bit = 0; bit < length; bit += 32)
            {
                number |= T.CreateTruncating(Take(Math.Min(32, length - bit))) << bit;
            }

            if (number < bound)
            {
                return number;
            }
        }
    }

    public void Dispose()
    {
        CryptographicOperations.ZeroMemory(_stream);
        _cipher.Dispose();
        _aes.Dispose();
    }

    /// <param name="count">32 at most.</param>
    private ulong Take(int count)
    {
        if (_unreadCount < count)
        {
            _unread |= (ulong)NextWord() << _unreadCount;
            _unreadCount += 32;
        }

        var bits = _unread & ((1UL << count) - 1);
        _unread >>= count;
        _unreadCount -= count;
        return bits;
    }

    private uint NextWord()
    {
        if (_at == Chunk)
        {
            for (var at = 0; at < Chunk; at += Block)
            {
                BinaryPrimitives.WriteUInt128BigEndian(_stream.AsSpan(at), _counter++);
            }

            _cipher.TransformBlock(_stream, 0, Chunk, _stream, 0);
            _at = 0;
        }

        _at += 4;
        return BinaryPrimitives.ReadUInt32LittleEndian(_stream.AsSpan(_at - 4));
    }
}
