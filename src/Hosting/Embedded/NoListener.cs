using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace BlindMean.Hosting.Embedded;

/// <summary>
/// Orleans always opens a silo port, through which any local program could call any grain. A silo that is alone has no
/// use for one, so its listener is replaced by this, which binds nothing and accepts nobody.
/// </summary>
internal sealed class NoListener(EndPoint name) : IConnectionListener
{
    private readonly TaskCompletionSource<ConnectionContext?> _unbound = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public EndPoint EndPoint => name;

    /// <summary>Orleans registers its listener factories under private keys; Kestrel's has none and is left alone.</summary>
    public static void ReplaceOrleansListeners(IServiceCollection services)
    {
        var listeners = services.Where(service => service.IsKeyedService && service.ServiceType == typeof(IConnectionListenerFactory));
        foreach (var listener in listeners.ToList())
        {
            services.Remove(listener);
            services.AddKeyedSingleton<IConnectionListenerFactory, Factory>(listener.ServiceKey);
        }
    }

    public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(_unbound.Task);

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        _unbound.TrySetResult(null);
        return ValueTask.CompletedTask;
    }

    private sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
            new(new NoListener(endpoint));
    }
}
