namespace BlindMean.Formats;

/// <summary>Months in English, German, French, Spanish, Italian, Portuguese and Dutch, in full or cut short.</summary>
internal static class MonthNames
{
    private static readonly string[][] Months = Array.ConvertAll<string, string[]>(
    [
        "january januar jänner janvier enero gennaio janeiro januari",
        "february februar février fevrier febrero febbraio fevereiro februari",
        "march märz maerz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    ], names => names.Split(' '));

    /// <summary>From 1, or null unless exactly one month begins so.</summary>
    public static int? Number(string word)
    {
        bool Begins(string name) => word.Length >= 3 && name.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        return Enumerable.Range(1, 12).Where(month => Months[month - 1].Any(Begins)).ToList() is [var only] ? only : null;
    }
}
