using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Tests.Sealed;

namespace BlindMean.Protocol.Tests.Recovery;

public sealed class ShamirTests
{
    public static TheoryData<string> Vectors => VectorCase.NamesIn("v2/shamir", "good");

    /// <summary>tests/web/recovery.test.js has the library combine these same pieces.</summary>
    [Theory, MemberData(nameof(Vectors))]
    public void Our_pieces_are_those_that_the_npm_library_reads(string name)
    {
        var vector = VectorCase.Named("v2/shamir", name);
        var expected = vector.Get<string[]>("pieces");

        var pieces = expected.Select((_, at) => Shamir.Piece(vector.Bytes("coefficients"), vector.Bytes("secret").Length, at + 1));

        Assert.Equal(expected, pieces.Select(Convert.ToHexStringLower));
    }

    [Theory, MemberData(nameof(Vectors))]
    public void Enough_of_the_npm_librarys_pieces_give_the_secret_and_one_fewer_does_not(string name)
    {
        var vector = VectorCase.Named("v2/shamir", name);
        var threshold = vector.Get<int>("threshold");
        var pieces = Array.ConvertAll(vector.Get<string[]>("libraryPieces"), Convert.FromHexString);

        Assert.Equal(vector.Bytes("secret"), Shamir.Combine(pieces[..threshold]));
        Assert.Equal(vector.Bytes("secret"), Shamir.Combine(pieces[^threshold..]));
        Assert.NotEqual(vector.Bytes("secret"), Shamir.Combine(pieces[1..threshold]));
    }

    [Theory, InlineData(0, 1, 2), InlineData(201, 254, 255)]
    public void Two_pieces_of_a_threshold_of_three_take_every_value_once_whatever_the_secret(byte secret, int x, int otherX)
    {
        var seen = Enumerable.Range(0, 1 << 16).Select(random => new[] { secret, (byte)random, (byte)(random >> 8) })
            .Select(coefficients => (Shamir.Piece(coefficients, 1, x)[0], Shamir.Piece(coefficients, 1, otherX)[0]));

        Assert.Equal(1 << 16, seen.Distinct().Count());
    }
}
