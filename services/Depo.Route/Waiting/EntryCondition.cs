using Depo.Contracts;
using Depo.Domain;
using Depo.Storage;

namespace Depo.Route;

/// <summary>No entry that it took terms from has been withdrawn. Only the very same entry, entered again, ends the wait.</summary>
internal sealed class EntryCondition(IStore store) : IDeliveryCondition
{
    // The deliveries in hand mostly name the same few entries.
    private readonly SharedReads reads = new();

    public string Code => HoldCodes.EntryWithdrawn;

    public bool IsWatched => true;

    public async ValueTask<Obstacle?> FindObstacleAsync(Delivery delivery, CancellationToken cancellation)
    {
        var entries = delivery.Context.Frozen?.Entries ?? [];
        var records = await Task.WhenAll(entries.Select(used =>
            reads.ReadAsync(used.Id, () => store.GetAsync(TableRecords.All, used.Id, CancellationToken.None), cancellation)));
        return entries.Where((used, place) => records[place]?.IsWithdrawnSince(used.Version) != false).FirstOrDefault() is { } withdrawn
            ? new Obstacle(Reasons.Platform(Code, OutdatedTerms.Withdrawn(withdrawn)))
            : null;
    }
}
