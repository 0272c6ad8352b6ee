namespace BlindMean.Hosting.Configuration;

/// <summary>The process cannot start, for a reason that its operator can put right. The host prints the message alone.</summary>
public sealed class StartupException(string message) : Exception(message);
