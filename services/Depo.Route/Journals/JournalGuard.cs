using System.Collections.Concurrent;
using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Route;

/// <summary>
/// Keeps the journal, and notices when it is ahead of the store. That means a restored backup, in which delivered
/// messages look unsent, so nothing leaves and nothing ends until <c>depo recover</c> has run.
/// </summary>
internal sealed class JournalGuard(
    Installation installation, Journal journal, IStore store, IEvents events, TimeProvider clock, ILogger<JournalGuard> logger)
    : Recurring(installation.Timing.Tick, clock, logger)
{
    public static Phrase Explanation { get; } = Phrase.Of("hold.store-behind");

    // A restore loses the newest entries first, and clocks on a shared volume may disagree on which file has them.
    public const int FilesWatched = 4;

    private const int MarksRemembered = 10_000;

    private readonly SemaphoreSlim turn = new(1);
    private readonly ConcurrentQueue<Delivery> unwritten = new();
    private readonly HashSet<string?> journalled = [];
    private volatile JournalEnd? end;
    private volatile Delivery? ownTail;
    private volatile Comparison? latest;
    private bool? announced;

    /// <summary>As of the last tick, or as of now if the store has not been seen since the start or an outage.</summary>
    public async ValueTask<Comparison> LatestAsync(CancellationToken cancellation) => latest ?? await CompareAsync(cancellation);

    /// <summary>Why a message that the store shows as waiting may have left all the same.</summary>
    public Reason? DoubtAbout(Delivery waiting) =>
        waiting.Context.Trail[0].At <= (end ?? ReadEnd()).DoubtfulUntil
            ? Reasons.Platform(HoldCodes.Recovery, Phrase.Of("hold.journal-damaged")) : null;

    /// <summary>Journals steps that the store has recorded. Call it before they take effect.</summary>
    /// <exception cref="StoreUnavailableException">The store is behind the journal.</exception>
    public async Task RecordAsync(IReadOnlyList<Delivery> deliveries, CancellationToken cancellation)
    {
        // Checked first, since a newer entry that the store does have would hide those that it lost.
        await EnsureInStepAsync(cancellation);
        foreach (var delivery in deliveries)
        {
            unwritten.Enqueue(delivery);
        }

        await turn.WaitAsync(cancellation);
        try
        {
            // Steps that wait together share a flush. Each caller also brings its own, since another may have taken those and failed.
            List<Delivery> entries = [.. deliveries];
            while (unwritten.TryDequeue(out var waiting))
            {
                entries.Add(waiting);
            }

            // A delivery that is stuck comes here at every tick.
            if (entries.Where(entry => !journalled.Contains(entry.CommitId)).DistinctBy(entry => entry.CommitId).ToList() is [_, ..] fresh)
            {
                Append(fresh);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    public async Task EnsureInStepAsync(CancellationToken cancellation)
    {
        if (await IsAheadAsync(cancellation))
        {
            latest = null;
            throw new StoreUnavailableException(Explanation.InEnglish());
        }
    }

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        ReadEnd();
        var (isAhead, _) = await CompareAsync(cancellation);
        if (isAhead != announced)
        {
            await events.PublishAsync(new JournalCompared(isAhead, Clock.GetUtcNow()), cancellation);
            announced = isAhead;
        }

        return false;
    }

    public override void Dispose()
    {
        turn.Dispose();
        base.Dispose();
    }

    // A file must end in the newest step known. An old one that is finished late, and that a backup has, would hide what came after it.
    private void Append(List<Delivery> entries)
    {
        var now = Delivery.NewCommitId();
        var newest = Watched().Where(entry => string.CompareOrdinal(entry.CommitId, now) < 0).Concat(entries)
            .MaxBy(entry => entry.CommitId, StringComparer.Ordinal) ?? entries[^1];
        journal.Append([.. entries.Where(entry => entry.CommitId != newest.CommitId), newest]);
        ownTail = newest;
        if (journalled.Count > MarksRemembered)
        {
            journalled.Clear();
        }

        journalled.UnionWith(entries.Select(entry => entry.CommitId));
    }

    // In this order: the entries that take a damaged line's place are written before its doubt is lifted.
    private JournalEnd ReadEnd() => end = new JournalEnd(journal.DoubtfulUntil(), journal.Tails(FilesWatched));

    private IEnumerable<Delivery> Watched() =>
        (end ?? ReadEnd()).Tails.Append(ownTail).OfType<Delivery>().DistinctBy(entry => entry.CommitId);

    private async Task<Comparison> CompareAsync(CancellationToken cancellation)
    {
        try
        {
            // In this order: the recovery writes what is spent before it brings the store into step.
            return latest = new Comparison(
                await IsAheadAsync(cancellation),
                await SpentReferences.AnyAsync(store, cancellation) || await LostRefusals.AnyAsync(store, cancellation));
        }
        catch (StoreUnavailableException)
        {
            latest = null;
            throw;
        }
    }

    private async Task<bool> IsAheadAsync(CancellationToken cancellation) =>
        (await Task.WhenAll(Watched().Select(entry => store.HasLostAsync(entry, cancellation)))).Contains(true);

    private sealed record JournalEnd(DateTimeOffset? DoubtfulUntil, IReadOnlyList<Delivery> Tails);
}

/// <summary>How the journal stands to the store.</summary>
/// <param name="WasRecovered">Whether the store has been through <c>depo recover</c>.</param>
internal sealed record Comparison(bool IsAhead, bool WasRecovered);
