using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>A noisy total, less the groups whose noisy count is small.</summary>
internal sealed class NoisyPublication : Publication
{
    private readonly NoisyRelease _release;
    private readonly byte[] _total;
    private readonly int _count;
    private readonly NoisySums _all;

    public NoisyPublication(NoisyRelease release, byte[] total, int count, int leftOut)
    {
        (_release, _total, _count) = (release, total, count);
        _all = NoisySums.In(total, release, count, joined: count + leftOut);
    }

    public override IReadOnlyList<int> HiddenLanes =>
        [.. _release.Layout.Blocks.Where(block => block.Sum.Group is { } group && IsWithheld(group)).Select(block => block.Start)];

    public override IReadOnlyDictionary<string, FieldResult> Decode() =>
        _release.Layout.Fields.ToDictionary(field => field.Name, Decode);

    public override byte[] Redact()
    {
        byte[] kept = [.. _total];
        foreach (var lane in HiddenLanes)
        {
            _release.Layout.Ring.Write(kept, lane, 0);
        }

        return kept;
    }

    public override Disclosure Disclose() => _release.Disclose(_count);

    private bool IsWithheld(Group group) => _all.Whole(_all.Within(group).Count) < _release.MinGroup;

    private FieldResult Decode(Field field)
    {
        var result = new NoisyStatistics(field, _all).Derive();
        if (field.GroupBy is not { } choice)
        {
            return result;
        }

        result = result with
        {
            Groups = choice.Groups.Where(group => !IsWithheld(group))
                .ToDictionary(group => group.Name, group => new NoisyStatistics(field, _all.Within(group)).Derive()),
        };
        string[] withheld = [.. choice.Groups.Where(IsWithheld).Select(group => group.Name)];
        return withheld.Length == 0 ? result : result with
        {
            Withheld = withheld,
            Reasons = new Dictionary<string, string>(result.Reasons?.AsEnumerable() ?? [])
            {
                ["withheld"] = $"The noisy count of each of these groups is below {_release.MinGroup:N0}.",
            },
        };
    }
}
