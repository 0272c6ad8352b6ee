using BlindMean.Client.Agents;
using BlindMean.Contracts;
using BlindMean.Protocol.Forms;
using BlindMean.Protocol.Forms.Helpers;
using BlindMean.Protocol.Forms.Hosted;
using BlindMean.Protocol.Forms.Peers;
using BlindMean.Protocol.Forms.Recovery;
using BlindMean.Protocol.Sealed;

namespace BlindMean.Client.Forms;

/// <summary>
/// A device's side of one form. One serves all of a session's agents in this process, so that what they have in common is
/// fetched and checked once. Every step can be repeated, so resuming starts at the top.
/// </summary>
internal abstract class Device
{
    /// <param name="agreement">Null for a hosted session.</param>
    public static Device For(Agreement? agreement) => Form.Of(agreement?.Terms) switch
    {
        HostedForm => new HostedDevice(),
        HelpersForm => new HelpersDevice(agreement!),
        RecoveryForm => new RecoveryDevice(agreement!),
        PeerForm => new PeerDevice(agreement!),
        var form => throw new NotSupportedException($"This client has no device for {form.GetType().Name}."),
    };

    /// <summary>A participant's whole part.</summary>
    public abstract Task<Receipt> Submit(
        AgentContext agent, IReadOnlyDictionary<string, InputValue> values, CancellationToken cancellation);

    /// <summary>A helper's whole part.</summary>
    public virtual Task Help(AgentContext agent, CancellationToken cancellation) =>
        throw new BlindMeanException(
            Protocol.FaultCode.WrongSeat, "The service calls this agent a helper, and the session has none.");

    /// <summary>Those that the agent exchanges shares with if everyone takes part.</summary>
    public virtual IReadOnlyList<string> NeighboursOf(AgentView agent) => agent.Neighbours;
}
