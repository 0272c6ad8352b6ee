using System.ComponentModel.DataAnnotations;

namespace BlindMean.Hosting.Configuration;

/// <summary>A setting that lists origins, or is <c>*</c> for any.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OriginListAttribute() : ValidationAttribute(
    "Write *, or origins with commas between them, such as https://app.example.org,http://localhost:3000. An origin has no path.")
{
    public const string Any = "*";

    /// <summary>The origins as browsers write them. Null if the text is not such a list.</summary>
    public static string[]? Read(string text)
    {
        var items = text.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (items is [Any])
        {
            return items;
        }

        string[] origins = [.. items.Select(OriginOf).OfType<string>()];
        return origins.Length > 0 && origins.Length == items.Length ? origins : null;
    }

    public override bool IsValid(object? value) => value is string text && Read(text) is not null;

    private static string? OriginOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Host.Length: > 0, PathAndQuery: "/", UserInfo: "", Fragment: "" }
            ? url.GetLeftPart(UriPartial.Authority)
            : null;
}
