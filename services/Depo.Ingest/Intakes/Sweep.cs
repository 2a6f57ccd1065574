using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>
/// Publishes each input again, with back-off, until reconcile shows its outcome. That finishes the work of a crashed
/// stage, restarts the embedded mode after a kill, and refills a broker that came back empty.
/// </summary>
internal sealed class Sweep(
    Installation installation, IStore store, IntakeWriter book, IEvents events, TimeProvider clock, ILogger<Sweep> logger)
    : Recurring(installation.Timing.Tick, clock, logger)
{
    private const int BatchSize = 250;

    // A pipeline that is working through a backlog has lost little, and repeats would only lengthen its queue.
    private const int RepeatsWhileQueued = 1;
    private const int RepeatsWhileFlowing = 20;
    private const int RepeatsWhileStill = 1000;

    private readonly HeldGroups groups = new(installation, store, clock);

    // When the bus was last found empty, until what came before then has been repeated. The embedded bus starts so.
    private Loss? loss = installation.RabbitMq is null ? new(clock.GetUtcNow()) : null;

    // Outcomes come in bursts, so a round that finds none does not yet mean that the pipeline stands still.
    private DateTimeOffset flowsUntil;

    /// <summary>Whether so many inputs are overdue that no more should be taken over HTTP.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>Whether events wait in the broker. An input without an outcome is then most likely among them.</summary>
    public bool HasQueue { get; set; }

    /// <summary>The broker has lost what it held, so nothing waits for its turn.</summary>
    public void RepeatAll()
    {
        Volatile.Write(ref loss, new(Clock.GetUtcNow()));
        Wake();
    }

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        if (Volatile.Read(ref loss) is { } known)
        {
            await RepeatAllAsync(known.FoundAt, cancellation);
            Interlocked.CompareExchange(ref loss, null, known);
        }

        var overdue = new Query<Intake>(Intake.Due) { Before = Keys.Time(Clock.GetUtcNow()), Limit = BatchSize };
        try
        {
            await PublishUnpublishedAsync(cancellation);
            groups.StartRound();

            // In this order, or one that an action takes out of its group would be in neither.
            await SweepHeldAsync(cancellation);
            await SweepAsync(overdue, turn: null, cancellation);
        }
        finally
        {
            IsBehind = await HasBacklogAsync(overdue, cancellation);
        }

        return false;
    }

    // What has been repeated is no longer overdue, but a stalled pipeline still owes its outcome.
    private async Task<bool> HasBacklogAsync(Query<Intake> overdue, CancellationToken cancellation)
    {
        var putOff = new Query<Intake>(Intake.Late) { From = overdue.Before, Limit = BatchSize };
        if (IsBehind)
        {
            // Intake should open again as soon as the pipeline has caught up, not when each of these is next due.
            await foreach (var batch in store.ScanAsync(Intake.All, putOff, cancellation).Chunk(BatchSize))
            {
                if ((await ConcludeAsync(batch, cancellation)).Open.Count == batch.Length)
                {
                    break;
                }
            }
        }

        var most = installation.Limits.Backlog;
        return await store.CountAsync(Intake.All, overdue with { Limit = most }, cancellation)
            + await store.CountAsync(Intake.All, putOff with { Limit = most }, cancellation) >= most;
    }

    private async Task RepeatAllAsync(DateTimeOffset takenBefore, CancellationToken cancellation)
    {
        var query = new Query<Intake>(Intake.Due) { Limit = BatchSize };
        await foreach (var batch in store.ScanAsync(Intake.All, query, cancellation).Chunk(BatchSize))
        {
            var earlier = batch.Where(
                stored => stored.Value.Sweeps > 0 || stored.Value.DueAt <= takenBefore + installation.Timing.FirstSweep).ToList();
            var (open, _) = await ConcludeAsync(earlier, cancellation);
            await Task.WhenAll(open.Select(stored => events.PublishAsync(stored.Value.Event, cancellation)));
        }
    }

    // These are in no queue, so they need not wait until they are overdue.
    private async Task PublishUnpublishedAsync(CancellationToken cancellation)
    {
        foreach (var keys in book.Unpublished.Keys.Chunk(BatchSize))
        {
            await Task.WhenAll(keys.Select(async key =>
            {
                if (await store.GetAsync(Intake.All, key, cancellation) is { DueAt: not null } intake)
                {
                    await events.PublishAsync(intake.Event, cancellation);
                }

                book.Unpublished.TryRemove(key, out _);
            }));
        }
    }

    private async Task SweepHeldAsync(CancellationToken cancellation)
    {
        var query = Intake.GroupAfter(group: null);
        while (await store.QueryAsync(Intake.All, query, cancellation) is { Items: [{ Value: { HeldIn: { } group } first }] })
        {
            query = Intake.GroupAfter(group);
            if (first.DueAt < Clock.GetUtcNow() && await groups.TurnOfAsync(group, cancellation) is { LooksLeft: > 0 } turn)
            {
                await SweepAsync(Intake.Members(group) with { Before = Keys.Time(Clock.GetUtcNow()) }, turn, cancellation);
            }
        }
    }

    /// <param name="turn">Null for the inputs that are in no group.</param>
    private async Task SweepAsync(Query<Intake> overdue, Turn? turn, CancellationToken cancellation)
    {
        var repeats = 0;
        do
        {
            var slice = await store.QueryAsync(
                Intake.All, overdue with { Limit = Math.Min(BatchSize, turn?.LooksLeft ?? BatchSize) }, cancellation);
            var (open, sawFlow) = await ConcludeAsync(slice.Items, cancellation);
            flowsUntil = sawFlow ? Clock.GetUtcNow() + installation.Timing.FirstSweep : flowsUntil;
            var most = HasQueue ? RepeatsWhileQueued : Clock.GetUtcNow() < flowsUntil ? RepeatsWhileFlowing : RepeatsWhileStill;
            var allowed = Math.Max(0, most - repeats);
            var looks = await Task.WhenAll(open.Take(allowed).Select(stored => RepeatAsync(stored, cancellation)));
            repeats += looks.Count(look => look.IsRepeated);
            turn?.Note(looks);
            overdue = overdue with { Cursor = open.Count > allowed ? null : slice.Next };
        }
        while (overdue.Cursor is not null && turn is not { LooksLeft: <= 0 });
    }

    /// <summary>Marks those that have their outcome.</summary>
    /// <returns>The others, and whether any had come through without a repeat.</returns>
    private async Task<(List<Stored<Intake>> Open, bool SawFlow)> ConcludeAsync(
        IReadOnlyList<Stored<Intake>> batch, CancellationToken cancellation)
    {
        var outcomes = await Task.WhenAll(batch.Select(stored => stored.Value.HasOutcomeAsync(store, cancellation)));
        var byOutcome = batch.Zip(outcomes).ToLookup(pair => pair.Second, pair => pair.First);
        await Task.WhenAll(byOutcome[true].Select(async done =>
        {
            await UngroupAsync(done.Value.Event, cancellation);
            await store.ReplaceAsync(Intake.All, done.Key, done.Version, done.Value with { DueAt = null, HeldIn = null }, cancellation);
        }));
        return ([.. byOutcome[false]], byOutcome[true].Any(done => done.Value.Sweeps == 0));
    }

    // An action, such as an approval, may have ended the wait of one instruction. That one must not wait for its turn in a large group.
    private Task UngroupAsync(PipelineEvent done, CancellationToken cancellation)
    {
        var soon = Clock.GetUtcNow() + installation.Timing.FirstSweep;
        return done is InstructionEvent { Context.Id: var id } and not SubmissionReceived
            ? store.ChangeAsync(
                Intake.All,
                Intake.KeyOf(id),
                known => known is { DueAt: { } due, Sweeps: > 0 } && (known.HeldIn is not null || due > soon)
                    ? known with { HeldIn = null, DueAt = due < soon ? due : soon }
                    : null,
                cancellation)
            : Task.CompletedTask;
    }

    private async Task<Look> RepeatAsync(Stored<Intake> stored, CancellationToken cancellation)
    {
        var (intake, timing, now) = (stored.Value, installation.Timing, Clock.GetUtcNow());
        var held = intake.Event is SubmissionReceived { Context: var context } ? await groups.FindHeldAsync(context, cancellation) : null;
        var stillWaits = held is null ? null : await groups.StillWaitsAsync(held, cancellation);

        // Route has just told of an outage, so it has the message, and tries again by itself.
        var canWait = held is null
            ? await IsBeingAppliedAsync(intake, cancellation)
            : stillWaits ?? (held.Reason?.Code == HoldCodes.Outage && intake.Sweeps == 0);
        if (!canWait)
        {
            await events.PublishAsync(intake.Event, cancellation);
        }

        var wait = timing.FirstSweep * Math.Pow(2, Math.Min(intake.Sweeps + 1, 16));
        var sendAt = stillWaits == true && held?.Reason?.Code == HoldCodes.Scheduled ? held.ReleaseAt : null;
        var later = intake with
        {
            Sweeps = intake.Sweeps + 1,
            DueAt = sendAt + timing.FirstSweep ?? now + (wait < timing.LongestSweep ? wait : timing.LongestSweep),
            IsLate = held is null ? true : null,
            HeldIn = held is null || stillWaits == false || sendAt is not null ? null : HeldGroups.GroupOf(held),
        };
        await store.ReplaceAsync(Intake.All, stored.Key, stored.Version, later, cancellation);
        return new Look(!canWait, later.HeldIn is not null && later.HeldIn == intake.HeldIn ? held?.Context : null);
    }

    // Reconcile is working through its parts, and a repeat would only have the whole file read again.
    private async Task<bool> IsBeingAppliedAsync(Intake intake, CancellationToken cancellation) =>
        intake.Event is FileReceived { IntakeId: var intakeId }
        && (await store.QueryAsync(FileProgress.All, FileProgress.Of(intakeId), cancellation)).Items
            .Any(progress => Clock.GetUtcNow() - progress.Value.At < installation.Timing.FirstSweep);

    private sealed record Loss(DateTimeOffset FoundAt);
}
