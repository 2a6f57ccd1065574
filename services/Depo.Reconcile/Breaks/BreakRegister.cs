using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Reconcile;

/// <summary>The only writer of breaks. Opening or closing one twice is the same as once.</summary>
internal sealed class BreakRegister(
    Installation installation, IStore store, IBroadcast broadcast, AuditWriter audit, AlertOutbox alerts, TimeProvider clock)
{
    /// <summary>Opens it, or opens it again if it closed by itself. One that a person resolved stays so.</summary>
    public Task OpenAsync(Discrepancy discrepancy, CancellationToken cancellation) => ChangeAsync(
        discrepancy.Id,
        known => known is { IsResolved: true } or { OpensAt: null, Break.ClosedAt: null } ? null : Opened(Describe(discrepancy, known)),
        cancellation);

    /// <summary>Opens it or, if it is open, gives it the evidence as it is now.</summary>
    public Task RestateAsync(Discrepancy discrepancy, CancellationToken cancellation) =>
        ChangeAsync(discrepancy.Id, known => Restated(discrepancy, known), cancellation);

    /// <summary>
    /// A file has failed. If it came after its break was resolved, that opens again. If this was a retry, the history says that it failed.
    /// </summary>
    /// <param name="mayDiffer">Whether an open break takes the new evidence though nobody asked for a retry.</param>
    public Task QuarantineAsync(Discrepancy discrepancy, DateTimeOffset arrivedAt, bool mayDiffer, CancellationToken cancellation) =>
        ChangeAsync(
            discrepancy.Id,
            known => known switch
            {
                { IsResolved: true } => arrivedAt > known.Break.ClosedAt ? Opened(Describe(discrepancy, known)) : null,
                not { OpensAt: null, Break.ClosedAt: null } => Opened(Describe(discrepancy, known)),
                _ when known.Break.History.LastOrDefault(step => step.Action is "opened" or "retried" or "failed")?.Action == "retried" =>
                    Noted(Updated(discrepancy, known), Told("failed", discrepancy.Detail)),
                _ => mayDiffer ? Updated(discrepancy, known) : null,
            },
            cancellation);

    /// <summary>Opens these, and closes every other of their kind.</summary>
    public async Task KeepOnlyAsync(string kind, IReadOnlyList<Discrepancy> wanted, CancellationToken cancellation)
    {
        foreach (var discrepancy in wanted)
        {
            await RestateAsync(discrepancy, cancellation);
        }

        var open = new Query<BreakRecord>(Breaks.OpenByKind) { Prefix = Keys.Prefix(kind) };
        await foreach (var known in store.ScanAsync(Breaks.All, open, cancellation))
        {
            if (wanted.All(discrepancy => discrepancy.Id != known.Key))
            {
                await CloseAsync(known.Key, cancellation);
            }
        }
    }

    public async Task<bool> IsResolvedAsync(string id, CancellationToken cancellation) =>
        await store.GetAsync(Breaks.All, id, cancellation) is { IsResolved: true };

    /// <summary>Opens it after a short grace, unless it is closed before then.</summary>
    public Task SuspectAsync(Discrepancy discrepancy, CancellationToken cancellation) =>
        SuspectAsync(discrepancy, TimeSpan.Zero, cancellation);

    /// <param name="patience">How long to wait besides the grace.</param>
    public Task SuspectAsync(Discrepancy discrepancy, TimeSpan patience, CancellationToken cancellation) => ChangeAsync(
        discrepancy.Id,
        known => known is { IsResolved: true } or { OpensAt: not null } or { Break.ClosedAt: null }
            ? null
            : Describe(discrepancy, known) with { OpensAt = clock.GetUtcNow() + installation.Timing.Grace + patience },
        cancellation);

    /// <summary>The grace of a suspected one is over.</summary>
    public Task ConfirmAsync(string id, CancellationToken cancellation) =>
        ChangeAsync(id, known => known is { OpensAt: not null } ? Opened(known) : null, cancellation);

    /// <summary>Its cause is gone.</summary>
    public Task CloseAsync(string id, CancellationToken cancellation) => ChangeAsync(
        id,
        known => known switch
        {
            { OpensAt: not null } =>
                known with { OpensAt = null, Break = known.Break with { ClosedAt = known.Break.ClosedAt ?? clock.GetUtcNow() } },
            { Break.ClosedAt: null } => Closed(known, new BreakStep(clock.GetUtcNow(), "closed")),
            _ => null,
        },
        cancellation);

    /// <param name="seen">How many steps of its history the person saw.</param>
    public Task ResolveAsync(string id, BreakStep step, int? seen, CancellationToken cancellation) => ChangeAsync(
        id,
        known => known is { OpensAt: null, Break.ClosedAt: null } && !known.Break.History.Contains(step) && !known.HasChangedSince(seen)
            ? Closed(known, step) with { IsResolved = true }
            : null,
        cancellation);

    /// <summary>Keeps a resolution for a second person. It lapses if the break changes or closes, or a later one is proposed.</summary>
    public Task ProposeAsync(string id, BreakStep step, Person proposer, int? seen, CancellationToken cancellation) => ChangeAsync(
        id,
        known => known is { OpensAt: null, Break: { ClosedAt: null } open } && !open.History.Contains(step)
            && !(open.ProposedResolution?.At > step.At) && !known.HasChangedSince(seen)
            ? Noted(known with { Proposer = proposer, Break = open with { ProposedResolution = step } }, step)
            : null,
        cancellation);

    /// <summary>Resolves it as was proposed, or notes the refusal.</summary>
    public Task DecideAsync(ResolutionDecided decision, CancellationToken cancellation) => ChangeAsync(
        decision.BreakId,
        known => known?.Break.ProposedResolution is not { } proposal || proposal.At != decision.ProposedAt ? null
            : !decision.IsApproved ? Noted(Unproposed(known), new BreakStep(decision.At, "refused", decision.Actor, decision.Comment))
            : Closed(known with { IsResolved = true }, Approved(proposal, decision)),
        cancellation);

    /// <summary>Adds a step to an open break's history, once.</summary>
    public Task NoteAsync(string id, BreakStep step, CancellationToken cancellation) => ChangeAsync(
        id,
        known => known is { Break.ClosedAt: null } && !known.Break.History.Contains(step) ? Noted(known, step) : null,
        cancellation);

    /// <summary>The same for a break that is open or closed, so that what a person writes as it closes is kept.</summary>
    public Task RemarkAsync(string id, BreakStep step, CancellationToken cancellation) =>
        ChangeAsync(id, known => known is not null && !known.Break.History.Contains(step) ? Noted(known, step) : null, cancellation);

    /// <summary>Audits and publishes the steps that have not been.</summary>
    public async Task AnnounceAsync(BreakRecord record, CancellationToken cancellation)
    {
        var found = record.Break;
        foreach (var (index, step) in found.History.Index().Skip(record.Announced))
        {
            var auditRecord = new AuditRecord(
                AuditKeys.OfBreak(found.Id, index), step.At, $"break-{step.Action}",
                $"{found.Kind} {found.Id}: {step.Comment ?? found.Detail}");
            await audit.RecordAsync(
                auditRecord with
                {
                    Actor = step.By,
                    ApprovedBy = step.ApprovedBy,
                    InstructionId = found.InstructionId,
                    Channel = found.Channel,
                },
                cancellation);
            if (step.Action == "opened")
            {
                var alert = new Alert($"{found.Id}-{index}", AlertKinds.Break, step.At, $"New break, {found.Kind}: {found.Detail}");
                await alerts.RaiseAsync(alert with { Channel = found.Channel, Break = found }, cancellation);
            }
        }

        await broadcast.PublishAsync(Exchanges.Breaks, record.At(clock.GetUtcNow()), cancellation);
        await store.ChangeAsync(
            Breaks.All,
            found.Id,
            known => known?.Announced < found.History.Count ? known with { Announced = found.History.Count } : null,
            cancellation);
    }

    private static BreakRecord Noted(BreakRecord record, BreakStep step) =>
        record with { Break = record.Break with { History = [.. record.Break.History, step] } };

    private static BreakRecord Closed(BreakRecord record, BreakStep step) =>
        Noted(Unproposed(record with { Break = record.Break with { ClosedAt = step.At } }), step);

    private static BreakRecord Unproposed(BreakRecord record) =>
        record with { Proposer = null, Break = record.Break with { ProposedResolution = null } };

    private static BreakStep Approved(BreakStep proposal, ResolutionDecided decision) => proposal with
    {
        At = decision.At,
        Action = "resolved",
        ApprovedBy = decision.Actor,
        Comment = string.IsNullOrWhiteSpace(decision.Comment) ? proposal.Comment : $"{proposal.Comment}; {decision.Comment}",
    };

    private async Task ChangeAsync(string id, Func<BreakRecord?, BreakRecord?> change, CancellationToken cancellation)
    {
        var (stored, changed) = await store.ChangeAsync(Breaks.All, id, change, cancellation);
        if (changed && stored?.Value is { } record && record.Announced < record.Break.History.Count)
        {
            await AnnounceAsync(record, cancellation);
        }
    }

    private BreakStep Told(string action, Phrase detail) =>
        new(clock.GetUtcNow(), action, Comment: detail.InEnglish()) { Phrase = detail };

    private BreakRecord? Restated(Discrepancy discrepancy, BreakRecord? known) => known switch
    {
        { IsResolved: true } => null,
        { OpensAt: null, Break.ClosedAt: null } => Updated(discrepancy, known),
        _ => Opened(Describe(discrepancy, known)),
    };

    private BreakRecord Updated(Discrepancy discrepancy, BreakRecord open) =>
        open.Break.Detail == discrepancy.Detail.InEnglish() && open.Break.InstructionId == discrepancy.InstructionId
            ? Describe(discrepancy, open)
            : Noted(Unproposed(Describe(discrepancy, open)), Told("changed", discrepancy.Detail));

    private BreakRecord Opened(BreakRecord record)
    {
        var step = new BreakStep(clock.GetUtcNow(), "opened");
        return record with
        {
            OpensAt = null,
            Break = record.Break with { OpenedAt = step.At, ClosedAt = null, History = [.. record.Break.History, step] },
        };
    }

    private BreakRecord Describe(Discrepancy discrepancy, BreakRecord? earlier) => new(new Break
    {
        Id = discrepancy.Id,
        Kind = discrepancy.Kind,
        InstructionId = discrepancy.InstructionId,
        Channel = discrepancy.Channel,
        Detail = discrepancy.Detail.InEnglish(),
        Phrase = discrepancy.Detail,
        Findings = discrepancy.Findings,
        Ours = discrepancy.Ours,
        Theirs = discrepancy.Theirs,
        CanRetry = discrepancy.Retry is not null,
        OpenedAt = earlier?.Break.OpenedAt ?? clock.GetUtcNow(),
        ClosedAt = earlier?.Break.ClosedAt,
        ProposedResolution = earlier?.Break.ProposedResolution,
        History = earlier?.Break.History ?? [],
    })
    {
        IsDerived = discrepancy.IsDerived,
        Retry = discrepancy.Retry,
        Position = discrepancy.Position,
        Proposer = earlier?.Proposer,
        Announced = earlier?.Announced ?? 0,
    };
}
