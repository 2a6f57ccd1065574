using System.Diagnostics;
using System.Text;
using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>Who hands something in, and the bytes as they came where no folder keeps them.</summary>
internal sealed record Origin(Caller Caller, Phrase Way, ReadOnlyMemory<byte>? Original = null, string? TraceParent = null)
{
    public string OriginalName { get; init; } = "submitted.json";

    public bool IsOmnibusTable { get; init; }

    /// <summary>The bus and the folders are guarded by the broker and the file system, not by tokens.</summary>
    public static Origin Of(string name, Phrase way) => new(new Caller(name, [Role.Submitter]), way);
}

/// <summary>Tells a new submission from a repeat, a correction and a conflict.</summary>
internal sealed class Submissions(
    Installation installation, IStore store, IntakeWriter book, Succession succession, TableLookup tables, TradeChanges trades,
    TimeProvider clock)
    : IHandler<SubmitSystemDocument>
{
    // A sheet puts tens of thousands of events on the bus at once, and the embedded mode holds them all in memory.
    private const int InlineBytes = 2048;

    public Task HandleAsync(SubmitSystemDocument message, CancellationToken cancellation) =>
        SubmitAsync(message.Document, Origin.Of("platform", Phrase.Of("step.made-by-platform")), cancellation);

    public async Task<Verdict> SubmitAsync(Submission submission, Origin origin, CancellationToken cancellation)
    {
        var content = await store.PackAsync(SubmissionJson.Canonical(submission), cancellation);
        NamedFile[] original = origin.Original is { } bytes
            ? [new NamedFile(origin.OriginalName, await store.PackAsync(bytes, cancellation))]
            : [];

        // Only to know a trade's channel, and what to show meanwhile. Validate resolves it for good.
        var resolution = submission is Trade ? await tables.ResolveAsync(submission, cancellation) : null;
        var context = NewTicket(submission.Id, resolution?.Channel ?? submission.Channel, content.Hash, origin) with
        {
            Type = (submission as Document)?.Type,
            Terms = submission switch
            {
                Instruction instruction => TermsOf(instruction),
                Document document => installation.FindChannel(document.Channel)?.Dialect.Omnibus?.TermsOf(document),
                _ => resolution?.Terms,
            },
            IsTrade = submission is Trade ? true : null,
            Hold = submission is Instruction { Hold: true } or Trade { Hold: true } ? true : null,
            SendAt = installation.FindChannel(submission.Channel) is { } channel
                ? DateOrTime.InstantOf((submission as Instruction)?.SendAt, channel.Profile)
                : null,
            Replaces = submission.Replaces,
        };
        var kind = submission switch
        {
            Instruction => SubmissionKind.Instruction,
            Trade => SubmissionKind.Trade,
            _ => SubmissionKind.Document,
        };
        var opening = await FindAwaitedAsync(submission, cancellation);
        var received = new SubmissionReceived(context, kind, new MessageContent(content))
        {
            OpeningAttempt = opening?.Context.Attempt,
            NeedsTables = submission.NeedsTables() ? true : null,
            SenderChannels = submission is Trade ? origin.Caller.Channels : null,
            Table = origin.IsOmnibusTable ? original[0].Content.WithoutBytes() : null,
        };
        var predecessor = await trades.PredecessorOfAsync(submission, cancellation);
        var verdict = await AdmitAsync(received, predecessor, original, origin.Caller, cancellation);
        if (verdict.State is { Terms: { ReportDate: { } day, Account: { } account } } state && !state.Status.IsFinal())
        {
            var intake = new ReportIntake(state.Id, state.Attempt, day, context.Trail[0].At);
            await store.InsertAsync(ReportIntakes.All, ReportIntakes.KeyOf(state.Channel, account, intake), intake, cancellation);
        }

        if (submission is Trade { Amends: not null } correction)
        {
            await trades.FollowCorrectionAsync(correction, context.Channel, verdict, origin.Caller, cancellation);
        }

        return verdict;
    }

    /// <summary>A ready-made file's id is its channel and its reference, and its content is its unwrapped body.</summary>
    public Task<Verdict> SubmitReadyMadeAsync(
        Channel channel, ParsedMessage message, IReadOnlyList<NamedFile> files, Origin origin, CancellationToken cancellation)
    {
        var id = $"{channel.Name}:{message.Facts.Reference}";
        id = id.Length <= 64 ? id : $"{channel.Name}:{Payload.HashOf(Encoding.UTF8.GetBytes(id))[..32]}";
        var context = NewTicket(id, channel.Name, Payload.HashOf(message.Content.Span), origin) with { Type = message.Type };
        var packed = new MessageContent(files[0].Content, files.ElementAtOrDefault(1)?.Content);
        return AdmitAsync(
            new SubmissionReceived(context, SubmissionKind.ReadyMade, packed), predecessor: null, files, origin.Caller, cancellation);
    }

    /// <summary>How a submission would be answered as things stand. It changes nothing.</summary>
    /// <param name="channel">For a trade, the one that the tables give it.</param>
    public async Task<Admission> ForeseeAsync(Submission submission, string channel, Caller caller, CancellationToken cancellation)
    {
        var hash = Payload.HashOf(SubmissionJson.Canonical(submission));
        var context = NewTicket(submission.Id, channel, hash, new Origin(caller, Phrase.Of("step.made-by-platform")));
        var known = await book.FindAsync(submission.Id, cancellation);
        if (known is not null && IsHidden(known, caller))
        {
            return new(context, PipelineFindings.IdTaken.Error("id", submission.Id));
        }

        if (known is not null && known.HasHad(hash))
        {
            return new(context, Conflict: null) { Repeated = known.State };
        }

        var place = known is not null && Conflict(known) is { } inUse ? new Place(inUse)
            : await trades.PredecessorOfAsync(submission, cancellation) is { } predecessor
                ? await succession.FindPlaceAsync(submission.Id, predecessor, caller, cancellation)
                : null;
        var opening = await FindAwaitedAsync(submission, cancellation);
        var attempt = context with { Attempt = (known?.Context.Attempt ?? 0) + 1, Amended = place?.Amended };
        return new(attempt with { Replaces = place?.Conflict is null ? submission.Replaces : null }, place?.Conflict)
        {
            OpeningAttempt = opening?.Context.Attempt,
        };
    }

    /// <param name="channel">Empty for a trade whose book is not in the tables.</param>
    public static Finding ChannelForbidden(Caller caller, string channel) => channel == ""
        ? TableFindings.EveryChannelNeeded.Error("book", caller.Name)
        : PipelineFindings.ChannelForbidden.Error("channel", caller.Name, channel);

    // Of an id on a channel that is not theirs, callers learn only that it is taken. They may still correct what they submitted there.
    private static bool IsHidden(KnownInstruction known, Caller caller) =>
        !caller.MayUse(known.Context.Channel) && (known.Context.Submitter != caller.Name || Conflict(known) is not null);

    // Only validate or route can say that an attempt will never leave, and only then may another follow it.
    private static Finding? Conflict(KnownInstruction known) =>
        known.Intake.Value.ReplacedBy is { } successor ? PipelineFindings.AlreadyReplaced.Error("id", known.Context.Id, successor)
        : known.Projection is { Status: Status.Rejected, NeverLeft: true } ? null
        : PipelineFindings.IdInUse.Error("id", known.Context.Id, known.State.Status.Name());

    private static Facts TermsOf(Instruction instruction) => new()
    {
        Isin = instruction.Security.Isin,
        Quantity = instruction.Quantity,
        QuantityType = instruction.QuantityType,
        Direction = instruction.Direction,
        Account = instruction.Account.Number,
        Counterparty = instruction.Counterparty?.Code,
        CounterpartyAccount = instruction.Counterparty?.Account?.Number,
        Currency = instruction.Amount?.Currency,
        Amount = instruction.Amount?.Value,
        TradeDate = instruction.TradeDate,
        SettlementDate = instruction.SettlementDate,
    };

    private static Intake Lightened(Intake saved) => saved.Event is SubmissionReceived { Content.Body.LengthBytes: > InlineBytes } received
        ? saved with { Event = received with { Content = received.Content.WithoutBytes() } }
        : saved;

    private static Verdict Forbidden(string id, Caller caller, string channel) =>
        Verdict.Refused(id, RefusalCodes.Forbidden, ChannelForbidden(caller, channel));

    private async Task<KnownInstruction?> FindAwaitedAsync(Submission submission, CancellationToken cancellation) =>
        submission is Instruction instruction && (instruction.Changes ?? instruction.Repo?.Opens) is { } id
            ? await book.FindAsync(id, cancellation)
            : null;

    private InstructionContext NewTicket(string id, string channel, string contentHash, Origin origin) => new()
    {
        Id = id,
        Attempt = 1,
        Channel = channel,
        Address = installation.FindChannel(channel)?.Address,
        TraceParent = Tracing.Current(origin.TraceParent),
        Submitter = origin.Caller.Name,
        SubmitterLogin = Person.Of(origin.Caller).Login,
        ContentHash = contentHash,
        Trail = [new Stage(Status.Received, clock.GetUtcNow(), origin.Way)],
    };

    private async Task<Verdict> AdmitAsync(
        SubmissionReceived received, Predecessor? predecessor, IReadOnlyList<NamedFile> original, Caller caller,
        CancellationToken cancellation)
    {
        var (context, id) = (received.Context, received.Context.Id);
        Activity.Current.About(context);
        if (!caller.MayUse(context.Channel))
        {
            return Forbidden(id, caller, context.Channel);
        }

        while (true)
        {
            var known = await book.FindAsync(id, cancellation);
            if (known is not null && IsHidden(known, caller))
            {
                return Verdict.Refused(id, RefusalCodes.Conflict, PipelineFindings.IdTaken.Error("id", id));
            }

            if (known is not null && known.HasHad(context.ContentHash))
            {
                // After a restore that lost its intake, no record will bring its content to the store.
                var again = known.Intake.Value;
                if (known.IsRecovered && known.Context.ContentHash == context.ContentHash)
                {
                    await store.KeepAsync(StoredJson.Of(received).Content, cancellation);
                    await (predecessor is null ? Task.CompletedTask : succession.RestoreAsync(known.Context, predecessor, cancellation));
                    again = again with { Event = received with { Context = context with { Attempt = known.Context.Attempt } } };
                }

                // The sender has not seen a state yet: this makes reconcile publish the current one.
                await book.PublishAsync(again, cancellation);
                return new Verdict(known.State, IsRepeat: true);
            }

            var attempt = context with
            {
                Attempt = (known?.Context.Attempt ?? 0) + 1,
                OriginalHashes = [.. original.Select(file => file.Content.Hash)],
            };
            var place = known is not null && Conflict(known) is { } inUse ? new Place(inUse)
                : predecessor is null ? null
                : await succession.ClaimAsync(attempt, predecessor, caller, cancellation);
            if (place?.Conflict is { } conflict)
            {
                return Verdict.Refused(id, RefusalCodes.Conflict, conflict);
            }

            KnownInstruction?[] earlier = [known, place?.Named, place?.Last];
            var next = received with
            {
                Context = await StandingHolds.PassOnAsync(store, attempt with { Amended = place?.Amended }, earlier, cancellation),
                TraceParent = context.TraceParent,
            };
            var intake = book.NewIntake(next) with
            {
                Attempts = [.. known?.Intake.Value.Attempts ?? [], new Attempt(context.ContentHash, context.Trail[0].At, original)],
                Follows = place?.Last?.Context.Id,
            };
            if ((await SaveAsync(Intake.KeyOf(id), known, intake, cancellation)
                ? intake
                : await SaveAsWithdrawnAsync(intake, next, cancellation)) is { } saved)
            {
                await book.PublishAsync(Lightened(saved), cancellation);
                return new Verdict(new KnownInstruction(new Stored<Intake>(Intake.KeyOf(id), 1, intake), next, known?.Timeline).State);
            }
        }
    }

    /// <returns>Null unless it has taken the place of a cancellation that came before it.</returns>
    private async Task<Intake?> SaveAsWithdrawnAsync(Intake intake, SubmissionReceived received, CancellationToken cancellation)
    {
        if (await store.FindAsync(Intake.All, intake.Key(), cancellation) is not { Value.Event: CancellationKept kept } first)
        {
            return null;
        }

        var withdrawn = intake with { Event = received with { Withdrawal = kept.Request } };
        return await store.ReplaceAsync(Intake.All, first.Key, first.Version, withdrawn, cancellation) ? withdrawn : null;
    }

    private Task<bool> SaveAsync(string key, KnownInstruction? known, Intake intake, CancellationToken cancellation) =>
        known is { Intake.Version: > 0 and var version }
        ? store.ReplaceAsync(Intake.All, key, version, intake, cancellation)
        : store.InsertAsync(Intake.All, key, intake, cancellation);
}
