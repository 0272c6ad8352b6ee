using BlindMean.Contracts;
using BlindMean.Protocol.Fields;

namespace BlindMean.Protocol.Release.Noise;

/// <summary>
/// What the sessions of a noisy series cost together, and how many of them its budget allows. Each costs the same ρ, so a count
/// is all that the service or a member has to keep.
/// </summary>
public sealed class NoiseBudget
{
    private readonly ExactNumber _each;
    private readonly ExactNumber _delta;
    private readonly PrivacyLoss? _budget;

    private NoiseBudget(PrivacyLoss noise, PrivacyLoss? budget)
    {
        (_each, _delta, _budget) = (Accounting.RhoOf(noise), (budget ?? noise).Delta, budget);
        if (budget is not null)
        {
            var all = Accounting.RhoOf(budget);
            Sessions = int.CreateSaturating(all.Units * Powers.OfTen(_each.Scale) / (_each.Units * Powers.OfTen(all.Scale)));
        }
    }

    /// <summary>The most sessions in all. Null without a budget.</summary>
    public int? Sessions { get; }

    /// <summary>What a member should know beyond the noise of one session.</summary>
    public string Summary => _budget is null
        ? "Even with noise, each session tells a little more, and this series has no budget to stop it."
        : $"Even with noise, each session tells a little more, so this series stops after {Sessions:N0} of them, "
            + $"at ε = {_budget.Epsilon} and δ = {_budget.Delta} in all.";

    /// <summary>Null for an exact series.</summary>
    /// <param name="noise">With the budget, it has passed <see cref="Check"/>.</param>
    public static NoiseBudget? Of(PrivacyLoss? noise, PrivacyLoss? budget) => noise is null ? null : new NoiseBudget(noise, budget);

    /// <summary>On the service's word.</summary>
    public static NoiseBudget? Of(Contracts.Series series) =>
        Of(series.Privacy.Noise is { } noise ? new PrivacyLoss { Epsilon = noise.Epsilon, Delta = noise.Delta } : null, series.Budget);

    public PrivacyLoss SpentBy(int sessions) => new()
    {
        Epsilon = Accounting.EpsilonOf(new ExactNumber(_each.Units * sessions, _each.Scale), _delta),
        Delta = _delta,
    };

    /// <summary>The risk of all the sessions together: as many as the budget allows, or else those so far.</summary>
    public PrivacyRisk? RiskAfter(int sessions) => (_budget ?? SpentBy(sessions)) is var inAll && LossRules.IsWeak(inAll)
        ? new PrivacyRisk
        {
            Code = RiskCodes.WeakNoise,
            Message = $"At ε = {inAll.Epsilon} in all, the sessions together may give away a value that stays the same in them. "
                + $"To prevent it, give a series a budget of {LossRules.WeakEpsilon} or less.",
        }
        : null;

    /// <param name="spent">The sessions that a series has opened, or that a member has answered.</param>
    /// <exception cref="RefusedException"><c>budget-spent</c>.</exception>
    public void RequireRoom(int spent)
    {
        if (spent >= Sessions)
        {
            throw new RefusedException(
                FaultCode.BudgetSpent,
                "budget",
                $"The series' privacy budget of ε = {_budget!.Epsilon} is spent: another session would pass it.",
                "Nothing renews it. A new series starts afresh, but what it tells about the same values adds to what this one did.");
        }
    }

    /// <param name="noise">Its own faults are left to the check of a session.</param>
    internal static void Check(PrivacyLoss? noise, PrivacyLoss? budget, Faults faults)
    {
        if (budget is null || !LossRules.Check(budget, "budget", faults))
        {
            return;
        }

        if (noise is null)
        {
            faults.Add(FaultCode.InvalidNoise, "budget", "Exact figures keep within no budget.", "Give noise too, or leave it out.");
        }
        else if (LossRules.Check(noise, "noise", new Faults()) && new NoiseBudget(noise, budget) is { Sessions: 0 } tooSmall)
        {
            faults.Add(
                FaultCode.InvalidNoise,
                "budget",
                $"It allows no session: at its delta, one costs an epsilon of {tooSmall.SpentBy(1).Epsilon}.",
                "Raise it, or lower the epsilon of the noise.");
        }
    }
}
