using System.Diagnostics.Metrics;
using BlindMean.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace BlindMean.Hosting.Cluster;

/// <summary>
/// Keeps trying to reach the cluster while the API already listens. Until then, each grain call fails at once as an outage.
/// </summary>
internal sealed partial class ClusterConnection(IServiceProvider services, ILogger<ClusterConnection> log)
    : BackgroundService, IClientConnectionRetryFilter, IOutgoingGrainCallFilter
{
    private readonly TaskCompletionSource _tried = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _connected;
    private int _failures;

    private IHostedService Client => (IHostedService)services.GetRequiredService<IClusterClient>();

    public Task Invoke(IOutgoingGrainCallContext context) => _connected || context.InterfaceMethod.Module != typeof(Ids).Module
        ? context.Invoke()
        : throw new SiloUnavailableException("No silo has been reached yet.");

    public async Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
    {
        _tried.TrySetResult();
        if (_failures++ % 30 == 5)
        {
            Waiting(exception.GetBaseException().Message);
        }

        await Task.Delay(TimeSpan.FromSeconds(1), cancellationToken);
        return true;
    }

    /// <summary>Gives the first attempt a moment, so that the API of a healthy cluster is ready as soon as it listens.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await base.StartAsync(cancellationToken);
        await _tried.Task.WaitAsync(TimeSpan.FromSeconds(5), cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (_connected)
        {
            _connected = false;
            await Client.StopAsync(cancellationToken);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        services.GetRequiredService<StorageAccount>().Transactions.ReportTo(services.GetRequiredService<IMeterFactory>());
        await Client.StartAsync(stoppingToken);
        _connected = true;
        _tried.TrySetResult();
        Connected();
    }

    [LoggerMessage(
        LogLevel.Warning, "Waiting for a silo with the same BlindMean__AzureStorage and BlindMean__Cluster__Certificate: {Reason}")]
    private partial void Waiting(string reason);

    [LoggerMessage(LogLevel.Information, "Connected to the cluster")]
    private partial void Connected();
}
