using Depo.Contracts;
using Depo.Domain;

namespace Depo.Storage;

/// <summary>The timelines by id, and the ways to find them. Their entries are short, since they add to each instruction's size.</summary>
public static class Timelines
{
    private const string Any = "*";

    // The blotter's four orders are four indexes of one entry each, which MongoDB reads both ways and counts without the records.
    private static readonly Index<Timeline> ByTime = new("t", timeline => TimeOf(timeline));

    private static readonly Index<Timeline> ByChannel = new("ct", timeline =>
        Keys.Of(timeline.Projection.Context.Channel, TimeOf(timeline)));

    private static readonly Index<Timeline> ByStatus = new("st", timeline => CodeOf(timeline.Projection.Status) + TimeOf(timeline));

    private static readonly Index<Timeline> ByStatusAndChannel = new("sct", timeline =>
        CodeOf(timeline.Projection.Status) + Keys.Of(timeline.Projection.Context.Channel, TimeOf(timeline)));

    /// <summary>By settlement date, and then the time of intake.</summary>
    public static Index<Timeline> BySettlementDate { get; } = new("date", timeline =>
        timeline.Projection.Context.Terms?.SettlementDate is { } date ? Keys.Of(Keys.Day(date), TimeOf(timeline)) : null);

    /// <summary>With a cancel message that has not left: by channel or none, and then the time of intake.</summary>
    public static Index<Timeline> Cancelling { get; } = new("cancelling", timeline =>
        from channel in timeline.Projection.HasUnsentCancellation() ? (string[])[Any, timeline.Projection.Context.Channel] : []
        select Keys.Of(channel, TimeOf(timeline)));

    /// <summary>Members of a group that are on their way or have left.</summary>
    public static Index<Timeline> ByLink { get; } = new("link", timeline =>
        from link in timeline.Projection.Context.Links ?? []
        where link.ExpectedMembers > 1 && timeline.Projection.Status is not (Status.Rejected or Status.Cancelled)
        select Keys.Prefix(timeline.Projection.Context.Channel, link.Key));

    /// <summary>Sent, with no answer and no break for that yet: by channel and the time of delivery.</summary>
    public static Index<Timeline> AwaitingAnswer { get; } = new("awaiting", timeline =>
        timeline.Projection is { Status: Status.Sent, IsAnswered: false, Context.GoesUnanswered: null, SentAt: { } sentAt } projection
        && !projection.Has(EntryKind.Unanswered)
            ? Keys.Of(projection.Context.Channel, Keys.Time(sentAt))
            : null);

    /// <summary>Validated and not final, with no break for that yet: by channel and settlement date.</summary>
    public static Index<Timeline> AwaitingSettlement { get; } = new("unsettled", timeline =>
        timeline.Projection is { Context: { Reference: not null, Cancels: null, Terms.SettlementDate: { } date } } projection
        && projection.Context.Changes is null && !projection.Status.IsFinal() && !projection.Has(EntryKind.Unsettled)
            ? Keys.Of(projection.Context.Channel, Keys.Day(date))
            : null);

    /// <summary>Sent, not final, and moving no securities: by channel, type and the time of delivery.</summary>
    public static Index<Timeline> OpenRequests { get; } = new("requests", timeline =>
        timeline.Projection is
        {
            Context: { Terms.Quantity: null, GoesUnanswered: null, Reference: not null },
            SentAt: { } sentAt
        } projection
        && !projection.Status.IsFinal()
            ? Keys.Of(projection.Context.Channel, projection.Context.Type, Keys.Time(sentAt))
            : null);

    /// <summary>Changes that have left and are not final: by the instruction that they change.</summary>
    public static Index<Timeline> OpenChanges { get; } = new("changes", timeline =>
        timeline.Projection is { Context.Changes.Id: { } id, SentAt: not null } projection && !projection.Status.IsFinal()
            ? Keys.Prefix(id)
            : null);

    /// <summary>Reports on an account that are on their way or were accepted: by channel, account and the day that they cover.</summary>
    public static Index<Timeline> Reports { get; } = new("report", timeline =>
        timeline.Projection is
        {
            Context.Terms: { ReportDate: { } day } terms,
            Status: not (Status.Rejected or Status.Cancelled)
        } projection
            ? Keys.Of(projection.Context.Channel, terms.Account, Keys.Day(day))
            : null);

    /// <summary>Ending in an interim entry that nothing is sure to follow, as an outcome follows the first.</summary>
    public static Index<Timeline> UnfinishedEntries { get; } = new("loose", timeline =>
        timeline is { Entries: [_, .., var last], IsLastEntryFinished: null } && last.IsInterim() ? Keys.Time(last.At) : null);

    public static Collection<Timeline> All { get; } =
        new(
            "timelines",
            ByTime,
            ByChannel,
            ByStatus,
            ByStatusAndChannel,
            TimelineSearch.ByValue,
            BySettlementDate,
            Cancelling,
            NeededWork.ByKind,
            ByLink,
            AwaitingAnswer,
            AwaitingSettlement,
            OpenRequests,
            OpenChanges,
            Reports,
            WorkInFlight.ByAddress,
            OwedWork.ByDay,
            Lifetimes.OfTimelines,
            UnsentUses.ByEntry,
            UndeliveredAnswers.ByLetter,
            UnfinishedEntries);

    /// <summary>The blotter, newest first.</summary>
    public static Query<Timeline> Listing(Status? status, string? channel) =>
        new(status is null ? channel is null ? ByTime : ByChannel : channel is null ? ByStatus : ByStatusAndChannel)
        {
            Prefix = (status is { } one ? CodeOf(one) : "") + (channel is null ? "" : Keys.Prefix(channel)),
            Descending = true,
        };

    public static Query<Timeline> Settling(DateOnly date) =>
        new(BySettlementDate) { Prefix = Keys.Prefix(Keys.Day(date)), Descending = true };

    /// <summary>Between them, the instructions that have not left, or whose cancel message has not. None is in two.</summary>
    public static IEnumerable<Query<Timeline>> Unsent(string? channel) =>
        Enum.GetValues<Status>().Where(status => status < Status.Sent).Select(status => Listing(status, channel))
            .Append(UnsentCancellations(channel));

    public static Query<Timeline> UnsentCancellations(string? channel) =>
        new(Cancelling) { Prefix = Keys.Prefix(channel ?? Any), Descending = true };

    /// <summary>Narrows a listing or a search by the time of intake.</summary>
    public static Query<Timeline> Received(this Query<Timeline> query, DateTimeOffset? since, DateTimeOffset? before) =>
        query with { From = since is { } start ? Keys.ShortTime(start) : null, Before = before is { } end ? Keys.ShortTime(end) : null };

    /// <summary>The time of intake, as it ends an entry.</summary>
    internal static string TimeOf(Timeline timeline) => Keys.ShortTime(timeline.Projection.ReceivedAt);

    private static string CodeOf(Status status) => $"{(char)('a' + (int)status)}";
}
