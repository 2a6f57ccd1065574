using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.Hosting.Checks;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Validate;

/// <summary>Holds the trades that the firm's tables cannot resolve, and has them checked again when a change makes a difference.</summary>
internal sealed class WaitingTrades(
    Installation installation, IStore store, IEvents events, TableLookup tables, TimeProvider clock, ILogger<WaitingTrades> logger)
    : Recurring(installation.Timing.Tick, clock, logger), IHandler<TableChanged>
{
    private static readonly Collection<Wait> Waits = new("waiting-trades");

    private readonly RollingScan<Wait> scan = new(store, Waits);

    // A loaded sheet is many changes, and one look serves all that came before it.
    private long changes;
    private long changesSeen;

    // A look without a change finds the changes that were missed and removes the waits that are over. Only the first reads them all.
    private DateTimeOffset nextLook;

    public Task HandleAsync(TableChanged message, CancellationToken cancellation)
    {
        if (message.Status == VersionStatus.Effective)
        {
            Interlocked.Increment(ref changes);
        }

        return Task.CompletedTask;
    }

    public async Task HoldAsync(SubmissionReceived trade, IReadOnlyList<Finding> missing, CancellationToken cancellation)
    {
        // Each repeat is the same hold, until something else is missing.
        var (reason, now) = (ReasonFor(missing), Clock.GetUtcNow());
        var (stored, isNew) = await store.ChangeAsync(
            Waits,
            Rendering.KeyOf(trade.Context, MessageId.New),
            known => known?.Reason.Text == reason.Text
                ? null
                : new Wait(trade, reason, known?.Since >= now ? known.Since.AddTicks(1) : now),
            cancellation);
        await events.PublishAsync(new MessageHeld(trade.Context, MessageId.New, reason, stored?.Value.Since ?? now), cancellation);

        // What it lacks may have been entered just before it was stored here.
        if (isNew)
        {
            await ReviewAsync(trade, reason, cancellation);
        }
    }

    public async Task<bool> WasHeldAsync(InstructionContext context, CancellationToken cancellation) =>
        await store.FindAsync(Waits, Rendering.KeyOf(context, MessageId.New), cancellation) is not null;

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        var (latest, query) = (Interlocked.Read(ref changes), new Query<Wait>());
        if (latest != changesSeen || nextLook == default)
        {
            await foreach (var batch in store.ScanAsync(Waits, query, cancellation).Chunk(query.Limit))
            {
                await Task.WhenAll(batch.Select(stored => LookAtAsync(stored, cancellation)));
            }
        }
        else if (Clock.GetUtcNow() >= nextLook)
        {
            await scan.ContinueAsync(query, stored => LookAtAsync(stored, cancellation), cancellation);
        }
        else
        {
            return false;
        }

        (changesSeen, nextLook) = (latest, Clock.GetUtcNow() + installation.Timing.LongestSweep);
        return false;
    }

    private static Reason ReasonFor(IReadOnlyList<Finding> missing) => Reasons.Platform(
        HoldCodes.Unresolved, Phrase.Of("hold.unresolved", Phrase.Join("; ", missing.Select(finding => finding.ToPhrase()))));

    /// <returns>Whether it is over, or is being checked again.</returns>
    private async Task<bool> LookAtAsync(Stored<Wait> stored, CancellationToken cancellation) => await IsOverAsync(stored, cancellation)
        ? await store.RemoveAsync(Waits, stored.Key, stored.Version, cancellation)
        : await ReviewAsync(stored.Value.Trade, stored.Value.Reason, cancellation);

    private async Task<bool> ReviewAsync(SubmissionReceived trade, Reason reason, CancellationToken cancellation)
    {
        var differs = ReasonFor((await tables.ResolveAsync(trade, cancellation)).Missing).Text != reason.Text;
        if (differs)
        {
            await events.PublishAsync(trade, cancellation);
        }

        return differs;
    }

    private async Task<bool> IsOverAsync(Stored<Wait> wait, CancellationToken cancellation) =>
        await store.FindAsync(Rendering.All, wait.Key, cancellation) is not null
        || ((await store.GetAsync(Timelines.All, wait.Value.Trade.Context.Id, cancellation))?.Projection is { } projection
            && projection.Context.Attempt >= wait.Value.Trade.Context.Attempt && projection.Status.IsFinal());

    private sealed record Wait(SubmissionReceived Trade, Reason Reason, DateTimeOffset Since);
}
