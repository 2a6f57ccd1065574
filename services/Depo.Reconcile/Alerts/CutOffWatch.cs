using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Reconcile;

/// <summary>Raises an alert, and reminders, while instructions are unsent close to their channel's cut-off.</summary>
/// <remarks>A channel without hours has no cut-off but midnight, and only what is held or scheduled can miss that.</remarks>
internal sealed class CutOffWatch(
    Installation installation, AlertSettings settings, IStore store, AlertOutbox alerts, TimeProvider clock, ILogger<CutOffWatch> logger)
    : Recurring(installation.Timing.Tick, clock, logger)
{
    private const int MostNamed = 10;

    private static readonly Status[] OnTheirWay = [Status.Received, Status.Validated, Status.Signed];

    // Every held instruction is read, so many that all wait for later days are not read again at each tick.
    private static readonly TimeSpan RestForEachHeld = TimeSpan.FromMilliseconds(5);

    private readonly Dictionary<string, DateTimeOffset> restsUntil = [];

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        var now = Clock.GetUtcNow();
        foreach (var channel in installation.Channels)
        {
            var next = channel.Settings.Hours is null ? channel.StartOf(channel.Day(now).AddDays(1)) : channel.Hours.CutOffAt(now);
            if (next is { } cutOff && cutOff - now <= settings.BeforeCutOff && now >= restsUntil.GetValueOrDefault(channel.Name))
            {
                await WatchAsync(channel, cutOff, now, cancellation);
            }
        }

        return false;
    }

    // What is meant to wait counts only when that would make it miss its settlement date.
    private static bool IsAtRisk(StatusProjection held, Channel channel, DateOnly today, DateTimeOffset cutOff)
    {
        var isMeantToWait = held.IsOnHold || held.Context.SendAt >= cutOff;
        return isMeantToWait
            ? held.Context.Terms?.SettlementDate is { } date ? date <= today : held.IsOnHold
            : held.Reason?.Code != HoldCodes.Scheduled && channel.Settings.Hours is not null;
    }

    private async Task WatchAsync(Channel channel, DateTimeOffset cutOff, DateTimeOffset now, CancellationToken cancellation)
    {
        var reminder = (settings.BeforeCutOff - (cutOff - now)).Ticks / settings.Reminder.Ticks;
        var id = $"cut-off-{channel.Name}-{Keys.Day(channel.Day(now))}-{reminder}";
        if (await store.FindAsync(PendingAlert.All, id, cancellation) is not null)
        {
            return;
        }

        // What came in a moment ago is merely on its way.
        var before = now - installation.Timing.Grace;
        var (count, oldest) = (0L, new List<StatusProjection>());
        Query<Timeline> Listing(Status status) =>
            Timelines.Listing(status, channel.Name).Received(null, before) with { Descending = false };
        var restUntil = now;
        await foreach (var (_, _, held) in store.ScanAsync(Timelines.All, Listing(Status.Held), cancellation))
        {
            restUntil += RestForEachHeld;
            if (IsAtRisk(held.Projection, channel, channel.Day(now), cutOff) && ++count <= MostNamed)
            {
                oldest.Add(held.Projection);
            }
        }

        restsUntil[channel.Name] = restUntil;
        var cancellations = Timelines.UnsentCancellations(channel.Name).Received(null, before) with { Descending = false };
        foreach (var query in channel.Settings.Hours is null ? [] : OnTheirWay.Select(Listing).Append(cancellations))
        {
            count += await store.CountAsync(Timelines.All, query with { Limit = int.MaxValue }, cancellation);
            var first = await store.QueryAsync(Timelines.All, query with { Limit = MostNamed }, cancellation);
            oldest.AddRange(first.Items.Select(stored => stored.Value.Projection));
        }

        if (count > 0 && oldest.Count > 0)
        {
            List<string> ids = [.. oldest.OrderBy(each => each.ReceivedAt).Select(each => each.Context.Id).Distinct().Take(MostNamed)];
            var text = $"{channel.Name}: {count} unsent, {Math.Ceiling((cutOff - now).TotalMinutes)} min before the cut-off at "
                + $"{channel.Profile.LocalTime(cutOff):HH:mm} ({channel.Profile.TimeZone}): {string.Join(", ", ids)}";
            var alert = new Alert(id, AlertKinds.CutOff, now, count > ids.Count ? $"{text} and others" : text);
            await alerts.RaiseAsync(
                alert with { Channel = channel.Name, CutOffAt = cutOff, Unsent = count, InstructionIds = ids }, cancellation);
        }
    }
}
