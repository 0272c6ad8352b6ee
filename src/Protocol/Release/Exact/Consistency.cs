using System.Numerics;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Exact;

/// <summary>
/// What every sum of honestly encoded inputs satisfies. A sealed participant can send any bytes, so these are checked
/// before decoding, which relies on them: counts fit an int, and no variance is negative.
/// </summary>
internal static class Consistency
{
    /// <summary>Each check may rely on those before it.</summary>
    public static bool Holds(Totals all)
    {
        var blocks = all.Layout.Blocks;
        return blocks.Where(block => block.Sum.Group is null).All(block => IsInRange(all, block))
            && blocks.Where(block => block.Sum.Group is not null).All(block => IsInRange(all.Within(block.Sum.Group), block))
            && blocks.All(block => AgreesWithItsField(all.Within(block.Sum.Group), block))
            && blocks.Where(block => block.Sum.Group?.Option == 0).All(block => GroupsAddUp(all, block.Sum));
    }

    private static bool IsInRange(Totals totals, Block block) => IsAtMost(totals, block, block.Range * (uint)totals.Count);

    private static bool IsAtMost(Totals totals, Block block, UInt128 most)
    {
        for (int lane = block.Start, end = lane + block.Length; lane < end; lane++)
        {
            if (totals.Lane(lane) > most)
            {
                return false;
            }
        }

        return true;
    }

    private static bool AgreesWithItsField(Totals totals, Block block)
    {
        var term = block.Sum.Term;
        var field = term.Field;
        return term switch
        {
            { Kind: TermKind.Option, Index: 0 } => Add(field.Groups.Select(group => totals[Term.Option(group)])) == totals.Count,
            { Kind: TermKind.Bucket, Index: 0 } => Add(field.Buckets.Select(bucket => totals[bucket])) == totals.Count,
            { Kind: TermKind.Square } => totals.Spread(field, field) >= 0 && totals[term] <= field.Grid.Span * totals[Term.Value(field)],
            { Kind: TermKind.Product, Field.Type: FieldType.Vector } =>
                IsAtMost(totals, block, field.Grid.Span * (UInt128)totals[Term.Value(term.Other!)]),
            { Kind: TermKind.Weighted } => IsAtMost(totals, block, (UInt128)(field.Grid.Span * totals.UnitsOf(term.Other!))),
            { Kind: TermKind.Product } => IsPossibleProduct(totals, field, term.Other!),
            _ => true,
        };
    }

    /// <summary>Each step lies between 0 and its maximum, and (Cauchy–Schwarz) no correlation passes 1.</summary>
    private static bool IsPossibleProduct(Totals totals, Field x, Field y)
    {
        var product = totals[Term.Product(x, y)];
        var (xAtMax, yAtMax) = (x.Grid.Span * totals[Term.Value(y)], y.Grid.Span * totals[Term.Value(x)]);
        var bothAtMax = totals.Count * (BigInteger)x.Grid.Span * y.Grid.Span;
        return product <= xAtMax && product <= yAtMax && product >= xAtMax + yAtMax - bothAtMax
            && (!totals.Has(Term.Square(x)) || !totals.Has(Term.Square(y))
                || BigInteger.Pow(totals.Spread(x, y), 2) <= totals.Spread(x, x) * totals.Spread(y, y));
    }

    private static bool GroupsAddUp(Totals all, Sum first) =>
        Add(first.Group!.Value.Choice.Groups.Select(group => all.Within(group)[first.Term])) == all[first.Term];

    private static BigInteger Add(IEnumerable<BigInteger> sums) => sums.Aggregate(BigInteger.Add);
}
