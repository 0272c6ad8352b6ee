using BlindMean.Protocol;

namespace BlindMean.Formats;

/// <summary>The ways in which every reader says no.</summary>
internal static class Refusals
{
    public const string WholeFile = "file";

    /// <summary>The deepest nesting that any reader follows.</summary>
    public const int MaxDepth = 64;

    public static RefusedException Unreadable(string place, string message, string fix) => new(
        FaultCode.UnreadableFile, place, message, fix);

    /// <summary>The file has two readings. The fix names the option that picks one.</summary>
    public static RefusedException Ambiguous(string place, string message, string fix) => new(FaultCode.AmbiguousFile, place, message, fix);

    public static RefusedException Unsupported(string format, string fix) =>
        new(FaultCode.UnsupportedFormat, WholeFile, $"This looks like {format}, which BlindMean does not read here.", fix);

    public static RefusedException Empty() => new(
        FaultCode.EmptyFile, WholeFile, "The file holds no data.", "Check that it was saved in full.");

    public static RefusedException TooDeep(string place) =>
        Unreadable(place, $"The file is nested more than {MaxDepth} levels deep.", "Flatten it.");

    public static RefusedException TooLarge(string place, string message) =>
        new(FaultCode.FileTooLarge, place, message, "Split the file, or ask the operator to raise Limits:MaxBodyBytes.");

    public static void CheckSize(ReadOnlyMemory<byte> file, Limits limits)
    {
        if (file.Length > limits.MaxBodyBytes)
        {
            throw TooLarge(WholeFile, $"The file has more than {limits.MaxBodyBytes:N0} bytes.");
        }
    }

    /// <summary>Adds a fault, and stops the reading long after the list is full, so that millions of faults cost no more.</summary>
    public static void AddOrGiveUp(this Faults faults, FaultCode code, string place, string message, string fix)
    {
        faults.Add(code, place, message, fix);
        if (faults.Count >= 10 * Faults.MaxListed)
        {
            faults.ThrowIfAny();
        }
    }

    public static string LineAt(string text, int offset) => $"line {text.AsSpan(0, offset).Count('\n') + 1}";
}
