using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Route;

/// <summary>Delivers what is due in one lane. Closed hours, a pause and an outage all mean "not due".</summary>
internal sealed class DeliveryLoop(
    Channel channel,
    string lane,
    ICourier courier,
    Installation installation,
    IStore store,
    DeliveryTransitions transitions,
    DeliveryConditions conditions,
    Pauses pauses,
    JournalGuard journal,
    SpentReferences spent,
    TimeProvider clock,
    ILogger<DeliveryLoop> logger)
    : Recurring(installation.Timing.Tick, clock, logger)
{
    private const int BatchSize = 128;
    private const int RoundInOutage = 8;
    private const int LargestRound = 512;
    private const int BytesAtOnce = 16 << 20;
    private static readonly TimeSpan QuickRound = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TidyEvery = TimeSpan.FromMinutes(1);
    private static readonly string[] Codes =
        ["", HoldCodes.Hours, HoldCodes.Paused, HoldCodes.Outage, HoldCodes.Recovery, HoldCodes.Channel];

    // What is on record for a delivery that nothing but its lane holds.
    private static readonly string[] LaneCodes = ["", HoldCodes.Hours, HoldCodes.Paused, HoldCodes.Outage, Deliveries.Begun];

    private readonly Dictionary<string, RollingScan<Delivery>> byCode =
        Codes.ToDictionary(code => code, _ => new RollingScan<Delivery>(store, Deliveries.All));

    private int roundSize = BatchSize;
    private string? cursor;
    private DateTimeOffset tidiedAt;

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        var query = new Query<Delivery>(Deliveries.Open) { Prefix = Keys.Prefix(lane), Limit = roundSize, Cursor = cursor };
        var slice = await store.QueryAsync(Deliveries.All, query, cancellation);
        cursor = null;
        if (slice.Items.Count == 0)
        {
            await TidyAsync(cancellation);
            return query.Cursor is not null;
        }

        if (await FindObstacleAsync(cancellation) is { } obstacle)
        {
            await HoldWaitingAsync(obstacle, cancellation);
            if (obstacle.Reason.Code != HoldCodes.Recovery && await BegunAsync(cancellation) is [_, ..] begun)
            {
                await DeliverAsync(begun, cancellation);
            }

            return false;
        }

        // However many have a hold of their own, a tick looks at one batch of them, unless others wait behind.
        if (slice.Next is not null && slice.Items.All(item => HasOwnHoldOnRecord(item.Value)) && !await HasOthersAsync(cancellation))
        {
            (cursor, roundSize) = (slice.Next, BatchSize);
            return false;
        }

        var started = Clock.GetTimestamp();
        await DeliverAsync(await SelectDueAsync(slice.Items, cancellation), cancellation);

        // A larger round shares its flushes and commits among more files, but a pause is heeded only between rounds.
        var mayGrow = slice.Next is not null && Clock.GetElapsedTime(started) < QuickRound;
        roundSize = mayGrow ? Math.Clamp(roundSize * 2, BatchSize, LargestRound) : BatchSize;
        cursor = slice.Next;
        return cursor is not null;
    }

    private async Task<Hold?> FindObstacleAsync(CancellationToken cancellation)
    {
        var now = Clock.GetUtcNow();
        var (isAhead, _) = await journal.LatestAsync(cancellation);
        return isAhead
            ? new Hold(Reasons.Platform(HoldCodes.Recovery, JournalGuard.Explanation), now)
            : HoldRules.OfChannel(channel, await pauses.IsPausedAsync(channel, cancellation), now);
    }

    /// <summary>What the settings or the journal hold against this one delivery, whatever the state of its lane.</summary>
    private Hold? OwnHold(Delivery delivery) =>
        delivery.State == DeliveryState.Waiting
        && (installation.ReasonToHold(delivery.Context) ?? journal.DoubtAbout(delivery)) is { } reason
            ? new Hold(reason, Clock.GetUtcNow())
            : null;

    private bool HasOwnHoldOnRecord(Delivery delivery) => OwnHold(delivery) is { } own && own.Reason.Code == delivery.Hold?.Reason.Code;

    private async Task<bool> HasOthersAsync(CancellationToken cancellation) =>
        (await Task.WhenAll(LaneCodes.Select(code => store.CountAsync(Deliveries.All, ByHold(code) with { Limit = 1 }, cancellation))))
        .Any(count => count > 0);

    private async Task<List<Stored<Delivery>>> SelectDueAsync(IReadOnlyList<Stored<Delivery>> open, CancellationToken cancellation)
    {
        var holds = open.Select(item => (Item: item, Hold: OwnHold(item.Value))).ToList();
        await Task.WhenAll(
            holds.Select(each => each.Hold is { } hold ? transitions.HoldAsync(each.Item, hold, cancellation) : Task.CompletedTask));
        open = [.. holds.Where(each => each.Hold is null).Select(each => each.Item)];
        var mayLeave = await Task.WhenAll(open.Select(item => conditions.ReviewAsync(item, cancellation)));
        open = [.. open.Where((_, index) => mayLeave[index])];
        if (await journal.LatestAsync(cancellation) is { WasRecovered: true })
        {
            var diverted = await Task.WhenAll(open.Select(item => spent.DivertAsync(channel, item, cancellation)));
            open = [.. open.Where((_, index) => !diverted[index])];
        }

        var now = Clock.GetUtcNow();
        var byExpiry = open.ToLookup(
            item => item.Value is { State: DeliveryState.Waiting, Outbound: { } outbound } && outbound.ExpiresAt <= now);
        await Task.WhenAll(byExpiry[true].Select(expired => transitions.ExpireAsync(expired, cancellation)));

        var due = new List<Stored<Delivery>>();
        foreach (var item in byExpiry[false])
        {
            // A cancel message that overtook its original would cancel nothing.
            if (item.Value.MessageId.Purpose == Purpose.New
                || await store.GetAsync(Deliveries.All, Delivery.KeyOf(item.Value.Context, MessageId.New),
                    cancellation) is not { State: DeliveryState.Staged })
            {
                due.Add(item);
            }
        }

        return due;
    }

    private async Task DeliverAsync(IReadOnlyList<Stored<Delivery>> due, CancellationToken cancellation)
    {
        try
        {
            // A courier holds all the content that it is given. Those begun before go first: they free the space that a full disk lacks.
            var largest = due.Max(item => item.Value.Outbound?.Content.Body.LengthBytes) ?? 0;
            var atOnce = (int)Math.Max(1, BytesAtOnce / Math.Max(1, largest));
            foreach (var some in due.OrderBy(item => item.Value.State == DeliveryState.Waiting).Chunk(atOnce))
            {
                await courier.DeliverAsync(some, cancellation);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var outage = new Hold(
                Reasons.Platform(HoldCodes.Outage, Phrase.Of("hold.outage", (failure as DeliveryException)?.Cause ?? failure.Message)),
                Clock.GetUtcNow());
            var begun = await BegunAsync(cancellation);

            // A few are enough to find out when it is over, unless some that have begun must be among them.
            roundSize = begun is [] ? RoundInOutage : BatchSize;
            await Task.WhenAll(begun.Select(item => transitions.HoldAsync(item, outage, cancellation)));
            await HoldWaitingAsync(outage, cancellation);
            throw;
        }
    }

    private async Task HoldWaitingAsync(Hold hold, CancellationToken cancellation)
    {
        foreach (var code in Codes.Where(code => code != hold.Reason.Code))
        {
            await byCode[code].ContinueAsync(
                ByHold(code),
                async waiting =>
                {
                    await transitions.HoldAsync(waiting, OwnHold(waiting.Value) ?? hold, cancellation);
                    return !HasOwnHoldOnRecord(waiting.Value);
                },
                cancellation);
        }
    }

    private async Task<IReadOnlyList<Stored<Delivery>>> BegunAsync(CancellationToken cancellation) =>
        (await store.QueryAsync(Deliveries.All, ByHold(Deliveries.Begun), cancellation)).Items;

    private Query<Delivery> ByHold(string code) => new(Deliveries.ByHold) { Prefix = Keys.Prefix(lane, code), Limit = BatchSize };

    private async Task TidyAsync(CancellationToken cancellation)
    {
        if (Clock.GetUtcNow() - tidiedAt > TidyEvery && await journal.LatestAsync(cancellation) is { IsAhead: false })
        {
            tidiedAt = Clock.GetUtcNow();
            await courier.TidyAsync(cancellation);
        }
    }
}
