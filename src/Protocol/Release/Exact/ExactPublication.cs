using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Exact;

/// <summary>An exact total, less its withheld groups and the digits of any product that could be factored.</summary>
internal sealed class ExactPublication : Publication
{
    private readonly ExactRelease _release;
    private readonly byte[] _total;
    private readonly Totals _all;
    private readonly Withholding _withholding;

    /// <summary>Null for a field whose logarithms are published whole, or that has none.</summary>
    private readonly Dictionary<Field, int?> _logDigits;

    public ExactPublication(ExactRelease release, byte[] total, int count)
    {
        _release = release;
        _total = total;
        _all = new Totals(release.Layout, total, count);
        _withholding = new Withholding(_all, release.MinGroup);
        _logDigits = release.Layout.Fields.ToDictionary(field => field, LogDigits);
    }

    public override IReadOnlyList<int> HiddenLanes => [.. HiddenBlocks.Select(block => block.Start)];

    /// <summary>One lane each: a vector has neither groups nor logarithms.</summary>
    private IEnumerable<Block> HiddenBlocks => _all.Layout.Blocks.Where(block => IsWithheld(block.Sum) || IsRounded(block.Sum));

    public override IReadOnlyDictionary<string, FieldResult> Decode()
    {
        var decoder = new ResultDecoder(_all, _withholding, (field, sums) => new FieldStatistics(field, sums, _logDigits[field]).Derive());
        return _all.Layout.Fields.ToDictionary(field => field.Name, decoder.Decode);
    }

    public override byte[] Redact()
    {
        byte[] kept = [.. _total];
        foreach (var block in HiddenBlocks)
        {
            var field = block.Sum.Term.Field;
            var lane = IsWithheld(block.Sum) ? 0 : LogPrecision.RoundedLane(field, _all.Within(block.Sum.Group), _logDigits[field]!.Value);
            _all.Layout.Ring.Write(kept, block.Start, lane);
        }

        return kept;
    }

    public override Disclosure Disclose() => new ExactDisclosure(_release, _all.Count, _withholding.SmallestPart, FewestApart).Describe();

    private int? FewestApart(Factor factor) => FactorSums.FewestApart(factor, _all, _withholding, _release.Crowds.NeededApart);

    private bool IsWithheld(Sum sum) => sum.Group is { } group && _withholding.Covers(group);

    private bool IsRounded(Sum sum) => sum.Term.Kind == TermKind.Log && _logDigits[sum.Term.Field] is not null;

    /// <summary>The smallest part decides for all, since the overall product divided by the other parts' is that part's.</summary>
    private int? LogDigits(Field field) =>
        _release.Crowds.LogDigits(field, field.GroupBy is { } choice ? _withholding.SmallestPart(choice) : _all.Count);
}
