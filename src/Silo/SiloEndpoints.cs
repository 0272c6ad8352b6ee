using System.Net;
using System.Net.Sockets;
using BlindMean.Hosting.Cluster;
using BlindMean.Hosting.Configuration;

namespace BlindMean.Silo;

/// <summary>Checks where a silo is to listen before it touches the cluster, so that a mistake is named and disturbs nobody.</summary>
internal static class SiloEndpoints
{
    private const string Prefix = "BlindMean__Cluster__";

    /// <returns>The one address on which the silo listens.</returns>
    public static IPAddress Check(ClusterSettings cluster)
    {
        var address = Resolve(cluster.Address);
        string?[] missing =
            [cluster.Certificate is null ? MutualTls.Setting : null, cluster.KeyRingCertificate is null ? KeyRing.Setting : null];
        if (!IPAddress.IsLoopback(address) && missing.OfType<string>().ToList() is [_, ..] names)
        {
            throw new StartupException(
                $"A silo that listens beyond loopback needs {string.Join(" and ", names)}. See docs/deployment.md.");
        }

        (string Name, int Port)[] ports =
            [("SiloPort", cluster.SiloPort), ("GatewayPort", cluster.GatewayPort), ("HealthPort", cluster.HealthPort)];
        var faults = ports.Select(each => ports.Count(other => other.Port == each.Port) > 1
            ? $"{Prefix}{each.Name} is wrong. Each of a silo's ports must differ."
            : TryListen(address, each.Name, each.Port)).OfType<string>().Distinct().ToList();
        return faults.Count == 0 ? address : throw new StartupException(string.Join(Environment.NewLine, faults));
    }

    private static IPAddress Resolve(string address)
    {
        try
        {
            return Dns.GetHostAddresses(address).OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (Exception exception) when (exception is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new StartupException(
                $"{Prefix}Address is wrong. Write the one IP address or host name at which the others reach this silo.");
        }
    }

    private static string? TryListen(IPAddress address, string name, int port)
    {
        try
        {
            using var listener = new TcpListener(address, port);
            listener.Start();
            return null;
        }
        catch (SocketException exception)
        {
            return exception.SocketErrorCode == SocketError.AddressNotAvailable
                ? $"{Prefix}Address is wrong. This machine does not have the address {address}."
                : $"{Prefix}{name}: port {port} is taken or not allowed. Give each silo on a machine its own ports.";
        }
    }
}
