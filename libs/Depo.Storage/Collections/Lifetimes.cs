using System.Runtime.CompilerServices;
using Depo.Domain;

namespace Depo.Storage;

/// <summary>
/// Finds the records that changed or were open during a period, without reading those that had ended before it or began after it.
/// A record is listed under the end of each day from its first change to its last, in UTC, or of each month if those are far apart.
/// Once it has ended, the last of these entries is the time of its last change.
/// </summary>
public static class Lifetimes
{
    private const int MostDays = 31, AtOnce = 500;
    private const string StillOpen = "o", ByDay = "d", ByMonth = "m";

    public static Index<Timeline> OfTimelines { get; } = new("life", EntriesOf) { Revision = 2 };

    public static Index<BreakRecord> OfBreaks { get; } = Listing<BreakRecord>(record =>
        Entries(record.Break.History.Select(step => step.At), record is { OpensAt: null, Break.ClosedAt: null }));

    public static Index<DealRecord> OfDeals { get; } = Listing<DealRecord>(record =>
        Entries(record.Orders.Select(order => order.At), record.Open().Count > 0));

    /// <summary>The open instructions that were taken in by a moment, and a few later ones. The latest come first.</summary>
    public static Query<Timeline> OpenBy(DateTimeOffset moment) =>
        new(OfTimelines) { Prefix = StillOpen, Before = Through(moment), Descending = true };

    /// <summary>Each of them once, with some others of the same days.</summary>
    public static async IAsyncEnumerable<Stored<T>> ScanLivingAsync<T>(
        this IStore store, Collection<T> collection, Index<T> index, DateTimeOffset from, DateTimeOffset until,
        [EnumeratorCancellation] CancellationToken cancellation)
        where T : class
    {
        var (all, met) = (new Query<T>(index) { Limit = AtOnce }, new HashSet<string>());

        // The open ones come first: one that ends meanwhile is then found under its days.
        Query<T>[] queries =
        [
            all with { Prefix = StillOpen, Before = Through(EndOfDay(until)) },
            all with { Prefix = ByDay, From = Keys.ShortTime(from), Before = Through(EndOfDay(until)) },
            all with { Prefix = ByMonth, From = Keys.ShortTime(from), Before = Through(EndOfMonth(until)) },
        ];
        foreach (var query in queries)
        {
            await foreach (var stored in store.ScanAsync(collection, query, cancellation).Where(each => met.Add(each.Key)))
            {
                yield return stored;
            }
        }
    }

    private static Index<T> Listing<T>(Func<T, IEnumerable<string>> entries) => new("life", entries) { Revision = 2 };

    private static IEnumerable<string> EntriesOf(Timeline timeline)
    {
        var (changes, isOpen) = (timeline.Entries.Select(entry => entry.KnownAt()), InstructionDay.IsOpen(timeline.Projection));
        if (!isOpen)
        {
            return Spans(changes, isOpen: false);
        }

        // An open record has its days in case it is opened again during a scan. One that has only been on its way has never ended.
        var isOnItsWay = timeline.Entries.All(entry => entry is
        {
            Kind: EntryKind.Received or EntryKind.Held or EntryKind.Approved or EntryKind.Sent, MessageId.Purpose: Purpose.New,
        });
        var since = changes.Append(timeline.Projection.ReceivedAt).Min();
        return [StillOpen + Keys.ShortTime(since), .. isOnItsWay ? [] : Spans(changes, isOpen: true)];
    }

    private static IEnumerable<string> Entries(IEnumerable<DateTimeOffset> changes, bool isOpen) => changes.ToList() is [_, ..] all
        ? Spans(all, isOpen).Concat(isOpen ? [StillOpen + Keys.ShortTime(all.Min())] : [])
        : [];

    private static IEnumerable<string> Spans(IEnumerable<DateTimeOffset> changes, bool isOpen)
    {
        List<DateTimeOffset> times = [.. changes.Order()];
        var isLong = (EndOfDay(times[^1]) - EndOfDay(times[0])).Days > MostDays;
        var (kind, endOf) = isLong ? (ByMonth, EndOfMonth) : (ByDay, (Func<DateTimeOffset, DateTimeOffset>)EndOfDay);
        var end = endOf(times[0]);
        for (; end < times[^1]; end = endOf(end.AddTicks(1)))
        {
            yield return kind + Keys.ShortTime(end);
        }

        yield return kind + Keys.ShortTime(isOpen ? end : times[^1]);
    }

    // The bound just after a moment's entries.
    private static string Through(DateTimeOffset moment) => $"{Keys.ShortTime(moment)} ";

    private static DateTimeOffset EndOfDay(DateTimeOffset moment) =>
        new(DateOnly.FromDateTime(moment.UtcDateTime), TimeOnly.MaxValue, TimeSpan.Zero);

    private static DateTimeOffset EndOfMonth(DateTimeOffset moment) =>
        EndOfDay(moment).AddDays(DateTime.DaysInMonth(moment.UtcDateTime.Year, moment.UtcDateTime.Month) - moment.UtcDateTime.Day);
}
