using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release;

/// <summary>
/// The groups that are left out of the result and the transcript. The choice rests on the counts only, which are public, so
/// it tells nothing itself. A group is withheld from every field at once, weights and regressors included.
/// </summary>
internal sealed class Withholding
{
    private readonly Totals _all;
    private readonly HashSet<Group> _withheld = [];

    public Withholding(Totals all, int minGroup)
    {
        _all = all;
        MinGroup = minGroup;
        var splits = SplitFields(all.Layout);
        foreach (var (choice, fields) in splits)
        {
            // 1. The small groups go. Subtracting the published groups from the overall sums gives the withheld ones
            //    together, so the next smallest joins them if they are still too few. Empty groups hide nobody.
            var members = 0;
            foreach (var group in Occupied(choice))
            {
                if (SizeOf(group) < minGroup || (members > 0 && members < minGroup))
                {
                    _withheld.Add(group);
                    members += SizeOf(group);
                }
            }

            // 2. Another choice may split one of the same fields, and one of its groups may be a published group of this
            //    choice plus the small one. The counts cannot rule that out, so all its groups go too.
            if (members > 0)
            {
                var crossing = splits.Where(other => other.Key != choice && other.Value.Overlaps(fields));
                _withheld.UnionWith(crossing.SelectMany(other => Occupied(other.Key)));
            }
        }
    }

    public int MinGroup { get; }

    /// <summary>For each choice that groups anything, the fields that have sums in its groups.</summary>
    public static Dictionary<Field, HashSet<Field>> SplitFields(Layout layout) => layout.Fields
        .Where(field => field.GroupBy is not null)
        .GroupBy(field => field.GroupBy!)
        .ToDictionary(
            split => split.Key,
            split => split.SelectMany(field => new[] { field, field.WeightBy, field.RegressOn }).OfType<Field>().ToHashSet());

    public bool Covers(Group group) => _withheld.Contains(group);

    /// <summary>The fewest inputs whose sums anyone can have: those of a published group, or of all withheld ones together.</summary>
    public int SmallestPart(Field choice)
    {
        var published = choice.Groups.Where(group => !Covers(group)).Select(SizeOf);
        var withheld = choice.Groups.Where(Covers).Sum(SizeOf);
        return published.Append(withheld).Where(size => size > 0).DefaultIfEmpty().Min();
    }

    private int SizeOf(Group group) => _all.Within(group).Count;

    /// <summary>Smallest first, and in the order of the options among equals.</summary>
    private IEnumerable<Group> Occupied(Field choice) => choice.Groups.Where(group => SizeOf(group) > 0).OrderBy(SizeOf);
}
