using System.Buffers.Binary;
using System.Diagnostics;
using System.IO.Compression;
using static BlindMean.Formats.Tests.ArraySamples;

namespace BlindMean.Formats.Tests;

public sealed class ArrayBombTests
{
    private const int HeapLimit = 96 << 20;

    /// <summary>Far more than the heap may hold.</summary>
    private const int BombBytes = 200 << 20;

    /// <summary>Runs itself again in a process whose heap is capped, where taking any of these at its word ends the test.</summary>
    [Fact]
    public async Task Bombs_and_lying_lengths_are_refused_under_a_memory_cap()
    {
        if (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes > HeapLimit)
        {
            var start = new ProcessStartInfo("dotnet", [GetType().Assembly.Location, "-class", GetType().FullName, "-noColor"])
            {
                RedirectStandardOutput = true,

                // While a background collection runs, a capped heap can refuse an array that it has room for.
                Environment = { ["DOTNET_GCHeapHardLimit"] = $"{HeapLimit:X}", ["DOTNET_gcConcurrent"] = "0" },
            };
            using var capped = Process.Start(start);
            var output = await capped.StandardOutput.ReadToEndAsync();
            Assert.True(output.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0"), output);
            return;
        }

        Assert.Throws<OutOfMemoryException>(() => new byte[BombBytes]);
        RefusesLyingHeaders();
        RefusesArchives();
        RefusesText();
    }

    private static void RefusesLyingHeaders()
    {
        Refused(NpyFile("<f8", "2000000000,", Floats(1, 2)), 1, "unreadable-file", "promises 16,000,000,000 bytes");
        Refused(NpyFile("<f8", "4294967296, 4294967296", []), 1, "unreadable-file", "far too large");
        Refused([0x93, .. "NUMPY"u8, 2, 0, 0xFF, 0xFF, 0xFF, 0x7F, .. "{}"u8], 1, "unreadable-file", "header claims");
        Refused([.. BitConverter.GetBytes(-1L), .. "{}"u8], 1, "unreadable-file", "header claims");
        Refused([.. BitConverter.GetBytes(BombBytes + 0L), .. "{}"u8], 1, "unreadable-file", "header claims");
        Refused(
            SafetensorsFile("{'w':{'dtype':'U8','shape':[2000000000],'data_offsets':[0,2000000000]}}", [1]),
            1,
            "unreadable-file",
            "do not fit");
    }

    private static void RefusesArchives()
    {
        var header = NpyFile("|u1", $"{BombBytes},", []);
        var bomb = ZipOfZeros(header);
        Refused(bomb, 1_000_000, "wrong-length", "length 209,715,200");

        // An entry that claims to be as short as its header says, and goes on.
        header = NpyFile("|u1", "4,", []);
        bomb = ZipOfZeros(header);
        Refused(bomb, 4, "unreadable-file", "promises 4 bytes");
        BinaryPrimitives.WriteInt32LittleEndian(bomb.AsSpan(bomb.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24), header.Length + 4);
        Refused(bomb, 4, "unreadable-file", "zip archive is damaged");

        var empty = NpyFile("|u1", "0,", []);
        var many = Enumerable.Range(0, 10_001).Select(at => ($"{at}.npy", empty));
        Refused(Zip(CompressionLevel.NoCompression, [.. many]), 1, "file-too-large", "10,000 tensors");
    }

    private static void RefusesText()
    {
        Refused(Utf8(new string('[', 1 << 20)), 1, "unreadable-file", "levels deep");
        var ones = Gzip.Pack(Utf8(string.Concat(Enumerable.Repeat("1 ", 1 << 19))));
        Refused([.. Enumerable.Repeat(ones, 2_000).SelectMany(member => member)], 1_000_000, "file-too-large", "unpacks to more");
        Refused([.. Enumerable.Repeat(ones, 40).SelectMany(member => member)], 4, "wrong-length", "far longer");
        Refused(Utf8(new string(' ', 2 << 20) + "1"), 1, "wrong-length", "far longer");
    }

    private static byte[] ZipOfZeros(byte[] header)
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("w.npy", CompressionLevel.Fastest).Open();
            entry.Write(header);
            var zeros = new byte[1 << 20];
            for (var written = 0; written < BombBytes; written += zeros.Length)
            {
                entry.Write(zeros);
            }
        }

        return file.ToArray();
    }
}
