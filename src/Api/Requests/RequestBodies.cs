using BlindMean.Formats;
using BlindMean.Protocol;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace BlindMean.Api.Requests;

/// <summary>Reads bodies into memory, within the limit. Nothing is buffered to disk, since a body may hold inputs.</summary>
internal sealed class RequestBodies(Limits limits, HeavyWork heavy)
{
    /// <summary>The Content-Type is ignored, so that a plain <c>curl -d</c> works.</summary>
    public async Task<T> Json<T>(HttpRequest request)
        where T : class
    {
        var body = await Bytes(request);
        return await heavy.Run(body.Length, () => StrictJson.Read<T>(body, limits));
    }

    public async Task<byte[]> Bytes(HttpRequest request)
    {
        if (request.ContentLength is not { } length)
        {
            return await ReadToEnd(request.Body);
        }

        var body = length <= limits.MaxBodyBytes ? GC.AllocateUninitializedArray<byte>((int)length) : throw TooLarge();
        await request.Body.ReadExactlyAsync(body);
        return body;
    }

    /// <summary>A file sent as the body itself, or as the one part of a multipart form.</summary>
    public async Task<byte[]> File(HttpRequest request)
    {
        var body = await Bytes(request);
        if (!MediaTypeHeaderValue.TryParse(request.ContentType, out var type)
            || !type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase))
        {
            return body;
        }

        var parts = new List<byte[]>();
        try
        {
            var reader = new MultipartReader(type.Boundary.ToString(), new MemoryStream(body));
            while (parts.Count < 2 && await reader.ReadNextSectionAsync() is { } section)
            {
                parts.Add(await ReadToEnd(section.Body));
            }
        }
        catch (Exception exception) when (exception is IOException or InvalidDataException or ArgumentException)
        {
            throw new RefusedException(
                FaultCode.UnreadableRequest, "body", "The multipart form is malformed.", "Send the file's bytes as the whole body.");
        }

        return parts is [var only] ? only : throw new RefusedException(
            FaultCode.InvalidForm, "body", "The form must have exactly one part, the file.", "Put options in the query string.");
    }

    private async Task<byte[]> ReadToEnd(Stream stream)
    {
        using var body = new MemoryStream();
        var chunk = new byte[4096];
        while (await stream.ReadAsync(chunk) is > 0 and var read)
        {
            body.Write(chunk, 0, body.Length + read <= limits.MaxBodyBytes ? read : throw TooLarge());
        }

        return body.ToArray();
    }

    private RefusedException TooLarge() =>
        new(
            FaultCode.BodyTooLarge,
            "body",
            $"The body is larger than the limit of {limits.MaxBodyBytes:N0} bytes.",
            "Send less at a time.");
}
