using System.Globalization;
using BlindMean.Grains.Cohorts;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace BlindMean.Grains.Agents;

/// <summary>
/// Deals a session's cohorts to the silos in turn, each with its agents, since most of an agent's calls are with its cohort.
/// Agents are numbered in order of first mention, so neighbours also tend to stay together. The first cohort's agents are
/// dealt in smaller blocks, so that a session of a few hundred with long vectors can still use several silos.
/// </summary>
[GenerateSerializer, Immutable, Alias("block-placement")]
internal sealed class BlockPlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class BlockPlacementAttribute() : PlacementAttribute(new BlockPlacement());

internal sealed class BlockPlacementDirector : IPlacementDirector
{
    private const int SmallBlock = 64;

    private static readonly GrainType Cohort = GrainType.Create(Ids.CohortKind);

    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silos = context.GetCompatibleSilos(target);
        if (silos.Length == 1)
        {
            return Task.FromResult(silos[0]);
        }

        var (session, number) = Ids.Split(target.GrainIdentity.Key.ToString()!);
        var agentsInBlock = number < CohortLayout.Size ? SmallBlock : CohortLayout.Size;
        var block = target.GrainIdentity.Type == Cohort ? number : number / agentsInBlock;
        var first = int.Parse(session.AsSpan(0, 4), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return Task.FromResult(silos.Order().ElementAt((first + block) % silos.Length));
    }
}
