using System.Numerics;
using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Exact;

/// <summary>
/// The statistics of a number or a vector, over everyone or over one group. Each is a ratio of integers until the last
/// division, so the textbook one-pass formulas lose nothing to cancellation.
/// </summary>
/// <param name="logDigits">The digits that a geometric mean is rounded to, if it is.</param>
internal sealed class FieldStatistics(Field field, Totals totals, int? logDigits)
{
    private const string NoInputs = "There are no inputs.";

    private readonly Dictionary<string, string> _reasons = [];
    private readonly int _count = totals.Count;
    private readonly int _decimals = field.Grid.Decimals;
    private readonly BigInteger _min = field.Grid.Min;

    public FieldResult Derive()
    {
        var result = field.IsWeightedOnly ? new FieldResult { WeightedMean = WeightedMean(field.WeightBy!) } : AllFigures();
        return result with { Reasons = _reasons.Count > 0 ? _reasons : null };
    }

    private FieldResult AllFigures()
    {
        var (variance, deviation) = field.Asks(Statistic.Variance) ? Variance() : default;
        var (start, offset) = (totals.StartOf(Term.Value(field)), _count * _min);
        BigInteger SumAt(int position) => totals.Lane(start + position) + offset;
        return new FieldResult
        {
            Mean = _count == 0 ? Undefined("mean", NoInputs) : Quotients(SumAt, _count),
            Sum = Each(position => new ExactNumber(SumAt(position), _decimals)),
            Variance = variance,
            StandardDeviation = deviation,
            GeometricMean = field.Asks(Statistic.GeometricMean) ? GeometricMean() : null,
            WeightedMean = field.WeightBy is { } weight ? WeightedMean(weight) : null,
            Histogram = field.Edges.Length > 0 ? field.Buckets.Select(bucket => (int)totals[bucket]).ToArray() : null,
            Regression = field.RegressOn is { } regressor ? Regression(regressor) : null,
        };
    }

    private (Figure? Variance, Figure? Deviation) Variance()
    {
        if (_count < 2)
        {
            const string Reason = "A sample variance needs 2 inputs or more.";
            return (Undefined("variance", Reason), Undefined("standardDeviation", Reason));
        }

        var (spread, pairs) = (totals.Spread(field, field), (long)_count * (_count - 1));
        return (new Figure(new Divisor(pairs).Divide(spread, 2 * _decimals)), new Figure(Digits.Root(spread, pairs, _decimals)));
    }

    private Figure GeometricMean()
    {
        if (_count == 0)
        {
            return Undefined("geometricMean", NoInputs);
        }

        if (logDigits is not null)
        {
            _reasons["geometricMean"] = $"It is rounded to {logDigits} digits, because more could give away the product of few inputs.";
        }

        return new Figure(LogPrecision.Mean(field, totals, logDigits));
    }

    /// <summary>With x = min + u and w = least + v for steps u and v: Σwx = Σuv + least·Σu + min·Σw.</summary>
    private Figure WeightedMean(Field weight)
    {
        var weights = totals.UnitsOf(weight);
        if (weights.IsZero)
        {
            return Undefined("weightedMean", _count == 0 ? NoInputs : "The weights add up to zero.");
        }

        var offset = _min * weights;
        if (field.IsWeightedOnly)
        {
            var weighted = totals.StartOf(Term.Weighted(field));
            return Quotients(position => totals.Lane(weighted + position) + offset, weights);
        }

        var (products, values) = (totals.StartOf(Term.Product(field, weight)), totals.StartOf(Term.Value(field)));
        BigInteger least = weight.Grid.Min;
        return Quotients(position => totals.Lane(products + position) + (least * totals.Lane(values + position)) + offset, weights);
    }

    private Regression Regression(Field x)
    {
        var (xx, xy, yy) = (totals.Spread(x, x), totals.Spread(x, field), totals.Spread(field, field));
        if (xx.IsZero)
        {
            var none = Undefined("regression", _count == 0 ? NoInputs : $"No line fits, because {Faults.Quote(x.Name)} does not vary.");
            return new Regression(none, none, none);
        }

        var slope = new Divisor(xx).Divide(xy, _decimals - x.Grid.Decimals);
        var intercept = new Divisor(_count * xx).Divide((totals.UnitsOf(field) * xx) - (totals.UnitsOf(x) * xy), _decimals);
        if (yy.IsZero)
        {
            var reason = $"There is no correlation, because {Faults.Quote(field.Name)} does not vary.";
            return new Regression(new Figure(slope), new Figure(intercept), Undefined("regression", reason));
        }

        var size = Digits.Root(xy * xy, xx * yy, 0);
        return new Regression(new Figure(slope), new Figure(intercept), new Figure(new ExactNumber(xy.Sign * size.Units, size.Scale)));
    }

    private Figure Quotients(Func<int, BigInteger> unitsAt, BigInteger by)
    {
        var divisor = new Divisor(by);
        return Each(position => divisor.Divide(unitsAt(position), _decimals));
    }

    private Figure Each(Func<int, ExactNumber> at) =>
        field.Spec.Length is { } length ? new Figure(Enumerable.Range(0, length).Select(at).ToArray()) : new Figure(at(0));

    private Figure Undefined(string member, string reason)
    {
        _reasons[member] = reason;
        return Figure.Undefined;
    }
}
