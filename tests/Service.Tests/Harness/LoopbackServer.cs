using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace BlindMean.Service.Tests.Harness;

/// <summary>Someone else's web server. It holds its port from the start, and refuses connections until it is started.</summary>
public sealed class LoopbackServer : IAsyncDisposable
{
    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
    private WebApplication _app;

    public LoopbackServer()
    {
        _socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Url = new Uri($"http://{_socket.LocalEndPoint}");
    }

    public Uri Url { get; }

    public Task Start(Action<WebApplication> configure)
    {
        var builder = WebApplication.CreateSlimBuilder([$"--urls={Url}", "--Logging:LogLevel:Default=Critical"]);
        builder.WebHost.UseSockets(sockets => sockets.CreateBoundListenSocket = _ => _socket);
        _app = builder.Build();
        configure(_app);
        return _app.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (_app?.DisposeAsync() ?? default);
        _socket.Dispose();
    }
}
