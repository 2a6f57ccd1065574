using Depo.Contracts;
using Depo.Contracts.Api;

namespace Depo.Domain;

/// <summary>What a day's report says of one timeline: the changes that were recorded in its period, and how it stood at the end.</summary>
public sealed class InstructionDay
{
    private readonly List<DayInstruction> sent = [], settled = [], failed = [], cancelled = [];
    private readonly List<DayCash> cash = [];

    /// <param name="channel">Null where it is no longer configured.</param>
    /// <param name="first">How many of its entries belong to earlier reports.</param>
    public InstructionDay(Timeline timeline, Channel? channel, DateOnly date, DayPeriod period, int first)
    {
        Count = Math.Max(first, timeline.CountBefore(period.Until));
        End = first == 0 ? null : timeline.Through(first).Projection;
        for (var count = first + 1; count <= Count; count++)
        {
            var after = timeline.Through(count).Projection;
            if (End?.Context.Attempt != after.Context.Attempt)
            {
                // What was rejected has been corrected under its id.
                failed.Clear();
                End = null;
            }

            NoteChange(End, after, timeline.Entries[count - 1].KnownAt());
            End = after;
        }

        if (End is not null && IsOpen(End))
        {
            NoteOpen(End, channel, date, period.Until);
        }
    }

    /// <summary>How many of its entries belong to this report or to earlier ones.</summary>
    public int Count { get; }

    /// <summary>Null if nothing was known of it yet.</summary>
    public StatusProjection? End { get; }

    public IReadOnlyList<DayInstruction> Sent => sent;

    public IReadOnlyList<DayInstruction> Settled => settled;

    public IReadOnlyList<DayInstruction> Failed => failed;

    public IReadOnlyList<DayInstruction> Cancelled => cancelled;

    public DayInstruction? Open { get; private set; }

    /// <summary>Terms of a sum: a currency may come more than once.</summary>
    public IReadOnlyList<DayCash> Cash => cash;

    /// <summary>A letter or a receipt has no final status, and is done once it has left.</summary>
    public static bool IsOpen(StatusProjection projection) => !projection.Status.IsFinal()
        && (projection is not { Status: Status.Sent, Context.GoesUnanswered: true } || Needs.KindOf(projection) is not null);

    // An answer may be recorded before the delivery that it proves.
    private static bool HasLeft(StatusProjection? projection) => projection is { SentAt: not null } or { IsAnswered: true };

    private static DayInstruction Describe(StatusProjection projection, DateTimeOffset? at)
    {
        var (context, terms) = (projection.Context, projection.Context.Terms ?? new());
        var isPaid = terms is { Payment: not Payment.Free, Amount: not null };
        return new(context.Id, context.Channel is "" ? null : context.Channel, projection.Status)
        {
            At = at,
            Type = context.Type,
            Reference = context.Reference,
            ReasonCode = projection.Reason?.Code,
            SettlementDate = terms.SettlementDate,
            Direction = terms.Direction,
            Account = terms.Account,
            Isin = terms.Isin,
            Quantity = terms.Quantity,
            QuantityType = terms.QuantityType,
            Currency = isPaid && terms.Currency is { } currency ? Differences.Modern(currency) : null,
            Amount = isPaid ? terms.Amount : null,
        };
    }

    // A cancel message or a change repeats its original's terms, and moves nothing itself.
    private static (decimal Quantity, decimal Amount) Moved(StatusProjection? projection) =>
        projection is { Context: { Cancels: null, Changes: null }, Settlement.Result: { } result }
            ? (result.SettledQuantity ?? 0, result.SettledAmount ?? 0)
            : default;

    private void NoteChange(StatusProjection? before, StatusProjection after, DateTimeOffset at)
    {
        if (HasLeft(after) && !HasLeft(before))
        {
            sent.Add(Describe(after, at) with { Status = Status.Sent, ReasonCode = null });
        }

        if (after.Status != before?.Status && after.Status is Status.Rejected or Status.Cancelled)
        {
            (after.Status == Status.Rejected ? failed : cancelled).Add(Describe(after, at));
        }

        var (was, now) = (Moved(before), Moved(after));
        if (now != was)
        {
            var line = Describe(after, at);
            decimal? amount = line.Currency is null ? null : now.Amount - was.Amount;
            NoteMove(after, line with { Quantity = now.Quantity - was.Quantity, Amount = amount });
        }
        else if (after.Status == Status.Settled && before?.Status != Status.Settled)
        {
            settled.Add(Describe(after, at) with { Quantity = null, Currency = null, Amount = null });
        }
    }

    private void NoteMove(StatusProjection projection, DayInstruction line)
    {
        settled.Add(line);
        if (line is { Channel: { } channel, Direction: { } direction, Currency: { } currency, Amount: { } amount }
            && projection.Context.Legs is not [])
        {
            // A negative amount is paid the other way.
            var sign = projection.Context.Terms?.Amount < 0 ? -1 : 1;
            cash.Add((direction == Direction.Deliver) == (sign > 0)
                ? new(channel, currency, 0, amount * sign, 0, 0)
                : new(channel, currency, amount * sign, 0, 0, 0));
        }
    }

    private void NoteOpen(StatusProjection projection, Channel? channel, DateOnly date, DateTimeOffset until)
    {
        var (line, owed) = (Describe(projection, at: null), Obligations.Describe(projection, channel, until));
        Open = owed is null ? line : line with { Quantity = owed.Quantity, Currency = owed.Currency, Amount = owed.Amount };
        if (owed?.DueOn <= date)
        {
            failed.Add(Open);
            cash.AddRange(Obligations.CashOf(projection)
                .Select(due => new DayCash(owed.Channel, due.Currency, 0, 0, Math.Max(-due.Value, 0), Math.Max(due.Value, 0))));
        }
    }
}
