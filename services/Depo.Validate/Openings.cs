using Depo.Domain;
using Depo.Hosting;
using Depo.Hosting.Checks;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Validate;

/// <summary>
/// Holds a repo's close until its opening has been written or has ended, and then has the close checked. An omnibus report waits in the
/// same way for the report that gives its opening balances, and a change for its original.
/// </summary>
internal sealed class Openings(Installation installation, IStore store, IEvents events, TimeProvider clock, ILogger<Openings> logger)
    : Recurring(installation.Timing.Tick, clock, logger)
{
    private static readonly Index<Wait> Open = new("open", wait => wait.IsOver ? null : wait.Opens);
    private static readonly Collection<Wait> Waits = new("awaited-openings", Open);

    private readonly AttemptProgress attempts = new(store);
    private readonly References references = new(store);
    private readonly RollingScan<Wait> scan = new(store, Waits);

    public async Task HoldAsync(SubmissionReceived close, Awaited awaited, CancellationToken cancellation)
    {
        var (context, opens) = (close.Context, awaited.Name);
        await store.ChangeAsync(
            Waits, Rendering.KeyOf(context, MessageId.New), known =>
                known is { IsOver: false } && (known.Opens, known.Close.OpeningAttempt) == (opens, close.OpeningAttempt)
                    ? null
                    : new Wait(close, opens) { IsReference = awaited.IsReference ? true : null }, cancellation);

        // The time is that of its intake, so that each repeat is the same hold.
        await events.PublishAsync(new MessageHeld(context, MessageId.New, awaited.Reason, context.Trail[0].At), cancellation);
    }

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        await scan.ContinueAsync(new Query<Wait>(Open), stored => EndIfOverAsync(stored, cancellation), cancellation);
        return false;
    }

    private async Task<bool> EndIfOverAsync(Stored<Wait> stored, CancellationToken cancellation)
    {
        var (key, version, wait) = stored;
        if (!await attempts.HasEndedAsync(wait.Close.Context.Id, wait.Close.Context.Attempt, cancellation))
        {
            if (await FindIdAsync(wait, cancellation) is not { } id
                || !await attempts.IsDecidedAsync(id, wait.Close.OpeningAttempt, cancellation))
            {
                return false;
            }

            await events.PublishAsync(wait.Close, cancellation);
        }

        await store.ReplaceAsync(Waits, key, version, wait with { IsOver = true }, cancellation);
        return true;
    }

    private async Task<string?> FindIdAsync(Wait wait, CancellationToken cancellation) =>
        wait.IsReference != true ? wait.Opens
        : installation.FindChannel(wait.Close.Context.Channel) is { } channel
            ? await references.FindHolderAsync(channel, wait.Opens, cancellation)
        : null;

    private sealed record Wait(SubmissionReceived Close, string Opens, bool IsOver = false)
    {
        /// <summary>True where <see cref="Opens"/> is a reference, and not an id.</summary>
        public bool? IsReference { get; init; }
    }
}
