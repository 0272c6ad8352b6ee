using System.Globalization;
using System.Text;

namespace BlindMean.Protocol;

/// <summary>The one rule for text that users choose: agent ids, field names, options and labels.</summary>
public static class Names
{
    public static string Rule { get; } = $"Use 1 to {Limits.MaxNameLength} characters.";

    public static bool IsValid(string? name) =>
        name is { Length: > 0 and <= 2 * Limits.MaxNameLength }
        && (name.Length <= Limits.MaxNameLength || name.EnumerateRunes().Count() <= Limits.MaxNameLength);

    /// <summary>The character, or an escape for one that is invisible or would steer a terminal.</summary>
    public static string Printable(Rune rune) => Rune.GetUnicodeCategory(rune)
        is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        ? $"\\u{rune.Value:x4}"
        : rune.ToString();

    /// <summary>A few names for a sentence: "'a', 'b' and 12 more".</summary>
    public static string List(IReadOnlyList<string> names, int most = 10)
    {
        if (names.Count <= 1)
        {
            return string.Concat(names.Select(Faults.Quote));
        }

        var (named, last) = names.Count > most ? (most, $"{names.Count - most:N0} more") : (names.Count - 1, Faults.Quote(names[^1]));
        return $"{string.Join(", ", names.Take(named).Select(Faults.Quote))} and {last}";
    }
}
