using BlindMean.Client.Agents;
using BlindMean.Contracts;

namespace BlindMean.Client.Forms;

/// <summary>One request with the values, which are checked here first so that a bad one never leaves the device.</summary>
internal sealed class HostedDevice : Device
{
    public override Task<Receipt> Submit(AgentContext agent, IReadOnlyDictionary<string, InputValue> values, CancellationToken cancellation)
    {
        agent.Encode(values);
        var attempt = agent.Saved.Begin(agent.NewStart()).Attempt;
        return agent.Routes.PutInput(new Input { Values = values }, attempt, cancellation);
    }
}
