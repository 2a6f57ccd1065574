using Depo.Domain;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Route;

/// <summary>Looks again at the deliveries that wait for something which tells route nothing: a time, or another record.</summary>
internal sealed class SetAsideWatch(
    Installation installation, IEnumerable<IDeliveryCondition> all, DeliveryConditions conditions, IStore store, JournalGuard journal,
    TimeProvider clock, ILogger<SetAsideWatch> logger)
    : Recurring(installation.Timing.Tick, clock, logger)
{
    private const int BatchSize = 128;

    private readonly Dictionary<string, RollingScan<Delivery>> scans = all.Where(condition => condition.IsWatched)
        .ToDictionary(condition => condition.Code, _ => new RollingScan<Delivery>(store, Deliveries.All));

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        if (await journal.LatestAsync(cancellation) is { IsAhead: true })
        {
            return false;
        }

        foreach (var (code, scan) in scans)
        {
            var due = new Query<Delivery>(Deliveries.SetAside)
            {
                Prefix = Keys.Prefix(code),
                Before = Keys.Time(Clock.GetUtcNow()),
                Limit = BatchSize,
            };
            await scan.ContinueAsync(due, stored => conditions.HasChangedAsync(stored, cancellation), cancellation);
        }

        return false;
    }
}
