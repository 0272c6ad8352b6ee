using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace BlindMean.Protocol.Series;

/// <summary>
/// A session's id follows from its series and its number. Terms hold the id, and every share is bound to the terms. So a
/// device can tell which number it is answering, and the service cannot offer it one number as two sessions.
/// </summary>
public static class SessionIds
{
    private const int IdBytes = 16;

    public static string Of(string series, int number)
    {
        var text = string.Create(CultureInfo.InvariantCulture, $"BlindMean series {series} session {number}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, IdBytes);
    }
}
