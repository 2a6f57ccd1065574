using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>Works out one day's report. It reads what changed or was open on that day, and each account's latest statement.</summary>
internal sealed class DayCompiler(Installation installation, IStore store, DayBounds bounds)
{
    private readonly List<DayInstruction> sent = [], settled = [], failed = [], cancelled = [], open = [];
    private readonly Dictionary<(string Channel, string Currency), DayCash> cash = [];
    private readonly HashSet<PositionKey> moved = [];
    private readonly HashSet<string> dealKeys = [];
    private readonly Dictionary<DayPeriod, EarlierNews> earlier = [];
    private readonly List<ReportedEntries> reported = [];

    /// <returns>The report with whole lists and no totals yet, and what it took into account.</returns>
    public async Task<(DayReport Report, ReportedNews News)> CompileAsync(CancellationToken cancellation)
    {
        await ReadEarlierAsync(cancellation);
        await foreach (var stored in store.ScanLivingAsync(Timelines.All, Lifetimes.OfTimelines, bounds.From, bounds.Until, cancellation))
        {
            Add(stored.Key, stored.Value);
        }

        var breaks = await store.ScanLivingAsync(Breaks.All, Lifetimes.OfBreaks, bounds.From, bounds.Until, cancellation)
            .Select(stored => AtTheEnd(stored.Value)).OfType<DayBreak>()
            .OrderBy(found => found.OpenedAt).ThenBy(found => found.Id, StringComparer.Ordinal).ToListAsync(cancellation);
        var report = new DayReport(bounds.Date)
        {
            Sent = InOrder(sent),
            Settled = InOrder(settled),
            Failed = InOrder(failed),
            Cancelled = InOrder(cancelled),
            Open = InOrder(open),
            Cash = [.. cash.Values.OrderBy(sum => Keys.Of(sum.Channel, sum.Currency), StringComparer.Ordinal)],
            Positions = await PositionsAsync(cancellation),
            Deals = await DealsAsync(cancellation),
            Accounts = await AccountsAsync(breaks, cancellation),
            Breaks = breaks,
            ManualActions = await ManualActions.ReadAsync(store, bounds, cancellation),
        };
        return (report, new(reported, report.Accounts));
    }

    private static List<DayInstruction> InOrder(List<DayInstruction> lines) =>
        [.. lines.OrderBy(line => line.At).ThenBy(line => line.SettlementDate).ThenBy(line => line.Id, StringComparer.Ordinal)];

    private async Task ReadEarlierAsync(CancellationToken cancellation)
    {
        var news = new Dictionary<DateOnly, ReportedNews>();
        foreach (var (day, _) in bounds.Periods.SelectMany(bounds.SignedBefore))
        {
            if (day.News is { } packed && !news.ContainsKey(day.Date))
            {
                news[day.Date] = await store.UnpackJsonAsync<ReportedNews>(packed, cancellation);
            }
        }

        foreach (var period in bounds.Periods)
        {
            earlier[period] = new(bounds.StartOf(period), [.. bounds.SignedBefore(period).Select(signed => news[signed.Day.Date])]);
        }
    }

    private void Add(string id, Timeline timeline)
    {
        var name = timeline.Projection.Context.Channel;
        var (channel, period) = (installation.FindChannel(name), bounds.PeriodOf(name));
        var first = earlier[period].CountOf(id, timeline);
        var day = new InstructionDay(timeline, channel, bounds.Date, period, first);
        reported.AddRange(day.Count > first ? [new(id, day.Count)] : []);
        sent.AddRange(day.Sent);
        settled.AddRange(day.Settled);
        failed.AddRange(day.Failed);
        cancelled.AddRange(day.Cancelled);
        open.AddRange(day.Open is { } line ? [line] : []);
        foreach (var term in day.Cash)
        {
            cash[(term.Channel, term.Currency)] = cash.GetValueOrDefault((term.Channel, term.Currency)) is { } sum
                ? new(sum.Channel, sum.Currency, sum.Paid + term.Paid, sum.Received + term.Received, sum.ToPay + term.ToPay,
                    sum.ToReceive + term.ToReceive)
                : term;
        }

        if (day is { End: { } end, Settled.Count: > 0 } && channel is not null)
        {
            moved.UnionWith(InstructionPostings.Of(end, channel).Select(each => each.Posting.Position));
        }

        if (day.End?.Context is { Deal: { } step, Terms: { } terms })
        {
            dealKeys.Add(DealRecord.KeyOf(name, step, terms));
        }
    }

    private DayBreak? AtTheEnd(BreakRecord record)
    {
        var until = bounds.PeriodOf(record.Break.Channel).Until;
        var steps = record.Break.History.TakeWhile(step => step.At < until).Count();
        return steps > 0 && record.Through(steps - 1).Break is { ClosedAt: null } found
            ? new(found.Id, found.Channel is "" ? null : found.Channel, found.Kind, found.OpenedAt)
            {
                InstructionId = found.InstructionId,
                Account = record.Position?.Account ?? found.Theirs.GetValueOrDefault("account") ?? found.Ours.GetValueOrDefault("account"),
                Isin = record.Position?.Isin,
            }
            : null;
    }

    private async Task<List<DayPosition>> PositionsAsync(CancellationToken cancellation)
    {
        var (archive, positions) = (new StatementArchive(store), new List<DayPosition>());

        // One more than is shown, so that the list is known to be cut.
        var keys = moved.OrderBy(key => key.Text, StringComparer.Ordinal).GroupBy(key => key.Channel)
            .SelectMany(some => some.Take(DayReport.MostLines + 1));
        foreach (var key in keys)
        {
            if (await store.GetAsync(Positions.All, key.Text, cancellation) is { } record)
            {
                var channel = installation.FindChannel(key.Channel);
                var end = QueryDays.EndOf(bounds.Date, channel);
                var account = await PositionSections.ReadAsOfAsync(store, archive, record, end, cancellation);
                positions.Add(new(
                    key.Channel, key.Account, key.Isin, key.QuantityType, account.Describe().Held, account.Sections(channel).Available,
                    HasOpening: account.Record.Stated is not null));
            }
        }

        return positions;
    }

    private async Task<List<OpenDeal>> DealsAsync(CancellationToken cancellation)
    {
        dealKeys.UnionWith(await store.ScanLivingAsync(Deals.All, Lifetimes.OfDeals, bounds.From, bounds.Until, cancellation)
            .Select(stored => stored.Key).ToListAsync(cancellation));
        List<OpenDeal> deals = [];
        foreach (var key in dealKeys.Order(StringComparer.Ordinal))
        {
            if (await store.GetAsync(Deals.All, key, cancellation) is { } record)
            {
                var until = bounds.PeriodOf(record.Channel).Until;
                var orders = await Task.WhenAll(record.Orders.Select(order => AsItStoodAsync(order, until, cancellation)));
                var next = Obligations.CalendarOf(installation.FindChannel(record.Channel)).Next(bounds.Date);
                deals.AddRange((record with { Orders = [.. orders.OfType<DealOrder>()] }).Open(next));
            }
        }

        return deals;
    }

    private async Task<DealOrder?> AsItStoodAsync(DealOrder order, DateTimeOffset until, CancellationToken cancellation) =>
        await store.GetAsync(Timelines.All, order.Id, cancellation) is { } timeline
        && timeline.Entries.Take(timeline.CountBefore(until)).Where(entry => entry.Attempt == order.Attempt).ToList() is [_, ..] entries
            ? DealOrder.Of(new StatusProjection(entries), entries.Count)
            : null;

    private async Task<List<DayAccount>> AccountsAsync(List<DayBreak> breaks, CancellationToken cancellation)
    {
        var differing = breaks.Where(found => found.Kind == BreakKinds.PositionDiffers).ToLookup(found => (found.Channel, found.Account));
        List<DayAccount> accounts = [];
        foreach (var channel in installation.Channels)
        {
            var period = bounds.PeriodOf(channel.Name);
            accounts.AddRange((await DayComparisons.ReadAsync(store, channel, bounds.Date, period, earlier[period], cancellation))
                .Select(account => account with { Differing = differing[(channel.Name, account.Account)].Count() }));
        }

        return [.. accounts.OrderBy(Agrees)];

        static bool Agrees(DayAccount account) =>
            account is { Statement: StatementUse.Compared, Differing: 0, Books: null or { Differing: 0, NotComparedBecause.Total: 0 } };
    }
}
