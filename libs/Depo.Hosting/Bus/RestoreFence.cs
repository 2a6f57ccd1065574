using Depo.Storage;

namespace Depo.Hosting;

/// <summary>
/// Keeps events that are newer than the store from being acted on. The broker outlives a restore, and the restored store gives out
/// the attempts and references of such events again. So each event carries a checkpoint, and counts only while the store has that.
/// </summary>
internal sealed class RestoreFence(IStore store, TimeProvider clock)
{
    public const string Header = "Depo-Checkpoint";

    private readonly Checkpoints checkpoints = new(store);

    public Task<string> StampAsync(CancellationToken cancellation) => checkpoints.MakeAsync(cancellation);

    /// <summary>Discarding loses nothing that the store has: ingest publishes each of its inputs again until that has an outcome.</summary>
    public async Task<bool> AdmitAsync(string? checkpoint, CancellationToken cancellation)
    {
        if (checkpoint is null || await checkpoints.HasAsync(checkpoint, cancellation))
        {
            return true;
        }

        var today = DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);
        await store.InsertAsync(DiscardDay.All, $"{today.DayNumber}", new DiscardDay(today), cancellation);
        return false;
    }
}
