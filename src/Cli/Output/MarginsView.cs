using System.Globalization;
using BlindMean.Contracts;

namespace BlindMean.Cli.Output;

/// <summary>What a session's noise will cost in accuracy, before there is a result.</summary>
internal static class MarginsView
{
    /// <summary>An interval this wide each way covers half of all that the figure could be.</summary>
    private const double Swamped = 0.25;

    public static void Show(NoiseReport noise, IReadOnlyDictionary<string, FieldSpec> fields, int agents, TextWriter? to = null)
    {
        var margins = noise.Margins
            .SelectMany(field => field.Value.Select(
                margin => new Margin(field.Key, margin.Key, margin.Value, fields[field.Key], agents)))
            .ToList();
        string[] headings = ["FIELD", "STATISTIC", $"95% MARGIN IF ALL {agents:N0} ANSWER"];
        Terminal.Table([headings, .. margins.Select(margin => new[] { margin.Field, margin.Statistic, margin.ToString() })], to);
        if (margins.Any(margin => margin.Fraction > Swamped))
        {
            Terminal.Warning("The noise will swamp some of these figures. It takes more agents, fewer figures or a higher epsilon.");
        }
    }

    /// <param name="Name">As in <c>margins</c>, such as <c>groups.weightedMean</c>.</param>
    private sealed record Margin(string Field, string Name, ExactNumber Value, FieldSpec Spec, int Agents)
    {
        public string Statistic => SessionView.LabelOf(Name.Replace("groups.", "a group's ", StringComparison.Ordinal));

        /// <summary>Of all that the figure could be, where that is known.</summary>
        public double? Fraction => Name switch
        {
            "counts" or "histogram" => (double)Value / Agents,
            _ when Name.EndsWith("mean", StringComparison.OrdinalIgnoreCase) && Span > 0 => (double)Value / Span,
            _ => null,
        };

        private double Span => (double)Spec.Max!.Value - (double)Spec.Min!.Value;

        public override string ToString() => Fraction is { } fraction
            ? $"± {Value} ({ExactNumber.Parse((100 * fraction).ToString("G2", CultureInfo.InvariantCulture))}% of its range)"
            : $"± {Value}";
    }
}
