using System.Text.Json;
using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Reconcile;

/// <summary>The only writer of timelines. Each entry is stored, audited and published, and its breaks are brought up to date.</summary>
internal sealed class TimelineWriter(
    IStore store, AuditTrail trail, IBroadcast broadcast, BreakRegister breaks, PositionBook positions, ReportReviews reports,
    AuditWriter audit, TimeProvider clock)
{
    // Compare-and-set is what keeps a timeline right. Taking turns only keeps one replica's announcements of an id in order.
    private readonly SemaphoreSlim[] turns = [.. Enumerable.Range(0, 4096).Select(_ => new SemaphoreSlim(1))];

    public async Task<Timeline> RecordAsync(InstructionContext context, Entry entry, CancellationToken cancellation)
    {
        var turn = turns[(uint)StringComparer.Ordinal.GetHashCode(context.Id) % turns.Length];
        await turn.WaitAsync(cancellation);
        try
        {
            var sequenceBase = await SequenceBase.ReadAsync(store, cancellation);
            var (stored, isNew) = await store.ChangeAsync(
                Timelines.All,
                context.Id,
                known => Timeline.Append(known, entry with { RecordedAt = clock.GetUtcNow() }, context, sequenceBase),
                cancellation);
            var timeline = stored?.Value ?? throw new InvalidOperationException("A timeline was not created.");
            var number = timeline.Entries.Count;
            if (isNew && timeline.Projection.Status.IsFinal()
                && (number == 1 || !timeline.Through(number - 1).Projection.Status.IsFinal()))
            {
                DepoMetrics.Ended(context.Channel, timeline.Projection.Status);
            }

            // A repeat may be finishing the work of a replica that died half-way.
            IReadOnlyList<int> unaudited = isNew && await IsFinishedAsync(context.Id, timeline, number - 1, cancellation)
                ? [number]
                : await UnauditedAsync(timeline, cancellation);
            var records = unaudited.Select(each => Audit(timeline.Through(each))).ToList();
            var unposted = unaudited.Select(each => timeline.Entries[each - 1]).Prepend(entry).Where(InstructionPostings.Heed);
            await Task.WhenAll(
                Task.WhenAll(unposted.DistinctBy(each => each.Attempt).Select(each => positions.FollowAsync(timeline, each, cancellation))),
                reports.FollowAsync(timeline.Projection, cancellation),
                records.Count > 0 ? trail.AppendAsync(records, cancellation) : Task.CompletedTask,
                AnnounceAsync(unaudited.Append(number).Distinct().Select(each => timeline.Through(each).State), cancellation));

            if (!isNew || Discrepancies.Of(timeline.Projection).Any()
                || (number > 1 && Discrepancies.Of(timeline.Through(number - 1).Projection).Any()))
            {
                await SyncBreaksAsync(timeline, cancellation);
            }

            if (MarkerOf(context.Id, timeline, number) is { } receipt)
            {
                await audit.ConcludeAsync(receipt, cancellation);
            }

            return timeline;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Finishes the work of a timeline's last entry if that was left half done, and notes that it is done.</summary>
    public async Task FinishLastEntryAsync(Stored<Timeline> stored, CancellationToken cancellation)
    {
        var (id, version, timeline) = stored;
        if (!await IsFinishedAsync(id, timeline, timeline.Entries.Count, cancellation))
        {
            await RecordAsync(timeline.Projection.Context, timeline.Entries[^1], cancellation);
        }

        await store.ReplaceAsync(Timelines.All, id, version, new Timeline(timeline.Entries) { IsLastEntryFinished = true }, cancellation);
    }

    /// <summary>Opens the breaks that follow from a timeline, and closes those that no longer do.</summary>
    public async Task SyncBreaksAsync(Timeline timeline, CancellationToken cancellation)
    {
        var wanted = Discrepancies.Of(timeline.Projection).ToList();
        foreach (var discrepancy in wanted)
        {
            await breaks.OpenAsync(discrepancy, cancellation);
        }

        var query = new Query<BreakRecord>(Breaks.ByInstruction) { Prefix = Keys.Prefix(timeline.Projection.Context.Id) };
        await foreach (var known in store.ScanAsync(Breaks.All, query, cancellation))
        {
            if (known.Value is { IsDerived: true, Break.ClosedAt: null } && wanted.TrueForAll(discrepancy => discrepancy.Id != known.Key))
            {
                await breaks.CloseAsync(known.Key, cancellation);
            }
        }
    }

    private static AuditRecord Audit(Timeline timeline)
    {
        var (entry, state) = (timeline.Entries[^1], timeline.State);
        return new AuditRecord(
            AuditKeys.OfEntry(timeline.Entries.Count), entry.At, JsonNamingPolicy.KebabCaseLower.ConvertName($"{entry.Kind}"),
            TimelineSteps.Tell(entry).InEnglish())
        {
            Actor = entry.Actor,
            ApprovedBy = entry.Approver(),
            Seal = Seal.Of(entry),
            InstructionId = state.Id,
            Channel = state.Channel,
            Files = AuditWriter.Hashes(entry.Files),
            State = state,
        };
    }

    // The sweep repeats an input only until its outcome, so an interim entry gets a marker of its own.
    // Without that, the next entry finishes its work, or UnfinishedEntries does if none comes.
    private static string? MarkerOf(string id, Timeline timeline, int number) =>
        number > 0 && timeline.Entries[number - 1].IsInterim() ? Keys.Of("entry", id, $"{number}") : null;

    private async Task<bool> IsFinishedAsync(string id, Timeline timeline, int number, CancellationToken cancellation) =>
        MarkerOf(id, timeline, number) is not { } receipt
            || await store.GetAsync(ProcessedMarkers.All, receipt, cancellation) is not null;

    private async Task<List<int>> UnauditedAsync(Timeline timeline, CancellationToken cancellation)
    {
        var audited = await trail.FindKeysAsync(AuditTrail.TagOf(timeline.Projection.Context.Id), cancellation);
        return [.. Enumerable.Range(1, timeline.Entries.Count).Where(number => !audited.Contains(AuditKeys.OfEntry(number)))];
    }

    private async Task AnnounceAsync(IEnumerable<InstructionState> states, CancellationToken cancellation)
    {
        foreach (var state in states)
        {
            await broadcast.PublishAsync(Exchanges.Status, state, cancellation);
        }
    }
}
