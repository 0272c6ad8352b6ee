using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release;

/// <summary>Arranges a field's result: its counts, or its statistics overall and in each group that is not withheld.</summary>
/// <param name="statistics">A number's or a vector's figures, from the sums over everyone or over one group.</param>
internal sealed class ResultDecoder(Totals all, Withholding withholding, Func<Field, Totals, FieldResult> statistics)
{
    public FieldResult Decode(Field field)
    {
        if (field.Type == FieldType.Choice)
        {
            return new FieldResult { Counts = field.Groups.ToDictionary(group => group.Name, group => all.Within(group).Count) };
        }

        var result = statistics(field, all);
        if (field.GroupBy is not { } choice)
        {
            return result;
        }

        result = result with
        {
            Groups = choice.Groups.Where(group => !withholding.Covers(group)).ToDictionary(
                group => group.Name,
                group => statistics(field, all.Within(group)) with { Count = all.Within(group).Count }),
        };
        string[] withheld = [.. choice.Groups.Where(withholding.Covers).Select(group => group.Name)];
        return withheld.Length == 0 ? result : result with
        {
            Withheld = withheld,
            Reasons = new Dictionary<string, string>(result.Reasons?.AsEnumerable() ?? [])
            {
                ["withheld"] = $"Each of these groups has fewer than {withholding.MinGroup:N0} members, "
                    + "or would let such a group be worked out by subtraction.",
            },
        };
    }
}
