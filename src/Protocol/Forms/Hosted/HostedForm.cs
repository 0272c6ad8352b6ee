using BlindMean.Contracts;
using BlindMean.Protocol.Release;
using BlindMean.Protocol.Release.Noise;

namespace BlindMean.Protocol.Forms.Hosted;

/// <summary>Each participant sends its value to its agent's grain, and the grains mask among themselves.</summary>
public sealed class HostedForm : Form
{
    private HostedForm()
    {
    }

    public static HostedForm Instance { get; } = new();

    public override IReadOnlyList<Round> Rounds { get; } =
        [new() { Name = null, ShownAs = null, Actor = Role.Participant, Sends = Message.Input, Step = Step.Joined }];

    public override bool IsSealed => false;

    public override Planner Planner { get; } = new HostedPlanner();

    public override MaskingPrivacy Privacy { get; } = new HostedPrivacy();

    public static RefusedException NotSealed() => new(
        FaultCode.WrongTrust,
        "session",
        "This session is hosted, so it has no sealed rounds.",
        "Send the values with PUT /v1/sessions/{id}/input.");

    internal override NoiseSplit SplitNoise(ReleaseSpec spec) => new HostedNoise(spec);

    private protected override RefusedException NoSuchCall(Role role, Message message) => NotSealed();
}
