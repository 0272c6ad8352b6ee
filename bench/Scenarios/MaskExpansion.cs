using System.Security.Cryptography;
using BlindMean.Bench.Rig;
using BlindMean.Protocol.Masking;
using BlindMean.Protocol.Rings;

namespace BlindMean.Bench.Scenarios;

internal static class MaskExpansion
{
    private const int Shares = 1_000;
    private const int RawChunk = 64 * 1024;

    public static async Task BesideAes(Report report)
    {
        var ring = new Ring(NarrowLanes: 100_000, WideLanes: 0);
        var (drawn, mask, allocated) = (Share.Draw(ring, Shares / 2), new Mask(ring), 0L);
        var (counters, stream, bytes) = (new byte[RawChunk], new byte[RawChunk], (double)Shares * ring.ByteLength);
        using var aes = Aes.Create();

        var times = await report.Medians(
            "masks",
            () => Timed(() =>
            {
                allocated = -GC.GetAllocatedBytesForCurrentThread();
                for (var share = 0; share < Shares / 2; share++)
                {
                    mask.AddReceived(Share.At(ring, drawn, share));
                    mask.SubtractSent(Share.At(ring, drawn, share));
                }

                allocated += GC.GetAllocatedBytesForCurrentThread();
            }),
            () => Timed(() =>
            {
                for (var done = 0.0; done < bytes; done += RawChunk)
                {
                    aes.EncryptEcb(counters, stream, PaddingMode.None);
                }
            }));

        Report.Check(!mask.Apply([]).AsSpan().ContainsAnyExcept((byte)0), "shares that were added and subtracted");
        report.Compare(
            $"Expanding and adding masks of 100,000 lanes ({allocated / Shares:N0} bytes allocated a share)",
            $"{bytes / times[0] / 1e9:0.0} GB/s",
            "The raw AES-256 keystream",
            $"{bytes / times[1] / 1e9:0.0} GB/s",
            $"{times[1] / times[0]:0%}");
    }

    private static Task<double> Timed(Action work) => Report.Seconds(() =>
    {
        work();
        return Task.CompletedTask;
    });
}
