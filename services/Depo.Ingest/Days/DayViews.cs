using System.Text.Json;
using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;

namespace Depo.Ingest;

/// <summary>Makes what people see of a day's whole lists.</summary>
internal static class DayViews
{
    /// <summary>With its totals and its hash, and its lists cut.</summary>
    public static DayReport Finished(this DayReport whole, DayBounds bounds)
    {
        // A name that only rejected instructions have is no channel, and they count under none.
        IEnumerable<DayInstruction>[] lists =
            [whole.Sent, whole.Settled, whole.Failed.Where(line => line.Status != Status.Rejected), whole.Cancelled, whole.Open];
        var names = bounds.Periods.Select(period => period.Channel)
            .Concat(lists.SelectMany(lines => lines, (_, line) => line.Channel))
            .Concat(whole.Breaks.Select(found => found.Channel)).Concat(whole.ManualActions.Select(action => action.Channel))
            .Distinct().ToList();
        var totals = names.Select(name => TotalsOf(whole, bounds.PeriodOf(name) with { Channel = name }, names))
            .Where(each => each.Channel is not null || each != new DayTotals(null, each.From, each.Until)).ToList();
        var cut = Narrowed(whole, _ => true) with { Channels = totals };
        var timeless = cut with { Channels = [.. totals.Select(each => each with { Until = default })] };
        return cut with { ContentHash = Payload.HashOf(JsonSerializer.SerializeToUtf8Bytes(timeless, DepoJson.Options)) };
    }

    /// <summary>The comment may speak of any channel, so it is for those who see them all.</summary>
    public static DayReport For(this DayReport report, Caller caller) => caller.Channels is null
        ? report
        : Narrowed(report, caller.MayUse) with { SignOff = report.SignOff is { } signed ? signed with { Comment = null } : null };

    private static DayReport Narrowed(DayReport report, Func<string?, bool> shows)
    {
        // A list that was cut before is full now.
        var (isCut, longestWhole) = (false, report.IsCut ? DayReport.MostLines - 1 : DayReport.MostLines);
        return report with
        {
            Channels = Of(report.Channels, totals => totals.Channel),
            Sent = Of(report.Sent, line => line.Channel),
            Settled = Of(report.Settled, line => line.Channel),
            Failed = Of(report.Failed, line => line.Channel),
            Cancelled = Of(report.Cancelled, line => line.Channel),
            Open = Of(report.Open, line => line.Channel),
            Cash = Of(report.Cash, sum => sum.Channel),
            Positions = Of(report.Positions, position => position.Channel),
            Deals = Of(report.Deals, deal => deal.Channel),
            Accounts = Of(report.Accounts, account => account.Channel),
            Breaks = Of(report.Breaks, found => found.Channel),
            ManualActions = Of(report.ManualActions, action => action.Channel),
            IsCut = isCut,
        };

        List<T> Of<T>(IReadOnlyList<T> lines, Func<T, string?> channelOf)
        {
            var channels = lines.GroupBy(channelOf).Where(some => shows(some.Key)).ToList();
            isCut |= channels.Exists(some => some.Count() > longestWhole);
            return [.. channels.SelectMany(some => some.Take(DayReport.MostLines))];
        }
    }

    private static DayTotals TotalsOf(DayReport whole, DayPeriod period, List<string?> channels)
    {
        var name = period.Channel;
        var accounts = whole.Accounts.Where(account => account.Channel == name).ToLookup(IsCompared);
        return new(name, period.From, period.Until)
        {
            Sent = Count(whole.Sent),
            Settled = Count(whole.Settled.Where(line => !(line.Quantity < 0))),
            Reversed = Count(whole.Settled.Where(line => line.Quantity < 0)),
            Failed = Count(whole.Failed),
            Cancelled = Count(whole.Cancelled),
            Open = Count(whole.Open),
            AccountsCompared = accounts[true].Count(),
            AccountsNotCompared = accounts[false].Count(),
            Breaks = whole.Breaks.Count(found => found.Channel == name),
            ManualActions = whole.ManualActions.Count(action => action.Channel == name),
        };

        int Count(IEnumerable<DayInstruction> lines) =>
            lines.Count(line => (channels.Contains(line.Channel) ? line.Channel : null) == name);
    }

    // A first statement, or an accepted opening where no statements come, can be held only against the firm's books.
    private static bool IsCompared(DayAccount account) => account
        is { Statement: StatementUse.Compared }
        or (({ Statement: StatementUse.Opening } or { StatementAt: null }) and { Books: { Compared: > 0, NotComparedBecause.Total: 0 } });
}
