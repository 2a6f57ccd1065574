using Depo.Contracts;
using Depo.Formats;

namespace Depo.Domain;

/// <summary>A final status, and the entry that gave it.</summary>
public sealed record Ending(Status Status, Reason? Reason, Entry Entry);

/// <summary>How an attempt ends: which entries claim a final status, what has moved, and which replies do not fit.</summary>
public sealed class Settlement
{
    private readonly InstructionContext context;
    private readonly List<Ending> endings = [];
    private readonly List<Mismatch> mismatches = [];
    private readonly Dictionary<string, Reply> points = [];
    private readonly Dictionary<(ReplyKind, string), Facts> termsByReference = [];
    private readonly List<Entry> partsAndReversals = [];
    private readonly Dictionary<Entry, Entry> reversedWholes = [];

    /// <summary>The parts that came when nothing was left to settle. Only a reversal can make room for them.</summary>
    private readonly List<Entry> surplus = [];
    private SettledParts parts;
    private Entry? completion;

    internal Settlement(InstructionContext context, IEnumerable<Entry> entries)
    {
        this.context = context;
        parts = new(context.Terms, [], reversedWholes);
        foreach (var entry in entries)
        {
            if (entry is { Kind: EntryKind.Outcome, Outcome.Corrects: true })
            {
                endings.RemoveAll(ending => ending.Entry.Kind == EntryKind.Outcome);
            }

            if (IsConfirmationOfACancelMessage(entry))
            {
                Check(entry, [Differences.Of("reference", context.Cancels ?? context.Reference, entry.Reply?.RelatedReference)]);
            }
            else if (entry is { MessageId.Purpose: Purpose.New, Reply: { Kind: ReplyKind.PartSettled or ReplyKind.Reversed } reply })
            {
                Count(entry, reply);
            }
            else if (entry is { Kind: EntryKind.Reassessed, Status: { } reported } && reported.IsFinal())
            {
                endings.Insert(0, new Ending(reported, entry.Reason, entry));
            }
            else if (EndingOf(entry) is { } ending)
            {
                endings.Add(ending);
            }
        }

        parts = parts.IsWhole ? parts : AddUp();
        mismatches.AddRange([.. parts.Mismatches, .. surplus.Select(parts.MismatchOf)]);
    }

    /// <summary>The first final status. It stays, unless a settlement is reversed or a person's word is corrected.</summary>
    public Ending? Final => endings.FirstOrDefault();

    /// <summary>The depository's own first word of a final status.</summary>
    public Ending? FinalReply => endings.Find(ending => ending.Entry.Reply is not null);

    /// <summary>What has moved in all by a person's word, where that is not the instruction's quantity and is the best word.</summary>
    public decimal? QuantityByHand =>
        Confirmation?.Outcome?.SettledQuantity is { } quantity && quantity != Whole ? Math.Max(quantity, parts.Quantity) : null;

    /// <summary>A settlement recorded by hand with figures that the depository's word has overruled.</summary>
    public Outcome? OverruledOutcome => Final?.Status != Status.Settled ? null : endings.Select(ending => ending.Entry.Outcome)
        .FirstOrDefault(outcome => outcome is not null && Result is { } result
            && ((outcome.SettledQuantity ?? result.SettledQuantity) != result.SettledQuantity
                || (outcome.SettledAmount ?? result.SettledAmount) != result.SettledAmount));

    /// <summary>The reassessment that keeps the final status and result as they were reported.</summary>
    public Entry? Kept => Final?.Entry is { Kind: EntryKind.Reassessed } entry ? entry : null;

    /// <summary>Later claims of another final status. That format 1 both rejected and withdrew it is no contradiction.</summary>
    public IEnumerable<Ending> Contradictions => endings.Where(ending =>
        ending.Status != endings[0].Status && context.Changes is null
        && !(ending.Entry.Kind == EntryKind.Ended && endings[0].Entry.Kind == EntryKind.Ended));

    public IReadOnlyList<Mismatch> Mismatches => mismatches;

    /// <summary>The parts and reversals that count, each once.</summary>
    public IReadOnlyList<Part> Parts => parts.Counted;

    /// <summary>The earliest word that the securities have moved ahead of the settlement.</summary>
    public Entry? EarlyMove { get; private set; }

    /// <summary>The confirmation of another order that completes this one, where nothing says that its securities have moved.</summary>
    public Entry? CompletionWithoutMove => EarlyMove is null && Final?.Status != Status.Settled ? completion : null;

    /// <summary>The counted part that says the most had settled before it, where the other parts come to less.</summary>
    public Part? PartAfterAMissingOne => Final?.Status == Status.Settled ? null : Parts
        .Where(part => part.Quantity > 0
            && part.Entry.Reply?.SettledBefore + part.Quantity > Parts.Sum(each => Math.Max(each.Quantity, 0)))
        .MaxBy(part => part.Entry.Reply?.SettledBefore);

    /// <summary>What best tells when it settled: the depository's earliest word, or else a person's.</summary>
    public Entry? Confirmation => Final?.Status != Status.Settled ? null : endings
        .Where(ending => ending.Status == Status.Settled).Select(ending => ending.Entry)
        .OrderBy(entry => entry.Reply is null).ThenBy(entry => entry.Reply?.At).ThenBy(entry => entry.Key, StringComparer.Ordinal).First();

    /// <summary>The points of the order that the depository refused while it executed others.</summary>
    public IReadOnlyList<string> RefusedPoints => Final?.Status != Status.Settled ? [] :
        [.. points.Where(point => point.Value.Kind == ReplyKind.Rejected).Select(point => point.Key).Order(StringComparer.Ordinal)];

    /// <summary>What the points that the depository has executed so far moved. Each may have an account of its own.</summary>
    public IReadOnlyList<Facts> ExecutedPoints =>
        [.. context.PointTerms?.Where(point => points.GetValueOrDefault(point.Key)?.Kind == ReplyKind.Settled).Select(point => point.Value)
            ?? []];

    public SettlementResult? Result => Confirmation switch
    {
        _ when Kept is { } kept => kept.Result,
        { } entry => new SettlementResult
        {
            SettledQuantity = parts.IsWhole ? parts.Quantity : QuantityByHand ?? Executed(terms => terms.Quantity),

            // The instruction's amount is the price of the instruction's quantity, and of no other.
            SettledAmount = Paid(parts.IsWhole ? parts.Amount
                : QuantityByHand is not null || entry.Outcome?.SettledAmount is not null ? entry.Outcome?.SettledAmount
                : (entry.Reply is { Point: null } reply ? reply.Terms.Amount : null) ?? Executed(terms => terms.Amount)),
            SettledDate = entry.Reply?.SettledDate ?? entry.Outcome?.SettledDate,
            DepositoryReference = entry.Reply?.DepositoryReference,
            HolderCode = entry.Reply?.HolderCode,
        },
        _ => parts.Quantity > 0 ? new SettlementResult { SettledQuantity = parts.Quantity, SettledAmount = Paid(parts.Amount) } : null,
    };

    internal Entry? LastReversal => parts.LastReversal;

    /// <summary>Why it is pending, where a part of it is done or was undone.</summary>
    internal Reason? Remainder =>
        LastReversal is not null ? Reasons.Platform("reversed", Phrase.Of("remainder.reversed", $"{parts.Quantity:G29}", $"{Whole:G29}"))
        : parts.Quantity > 0 ? Reasons.Platform("part-settled", Phrase.Of("remainder.parts", $"{parts.Quantity:G29}", $"{Whole:G29}"))
        : points.Count > 0 ? Reasons.Platform("part-answered", Phrase.Of("remainder.points", points.Count, context.Points?.Count))
        : null;

    private decimal? Whole => context.Terms?.Quantity;

    public Reply? AnswerTo(string point) => points.GetValueOrDefault(point);

    internal static Reason ReasonOf(Reply reply) => Reasons.Depository(reply.Code, reply.Phrase ?? reply.Text);

    internal bool Fits(Entry entry) => !mismatches.Exists(mismatch => ReferenceEquals(mismatch.Entry, entry));

    /// <summary>Whether a part or a reversal counts, in this copy or in another.</summary>
    internal bool Counts(Reply reply) => Parts.Any(part => ReferenceEquals(part.Entry.Reply, reply)
        || (reply.DepositoryReference is { } reference && part.Entry.Reply?.Kind == reply.Kind
            && part.Entry.Reply.DepositoryReference == reference));

    // A cancel message that was submitted as a document is "settled" by the cancellation, but no part of it settles.
    private bool IsConfirmationOfACancelMessage(Entry entry) => entry.MessageId.Purpose == Purpose.Cancel
        ? entry.Reply is { Kind: ReplyKind.Settled or ReplyKind.PartSettled } or { HasMoved: true }
        : context.Cancels is not null && entry.Reply?.Kind == ReplyKind.PartSettled;

    // A free delivery may state what the securities are worth. Nobody paid that through the depository.
    private decimal? Paid(decimal? amount) => context.Terms?.Payment == Payment.Free ? null : amount;

    /// <summary>A figure of the whole order, less what its refused points stood for.</summary>
    private decimal? Executed(Func<Facts, decimal?> figure) =>
        context.Terms is not { } terms || figure(terms) is not { } whole ? null
        : RefusedPoints.Count == 0 ? whole
        : context.PointTerms is null ? null
        : ExecutedPoints.Sum(figure);

    private Ending? EndingOf(Entry entry) => entry switch
    {
        { Kind: EntryKind.Ended or EntryKind.OriginalEnded, Status: { } status } => new(status, entry.Reason, entry),
        { Kind: EntryKind.Outcome, Outcome: { } outcome } when outcome.Status.IsFinal() =>
            new(outcome.Status, Reason.Platform(Reason.RecordedByHand, outcome.Reason), entry),
        { Reply: { Kind: ReplyKind.Cancelled } reply } =>
            Check(entry, Differences.OfStatus(context, reply)) ? new(Status.Cancelled, ReasonOf(reply), entry) : null,

        // Nothing else that is said of a cancel message ends the original.
        { MessageId.Purpose: Purpose.Cancel } => null,
        { Reply: { Kind: ReplyKind.Settled or ReplyKind.Rejected, Point: { } point } reply } when context.Points is [_, ..] all =>
            AnswerPoint(entry, point, reply, all),
        { Reply: { Kind: ReplyKind.Rejected } reply } =>
            Check(entry, Differences.OfStatus(context, reply)) ? new(Status.Rejected, ReasonOf(reply), entry) : null,
        { Reply: { Kind: ReplyKind.Settled, CompletesMove: true } reply } => NoteCompletion(entry, reply),
        { Reply: { Kind: ReplyKind.Settled } reply } =>
            Check(entry, Differences.OfConfirmation(context, reply)) ? new(Status.Settled, null, entry) : null,
        { Reply: { Kind: ReplyKind.Accepted or ReplyKind.Matched or ReplyKind.Pending } reply } => NoteStatus(entry, reply),
        _ => null,
    };

    private void Count(Entry entry, Reply reply)
    {
        if (!Check(entry, Differences.OfPart(context, reply)))
        {
            return;
        }

        if (reply.DepositoryReference is { } reference && !termsByReference.TryAdd((reply.Kind, reference), reply.Terms))
        {
            // A copy that the depository sent again has other bytes and its own reference unchanged. It moved nothing more.
            Check(entry, Differences.Between(termsByReference[(reply.Kind, reference)], reply.Terms));
        }
        else if (reply.Kind == ReplyKind.Reversed)
        {
            Reverse(entry);
        }
        else
        {
            AddPart(entry);
        }
    }

    private void AddPart(Entry part)
    {
        partsAndReversals.Add(part);

        // Until the parts can make up the whole, nothing depends on their order.
        if (partsAndReversals.Sum(each => each.Reply?.Terms.Quantity ?? Whole) < Whole)
        {
            return;
        }

        var after = AddUp();
        if (parts.IsWhole && !after.IsWhole)
        {
            surplus.Add(part);
            return;
        }

        Adopt(after, ending => ending.Entry.Reply?.Kind == ReplyKind.PartSettled);
    }

    private void Reverse(Entry reversal)
    {
        partsAndReversals.Add(reversal);
        if (Confirmation is { } whole && !parts.IsWhole)
        {
            reversedWholes[reversal] = whole;
        }

        if (AddUp() is var after && after.Counted.Any(part => part.Entry == reversal))
        {
            Adopt(after, ending => ending.Status == Status.Settled);
        }
        else
        {
            reversedWholes.Remove(reversal);
        }
    }

    private SettledParts AddUp() => new(context.Terms, [.. partsAndReversals], reversedWholes);

    // A settlement that still adds up keeps its place before any later claim.
    private void Adopt(SettledParts sum, Predicate<Ending> isOutdated)
    {
        parts = sum;
        surplus.Clear();
        var place = endings.FindIndex(isOutdated);
        endings.RemoveAll(isOutdated);
        if (sum.IsWhole)
        {
            endings.Insert(place < 0 ? endings.Count : place, new(Status.Settled, null, sum.LastPart));
        }
    }

    private Ending? NoteStatus(Entry entry, Reply reply)
    {
        var hasMoved = reply.HasMoved == true;
        if (Check(entry, hasMoved ? Differences.OfConfirmation(context, reply) : Differences.OfStatus(context, reply))
            && hasMoved && !(EarlyMove?.SaidAt() <= entry.SaidAt()))
        {
            EarlyMove = entry;
            return CompletedMove();
        }

        return null;
    }

    private Ending? NoteCompletion(Entry entry, Reply reply)
    {
        completion ??= Check(entry, Differences.OfConfirmation(context, reply)) ? entry : null;
        return CompletedMove();
    }

    private Ending? CompletedMove() => EarlyMove is not null && completion is not null ? new(Status.Settled, null, completion) : null;

    private Ending? AnswerPoint(Entry entry, string point, Reply reply, IReadOnlyList<string> all)
    {
        if (!all.Contains(point))
        {
            mismatches.Add(new Mismatch(entry, [new Difference("point", string.Join(", ", all), point)]));
            return null;
        }

        var ordered = context with { Terms = context.PointTerms?.GetValueOrDefault(point) ?? new Facts { Isin = context.Terms?.Isin } };
        if (!Check(entry, Differences.OfConfirmation(ordered, reply)))
        {
            return null;
        }

        if (!points.TryAdd(point, reply) && points[point].Kind != reply.Kind)
        {
            mismatches.Add(new Mismatch(entry, [new Difference($"point {point}", points[point].Code ?? "", reply.Code ?? "")]));
            return null;
        }

        var refused = points.Values.Where(answer => answer.Kind == ReplyKind.Rejected)
            .MinBy(answer => answer.Point, StringComparer.Ordinal);
        return points.Count < all.Distinct().Count() ? null : new(
            points.Values.Any(answer => answer.Kind == ReplyKind.Settled) ? Status.Settled : Status.Rejected,
            refused is null ? null : ReasonOf(refused),
            entry);
    }

    /// <returns>Whether the entry fits. If not, it is noted as a mismatch.</returns>
    private bool Check(Entry entry, IReadOnlyList<Difference> differences)
    {
        if (differences.Count > 0)
        {
            mismatches.Add(new Mismatch(entry, differences));
        }

        return differences.Count == 0;
    }
}
