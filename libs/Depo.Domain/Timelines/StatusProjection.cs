using Depo.Contracts;
using Depo.Formats;

namespace Depo.Domain;

/// <summary>
/// Where an attempt stands: a pure function of its entries. Replies outrank our own stages and sort by the depository's time,
/// so the order of arrival matters only between replies that contradict each other, of which the first stays.
/// </summary>
public sealed class StatusProjection
{
    public StatusProjection(IReadOnlyList<Entry> all)
    {
        var attempt = all.Max(entry => entry.Attempt);
        Entries = [.. all.Where(entry => entry.Attempt == attempt)];
        Context = Entries.Select(entry => entry.Context).OfType<InstructionContext>().Last();
        if (Context.Changes is null && Entries.FirstOrDefault(entry => entry.Context?.Changes is not null)?.Context is { } marked)
        {
            // Where an upgrade found it to be a change, the events that were on their way do not say so.
            Context = Context with { Changes = marked.Changes };
        }

        Settlement = new Settlement(Context, Entries);
        (Status, Reason, ReleaseAt) = Settlement.Final is { } final ? (final.Status, final.Reason, null) : Progress();
        if (Status is >= Status.Sent and <= Status.Pending && Reason is null or { Source: ReasonSource.Depository })
        {
            Reason = MismatchReason() ?? Reason;
        }

        LastCancellation = Entries.Where(entry => entry.MessageId.Purpose == Purpose.Cancel).MaxBy(entry =>
            entry.MessageId.Number)?.MessageId;
    }

    /// <summary>Those of this attempt.</summary>
    public IReadOnlyList<Entry> Entries { get; }

    public InstructionContext Context { get; }

    public Settlement Settlement { get; }

    public Status Status { get; }

    public Reason? Reason { get; }

    public DateTimeOffset? ReleaseAt { get; }

    /// <summary>The message that the latest request to cancel asks for, if there was one.</summary>
    public MessageId? LastCancellation { get; }

    /// <summary>What a request to cancel asks for now. While one is under way it is a repeat; after a refusal it is a new one.</summary>
    public MessageId NextCancellation => LastCancellation is not { } last ? MessageId.Cancel(1)
        : CancellationRefusal is null ? last
        : MessageId.Cancel(last.Number + 1);

    /// <summary>The amendment for which it is being cancelled, or was.</summary>
    public string? AmendedBy => Cancellation is null or { State: CancellationState.Refused }
        ? null
        : Entries.FirstOrDefault(entry => entry.MessageId == LastCancellation && entry.AmendedBy is not null)?.AmendedBy;

    /// <summary>Whether the latest word on it, a person's or else its submission's, is to hold it.</summary>
    public bool IsOnHold =>
        Entries.Where(entry => entry.Kind is EntryKind.HoldPlaced or EntryKind.HoldLifted).MaxBy(entry => entry.At) is { } latest
            ? latest.Kind == EntryKind.HoldPlaced
            : Context.Hold == true;

    /// <summary>Who has approved it to leave, in order.</summary>
    public IReadOnlyList<string> ApprovedBy =>
        [.. Entries.Where(entry => entry.Kind == EntryKind.Approved).OrderBy(entry => entry.At).Select(entry => entry.Actor ?? "")];

    public DateTimeOffset ReceivedAt => Context.Trail[0].At;

    /// <summary>When it was delivered, by us or by hand.</summary>
    public DateTimeOffset? SentAt => Entries
        .Where(entry =>
            entry is { Kind: EntryKind.Sent, MessageId.Purpose: Purpose.New } or { Kind: EntryKind.Outcome, Outcome.Status: Status.Sent })
        .Min(entry => (DateTimeOffset?)entry.At);

    /// <summary>Whether validate or route has said that it will never leave.</summary>
    public bool NeverLeft => Entries.Any(entry => entry.Kind == EntryKind.Ended);

    public bool IsAnswered =>
        Entries.Any(entry => entry is { Kind: EntryKind.Reply, MessageId.Purpose: Purpose.New, Reply.Kind: not ReplyKind.Information });

    public bool Has(EntryKind kind) => Entries.Any(entry => entry.Kind == kind);

    /// <summary>The outcome that waits for a second person.</summary>
    public Entry? Proposal => Entries
        .Where(entry => entry.Kind is EntryKind.OutcomeProposed or EntryKind.Outcome or EntryKind.Declined)
        .MaxBy(entry => entry.At) is { Kind: EntryKind.OutcomeProposed, Outcome: { } outcome } proposal
        && (outcome.Corrects ? IsCorrectable : !Status.IsFinal() || this.IsConfirmedBy(outcome)) ? proposal : null;

    /// <summary>The outcomes recorded by hand that no correction has replaced.</summary>
    public IEnumerable<Entry> Outcomes => Entries.Where(entry => entry.Kind == EntryKind.Outcome)
        .SkipWhile(entry => Correction is { } latest && !ReferenceEquals(entry, latest));

    /// <summary>Whether it stands where it does by a person's word.</summary>
    public bool IsCorrectable => Settlement.Final is { } final
        ? final.Entry.Kind == EntryKind.Outcome
        : Outcomes.LastOrDefault() is { Outcome.Status: Status.Sent };

    private Entry? Correction => Entries.LastOrDefault(entry => entry is { Kind: EntryKind.Outcome, Outcome.Corrects: true });

    /// <summary>The refusal of the latest request to cancel.</summary>
    public Entry? CancellationRefusal => Entries
        .Where(entry => entry.MessageId == LastCancellation && entry
            is { Kind: EntryKind.CancellationRefused }
            or { Reply.Kind: ReplyKind.CancellationRefused }
            or { Reply.Kind: ReplyKind.Rejected, MessageId.Purpose: Purpose.Cancel })
        .MinBy(entry => entry.Key, StringComparer.Ordinal);

    public Cancellation? Cancellation => this switch
    {
        { LastCancellation: null } => null,
        { Status: Status.Cancelled } => new(CancellationState.Completed),
        { CancellationRefusal: { } refusal } =>
            Refused(refusal.Reason?.Wording() ?? refusal.Reply?.Phrase ?? refusal.Reply?.Text ?? refusal.Reply?.Code),
        { Status: Status.Settled or Status.Rejected or Status.Recorded } => Refused(Phrase.Of("cancellation.too-late", Status)),
        _ when Entries.Any(entry => entry.Kind == EntryKind.Sent && entry.MessageId == LastCancellation) => new(CancellationState.Sent),
        _ => new(CancellationState.Requested),
    };

    /// <summary>The references under which the depository may answer: the instruction's own and its cancel messages'.</summary>
    public IEnumerable<(string Reference, MessageId MessageId)> References
    {
        get
        {
            // An answer to something that is still waiting here is not its answer.
            if (Context.Reference is { } own && (SentAt is not null || Status > Status.Sent || Reason?.Code == HoldCodes.UnknownOutcome))
            {
                yield return (own, MessageId.New);
            }

            foreach (var entry in Entries)
            {
                if (entry is { Kind: EntryKind.Sent, MessageId.Purpose: Purpose.Cancel, Reference: { } reference })
                {
                    yield return (reference, entry.MessageId);
                }
            }
        }
    }

    internal InstructionState ToState(long sequence, DateTimeOffset at) => new()
    {
        Id = Context.Id,
        Attempt = Context.Attempt,
        Sequence = sequence,
        Channel = Context.Channel,
        Status = Status,
        At = at,
        Reference = Context.Reference,
        TraceId = Context.TraceParent.Split('-') is [_, var traceId, ..] ? traceId : null,
        Findings = Context.Findings ?? [],
        Reason = Reason,
        Result = Settlement.Result,
        Cancellation = Cancellation,
        Type = Context.Type,
        Terms = Context.Terms,
        ReleaseAt = ReleaseAt,
        Hold = Status < Status.Sent && IsOnHold ? true : null,
        Amends = Context.Amended?[^1].Id,
        Replaces = Context.Replaces,
        Changes = Context.Changes?.Id,
        AmendedBy = AmendedBy,
        Submitter = Context.Submitter,
        ApprovedBy = ApprovedBy is [] ? null : ApprovedBy,
        ContentHash = Context.ContentHash,
        ResolvedFrom = Context.Frozen?.Entries,
        ProposedOutcome = Proposal?.Outcome,
        CorrectedAt = Correction?.At,
    };

    private Reason? MismatchReason() => Settlement.Mismatches.Where(mismatch => mismatch.IsConfirmation)
        .OrderBy(mismatch => mismatch.Entry.SaidAt()).ThenBy(mismatch => mismatch.Entry.Key, StringComparer.Ordinal)
        .LastOrDefault() is { } latest ? Reasons.Platform(BreakKinds.Mismatch, latest.Wording()) : null;

    private (Status, Reason?, DateTimeOffset?) Progress()
    {
        var latest = Entries
            .Where(entry => entry.MessageId.Purpose == Purpose.New && Settlement.Fits(entry))
            .Select(entry => (entry.Key, entry.Reply, At: entry.SaidAt(), Status: StatusAfter(entry.Reply)))
            .Where(step => step.Status is not null)
            .OrderBy(step => step.At).ThenBy(step => step.Status).ThenBy(step => step.Key, StringComparer.Ordinal)
            .LastOrDefault();
        if (Settlement.Remainder is { } remainder)
        {
            return latest is { Status: Status.Pending, Reply: { } cause } && !(latest.At <= Settlement.LastReversal?.SaidAt())
                ? (Status.Pending, Settlement.ReasonOf(cause), null)
                : (Status.Pending, remainder, null);
        }

        if (latest is { Status: { } status, Reply: { } reply })
        {
            // A later acceptance, such as of a cash reservation, does not undo a match.
            var isMatched = Entries.Any(entry =>
                entry is { MessageId.Purpose: Purpose.New, Reply.Kind: ReplyKind.Matched } && Settlement.Fits(entry));
            return (status == Status.Pending ? reply : Settlement.EarlyMove?.Reply) is { } pending
                ? (Status.Pending, Settlement.ReasonOf(pending), null)
                : (isMatched ? Status.Matched : status, null, null);
        }

        if (SentAt is not null)
        {
            return (Status.Sent, null, null);
        }

        var hold = Entries.Where(entry => entry is { Kind: EntryKind.Held, MessageId.Purpose: Purpose.New } or { Kind: EntryKind.Approved })
            .OrderBy(entry => entry.At).ThenBy(entry => entry.Kind == EntryKind.Held)
            .LastOrDefault();

        // Route looks at the tables again only when these waits end. It would be untrue to promise that it leaves then.
        if (hold?.Reason?.Code is HoldCodes.Paused or HoldCodes.Hours or HoldCodes.Scheduled
            && OutdatedTerms.WithdrawalOf(this) is { } withdrawal)
        {
            return (Status.Held, withdrawal, null);
        }

        // An approval has a reason where it is not the last that is needed.
        return hold is { Reason: not null } && (hold.Reason.Code != HoldCodes.Hold || IsOnHold)
            ? (Status.Held, hold.Reason, hold.ReleaseAt)
            : (Context.Trail[^1].Status, null, null);
    }

    private static Cancellation Refused(Phrase? why) =>
        new(CancellationState.Refused, why?.InEnglish()) { Phrase = why?.Code is null ? null : why };

    private static Status? StatusAfter(Reply? reply) => reply?.Kind switch
    {
        ReplyKind.Accepted => Status.Accepted,
        ReplyKind.Matched => Status.Matched,
        ReplyKind.Pending => Status.Pending,
        _ => null,
    };
}
