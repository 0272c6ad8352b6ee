using BlindMean.Contracts;

namespace BlindMean.Protocol.Release.Exact;

/// <summary>
/// What regressions and weightedOnly means give away through their <see cref="Factor"/>s. That depends on the values, so before
/// the result it is a risk only where the spec makes it likely, and otherwise a caveat. With the result, the sums decide.
/// </summary>
internal sealed class FactorDisclosure
{
    private readonly Factor[] _factors;
    private readonly int _needed;

    /// <summary>Null before the result.</summary>
    private readonly Dictionary<Factor, int?>? _apart;

    /// <param name="fewestApart">What the published sums show of a factor; null before the result.</param>
    public FactorDisclosure(ExactRelease release, Func<Factor, int?>? fewestApart)
    {
        _factors = [.. release.Layout.Fields.SelectMany(Factor.AskedBy)];
        _needed = release.Crowds.NeededApart;
        _apart = fewestApart is null ? null : _factors.ToDictionary(factor => factor, fewestApart);
    }

    /// <summary>Those who stand apart are a group with one sum, so all but one of them can work out the last.</summary>
    public int Solvers => (_apart?.Values.Min() ?? int.MaxValue) - 1;

    /// <summary>To follow the sentence on who could solve the figures. Empty if there are no factors.</summary>
    public string Caveat
    {
        get
        {
            var cases = _factors.Select(factor => factor.IsWeight).Distinct().Order().Select(isWeight => isWeight
                ? "where a few inputs have nearly all the weight of a weighted mean"
                : "where a few inputs stand apart from the rest in either field of a regression");
            return _factors is [] ? "" : $" It takes fewer, or no coalition at all, {string.Join(", or ", cases)}.";
        }
    }

    public IEnumerable<PrivacyRisk> Risks => _factors.Where(IsAtRisk).Select(factor => new PrivacyRisk
    {
        Code = factor.IsWeight ? RiskCodes.FewInputs : RiskCodes.PlainAndWeighted,
        Field = factor.Exposed.Name,
        Message = $"{(_apart is null ? Likely(factor) : Shown(factor))} {Advice(factor)}",
    });

    private bool IsAtRisk(Factor factor) => _apart is null ? factor.ActsAsGroups : _apart[factor] < _needed;

    private static string Likely(Factor factor)
    {
        var (name, exposed) = (Faults.Quote(factor.Field.Name), Faults.Quote(factor.Exposed.Name));
        var giveaway = factor.IsWeight
            ? $"Where only one participant's {name} is above 0, the weighted mean is that participant's {exposed}."
            : $"Where one participant's {name} differs from all the others', the regression gives that participant's {exposed} away.";
        return $"The field {name} has only {factor.Field.Grid.Span + 1} possible values, so it acts as groups that are never withheld. "
            + giveaway;
    }

    private string Shown(Factor factor)
    {
        var (name, exposed) = (Faults.Quote(factor.Field.Name), Faults.Quote(factor.Exposed.Name));
        var where = factor.Asker.GroupBy is { } choice ? $", overall or within the groups of {Faults.Quote(choice.Name)}" : "";
        var (finding, figure) = factor.IsWeight
            ? ("have most of the weight", "weighted mean")
            : ("stand apart from the rest", "regression");
        return $"The published sums of {name} suggest that fewer than {_needed:N0} inputs {finding}{where}. "
            + $"The {figure} may then give their {exposed} away.";
    }

    private static string Advice(Factor factor)
    {
        var members = factor.IsWeight ? "weightBy and weightedOnly" : "regressOn";
        var instead = factor.Asker.Type == FieldType.Vector
            ? ""
            : " To compare groups, use groupBy on a choice, which withholds small ones.";
        return $"To prevent it, drop {members} from {Faults.Quote(factor.Asker.Name)}.{instead}";
    }
}
