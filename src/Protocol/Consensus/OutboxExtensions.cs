namespace BlindMean.Protocol.Consensus;

internal static class OutboxExtensions
{
    public static void SendToChildren(this IOutbox outbox, ConsensusNode node, ConsensusMessage message, int except = -1)
    {
        foreach (var child in node.Children)
        {
            if (child != except)
            {
                outbox.Send(child, message);
            }
        }
    }
}
