using System.ComponentModel.DataAnnotations;

namespace BlindMean.Grains.Webhooks;

/// <summary>Bound from <c>BlindMean:Webhooks</c>, in the process that hosts the silo.</summary>
public sealed class WebhookSettings
{
    /// <summary>Lets every tenant send requests to this machine and its network.</summary>
    public bool AllowPrivateAddresses { get; set; }

    [Range(0, 100)]
    public int MaxPerTenant { get; set; } = 10;

    /// <summary>The events that may wait for one webhook. Further ones are dropped, and counted.</summary>
    [Range(1, 100_000)]
    public int MaxPending { get; set; } = 10_000;

    /// <summary>How long a receiver has to answer.</summary>
    [Range(typeof(TimeSpan), "00:00:00.1", "00:05:00")]
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(15);

    /// <summary>The pause after an event's first failed attempt. The later ones are multiples of it.</summary>
    [Range(typeof(TimeSpan), "00:00:00", "00:01:00")]
    public TimeSpan FirstPause { get; set; } = TimeSpan.FromSeconds(5);
}
