using System.Net;
using System.Net.Sockets;

namespace BlindMean.Protocol.Webhooks;

/// <summary>
/// Tells the public internet from addresses that lead into the operator's own machine or network, where a tenant must not be able
/// to send requests. The ranges are those that RFC 6890 and its updates set aside.
/// </summary>
public static class PublicAddresses
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    /// <summary>A gateway passes these on to the IPv4 address in their last four bytes.</summary>
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    private static readonly IPNetwork[] SetAside = Array.ConvertAll<string, IPNetwork>(
        [
            "0.0.0.0/8", "127.0.0.0/8", // This machine
            "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", // Private, or shared within a carrier
            "169.254.0.0/16", // Link-local, where clouds serve a machine's credentials
            "168.63.129.16/32", // Azure's host agent, which has an address that looks public
            "192.0.0.0/24", "198.18.0.0/15", "2001::/23", // Protocols' own use, and benchmarks
            "192.88.99.0/24", "2002::/16", // Tunnels to any IPv4 address
            "192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", "2001:db8::/32", "3fff::/20", // Documentation
            "224.0.0.0/3", // Multicast, reserved and broadcast
        ],
        IPNetwork.Parse);

    public static bool Contains(IPAddress address)
    {
        if (address.IsIPv4MappedToIPv6 || Nat64.Contains(address))
        {
            address = new IPAddress(address.GetAddressBytes().AsSpan(12));
        }

        return (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address))
            && !Array.Exists(SetAside, range => range.Contains(address));
    }
}
