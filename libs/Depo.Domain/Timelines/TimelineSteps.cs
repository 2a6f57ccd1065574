using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Formats;

namespace Depo.Domain;

/// <summary>A timeline as people read it.</summary>
public static class TimelineSteps
{
    public static IReadOnlyList<TimelineStep> Of(Timeline timeline) =>
        [.. timeline.Entries.GroupBy(entry => entry.Attempt).OrderBy(attempt => attempt.Key)
            .SelectMany(attempt => OfAttempt([.. attempt]))];

    /// <summary>One entry in a sentence.</summary>
    /// <param name="counts">False for a reply that changed nothing, since it does not fit.</param>
    public static Phrase Tell(Entry entry, bool counts = true) => entry switch
    {
        { Kind: EntryKind.Received } => Phrase.Of("step.received"),
        { Kind: EntryKind.Sent, MessageId.Purpose: Purpose.New } => Phrase.Of("step.delivered", Names(entry)),
        { Kind: EntryKind.Sent } => Phrase.Of("step.cancel-delivered", entry.Reference, Names(entry)),
        { Kind: EntryKind.Held, MessageId.Purpose: Purpose.Cancel } => Phrase.Of("step.cancel-held", entry.Reason?.Wording()),
        { Kind: EntryKind.Approved } => Join(Phrase.Of("step.approved"), entry.Comment),
        { Kind: EntryKind.HoldPlaced } => Join(Phrase.Of("step.hold-placed"), entry.Comment),
        { Kind: EntryKind.HoldLifted } => Join(Phrase.Of("step.hold-lifted"), entry.Comment),
        { Kind: EntryKind.HoldMissed } => Join(Phrase.Of("step.hold-missed"), entry.Comment),
        { AmendedBy: { } amendment } => Phrase.Of("step.cancellation-for-amendment", amendment),
        { Kind: EntryKind.CancellationRequested } => Join(Phrase.Of("step.cancellation-requested"), entry.Comment),
        { Kind: EntryKind.CancellationRefused } => Join(Phrase.Of("step.cancellation-refused"), entry.Reason?.Wording()),
        { Kind: EntryKind.OutcomeProposed, Outcome: { } outcome } =>
            Join(Phrase.Of("step.outcome-proposed", outcome.Status), Figures(outcome), outcome.Reason),
        { Kind: EntryKind.Outcome, Outcome: { Corrects: true } outcome } =>
            Join(Phrase.Of("step.outcome-corrected", outcome.Status), Figures(outcome), outcome.Reason, entry.Comment),
        { Kind: EntryKind.Outcome, Outcome: { } outcome } =>
            Join(Phrase.Of("step.outcome-recorded", outcome.Status), Figures(outcome), outcome.Reason, entry.Comment),
        { Kind: EntryKind.Unanswered } => Phrase.Of("step.unanswered"),
        { Kind: EntryKind.Unsettled } => Phrase.Of("step.unsettled"),
        { Kind: EntryKind.Reassessed, Status: { } status } => status.IsFinal()
            ? Phrase.Of("step.reassessed-kept", status)
            : Phrase.Of("step.reassessed", status),
        { Reply: { } reply } => Join(
            entry.MessageId.Purpose == Purpose.New ? NameOf(reply.Kind) : Phrase.Of("step.reply-to-cancel"),
            counts ? null : Phrase.Of("step.not-counted"),
            reply is { Kind: ReplyKind.PartSettled or ReplyKind.Reversed, Terms.Quantity: { } quantity }
                ? Phrase.Of("step.quantity", quantity)
                : null,
            reply.Point is null ? null : Phrase.Of("step.point", reply.Point),
            reply.Code,
            reply.Phrase ?? reply.Text,
            entry.Comment),
        _ => entry.Reason?.Wording() ?? entry.Comment ?? "",
    };

    // Within one minute a reversal may come before a confirmation or after it, so those keep the order in which they arrived.
    private static ReplyKind? Rank(ReplyKind? kind) => kind == ReplyKind.Reversed ? ReplyKind.PartSettled : kind;

    private static IEnumerable<TimelineStep> OfAttempt(IReadOnlyList<Entry> entries)
    {
        var projection = new StatusProjection(entries);
        var context = projection.Context;
        var stages = context.Trail.Select((stage, index) =>
            Step(stage.Status, stage.At, stage.Detail ?? "", context.Attempt, index == 0 ? context.Submitter : null));

        // Replies are told in the depository's order and after the delivery, however they overtook each other on the way in.
        var replies = entries.Where(entry => entry.Reply is not null).ToList();
        var times = replies.Select(entry => entry.At < projection.SentAt ? projection.SentAt.Value : entry.At).Order();
        var ordered = entries.Where(entry => entry is { Kind: not EntryKind.Received, Reply: null })
            .Concat(replies.OrderBy(entry => entry.Reply?.At).ThenBy(entry => Rank(entry.Reply?.Kind))
            .Zip(times, (entry, at) => entry with { At = at }))
            .OrderBy(entry => entry.At)
            .Select(entry => entry with { Context = null })
            .ToList();

        // Each step shows the status as of then.
        var steps = ordered.Select((entry, index) =>
        {
            var passed = context with { Trail = [.. context.Trail.Where((stage, position) => position == 0 || stage.At <= entry.At)] };
            var status = new StatusProjection(
                [new Entry(EntryKind.Received, "", context.Attempt, entry.At) { Context = passed }, .. ordered.Take(index + 1)]).Status;
            var wasReversedSince = projection.Settlement.LastReversal?.SaidAt() >= entry.SaidAt() && status == Status.Settled;
            var wasCorrectedSince = ordered.Skip(index + 1).Any(later => later is { Kind: EntryKind.Outcome, Outcome.Corrects: true });
            return Step(
                status.IsFinal() && projection.Status.IsFinal() && !wasReversedSince && !wasCorrectedSince ? projection.Status : status,
                entry.At,
                Tell(entry, Counts(entry, projection.Settlement)),
                context.Attempt,
                entry.Actor);
        });
        return stages.Concat(steps.Where((_, index) => !IsToldAgain(ordered[index], ordered.ElementAtOrDefault(index + 1))))
            .OrderBy(step => step.At);
    }

    // Route and reconcile each tell of a withdrawn entry.
    private static bool IsToldAgain(Entry entry, Entry? next) =>
        entry.Reason is { Code: HoldCodes.EntryWithdrawn, Text: var text } && text == next?.Reason?.Text;

    private static bool Counts(Entry entry, Settlement settlement) => entry.Reply is { Kind: ReplyKind.Reversed } reversal
        ? settlement.Counts(reversal)
        : settlement.Mismatches.All(mismatch => mismatch.Entry.Key != entry.Key);

    private static TimelineStep Step(Status status, DateTimeOffset at, Phrase detail, int attempt, string? by) =>
        new(status, at, detail.InEnglish(), attempt, by) { Phrase = detail.Code is null ? null : detail };

    private static Phrase NameOf(ReplyKind kind) => kind switch
    {
        ReplyKind.Accepted => Phrase.Of("step.acceptance"),
        ReplyKind.Settled or ReplyKind.PartSettled => Phrase.Of("step.confirmation"),
        ReplyKind.Reversed => Phrase.Of("step.reversal"),
        ReplyKind.Rejected => Phrase.Of("step.rejection"),
        _ => Phrase.Of("step.reply"),
    };

    private static Phrase? Figures(Outcome outcome) => Phrase.Join(
        "; ",
        outcome.SettledQuantity is { } quantity ? Phrase.Of("step.quantity", quantity) : null,
        outcome.SettledAmount is { } amount ? Phrase.Of("step.amount", amount) : null);

    private static string Names(Entry entry) => string.Join(", ", (entry.Files ?? []).Select(file => file.Name));

    private static Phrase Join(Phrase head, params Phrase?[] details) => Phrase.Join(": ", head, Phrase.Join("; ", details)) ?? head;
}
