using Depo.Domain;
using Depo.Storage;

namespace Depo.Route;

/// <summary>
/// Sets a delivery aside while it has an obstacle of its own, and gives it back to its lane afterwards. One that is set aside is in none
/// of the lane's indexes. A lane commits only the version of the record that passed here, so setting aside and delivery cannot both win.
/// </summary>
internal sealed class DeliveryConditions(
    IEnumerable<IDeliveryCondition> conditions, IStore store, DeliveryPublisher publisher, JournalGuard journal, Lanes lanes,
    TimeProvider clock)
{
    /// <summary>A delivery as it should be stored: in its lane, set aside, or rejected. Then call <see cref="FinishAsync"/>.</summary>
    public async Task<Delivery> PlaceAsync(Delivery delivery, CancellationToken cancellation)
    {
        var obstacle = await FindObstacleAsync(delivery, cancellation);
        if (obstacle is not { IsFinal: true })
        {
            return Place(delivery, obstacle);
        }

        // A restored store may show as waiting what has long been delivered.
        await journal.EnsureInStepAsync(cancellation);
        return delivery.Rejected(obstacle.Reason, clock.GetUtcNow());
    }

    /// <summary>What follows the storing of a delivery. Repeating it is safe.</summary>
    public async Task FinishAsync(Delivery delivery, CancellationToken cancellation)
    {
        if (delivery is { State: DeliveryState.Waiting, IsSetAside: false, Lane: { } lane })
        {
            lanes.Wake(lane);
        }

        await publisher.AnnounceAsync(delivery, cancellation);
    }

    /// <summary>Changes a record, or creates it, and places it by the conditions in the same compare-and-set.</summary>
    /// <param name="change">Returns null to leave a record as it is.</param>
    /// <returns>The record, for <see cref="FinishAsync"/>.</returns>
    public async Task<Delivery> ChangeAsync(string key, Func<Delivery?, Delivery?> change, CancellationToken cancellation)
    {
        while (true)
        {
            var current = await store.FindAsync(Deliveries.All, key, cancellation);
            if (change(current?.Value) is not { } changed)
            {
                return current?.Value ?? throw new InvalidOperationException("A delivery was not created.");
            }

            var next = await PlaceAsync(changed, cancellation);
            if (current is null
                ? await store.InsertAsync(Deliveries.All, key, next, cancellation)
                : await store.ReplaceAsync(Deliveries.All, key, current.Version, next, cancellation))
            {
                return next;
            }
        }
    }

    /// <summary>Asks the conditions again, and stores and announces what has changed.</summary>
    /// <returns>Whether this version of the record may be committed.</returns>
    public async Task<bool> ReviewAsync(Stored<Delivery> stored, CancellationToken cancellation) =>
        !await HasChangedAsync(stored, cancellation) && !stored.Value.IsSetAside;

    /// <summary>As <see cref="ReviewAsync"/>, but tells whether this version of the record is out of date.</summary>
    public async Task<bool> HasChangedAsync(Stored<Delivery> stored, CancellationToken cancellation)
    {
        var next = await PlaceAsync(stored.Value, cancellation);
        if (ReferenceEquals(next, stored.Value))
        {
            return false;
        }

        if (await store.ReplaceAsync(Deliveries.All, stored.Key, stored.Version, next, cancellation))
        {
            await FinishAsync(next, cancellation);
        }

        return true;
    }

    private async Task<Obstacle?> FindObstacleAsync(Delivery delivery, CancellationToken cancellation)
    {
        if (delivery.State == DeliveryState.Waiting)
        {
            foreach (var condition in conditions.Where(each => delivery.MessageId.Purpose != Purpose.Cancel || each.ConcernsCancelMessages))
            {
                if (await condition.FindObstacleAsync(delivery, cancellation) is { } obstacle)
                {
                    return obstacle;
                }
            }
        }

        return null;
    }

    private Delivery Place(Delivery delivery, Obstacle? obstacle)
    {
        if (obstacle is null)
        {
            return delivery.IsSetAside ? delivery with { IsSetAside = false, Hold = null } : delivery;
        }

        var hold = new Hold(obstacle.Reason, clock.GetUtcNow(), obstacle.Until);
        return delivery is { IsSetAside: true, Hold: { } old } && (old.Reason.Text, old.ReleaseAt) == (hold.Reason.Text, hold.ReleaseAt)
            ? delivery
            : delivery with { IsSetAside = true, Hold = hold };
    }
}
