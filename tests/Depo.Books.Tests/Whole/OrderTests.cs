using System.Text.Json;
using CsCheck;
using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.Reconcile;
using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Books.Tests.Whole;

/// <summary>
/// Gives reconcile's own handlers one story twice, in order and shuffled with repeats, and compares what the store then shows.
/// </summary>
public class OrderTests : BooksTest
{
    private static readonly Told[][] Endings =
    [
        [],
        [Said("settled", ReplyKind.Settled, 10, 100)],
        [Said("rejected", ReplyKind.Rejected, 10)],
        [Said("first part", ReplyKind.PartSettled, 10, 60)],
        [Said("first part", ReplyKind.PartSettled, 10, 60), Said("last part", ReplyKind.PartSettled, 12, 40)],
    ];

    private static readonly Told[] Others =
    [
        Said("accepted", ReplyKind.Accepted, 9),
        Said("pending", ReplyKind.Pending, 10),
        Said("unknown code", ReplyKind.Unknown, 9),
        Said("wrong quantity", ReplyKind.Settled, 9, 99),
        new("stray reply", account => new() { Replies = [new Reply { RelatedReference = $"X{account}", Kind = ReplyKind.Settled }] }),
        Stated("opening", 8, 500),
        Stated("unmoved", 11, 500),
        Stated("moved", 13, 600),
        Stated("moved again", 14, 605),
        Stated("first page", 15, 300, page: 1),
        Stated("last page", 15, 305, page: 2),
        new("announced", account => new() { Movements = [Line(account, 5, 14) with { IsUnsolicited = true }] }),
        new("operations", account => new() { Movements = [Line(account, 100, 10), Line(account, 5, 14)] }),
    ];

    [Test]
    public Task Status_positions_and_open_breaks_depend_on_neither_the_order_nor_the_repetition_of_events()
    {
        var stories =
            from ending in Gen.OneOf(Endings)
            from kept in Gen.Int[0, 3].Array[Others.Length]
            let story = (Told[])[new Told("delivered", null), .. Others.Where((_, place) => kept[place] > 0), .. ending]
            from repeats in Gen.OneOf(story).Array[0, 4]
            from shuffled in Gen.Shuffle((Told[])[.. story, .. repeats])
            select (story, shuffled);

        return stories.SampleAsync(
            async each =>
            {
                var verdicts = await Task.WhenAll(PlayAsync(each.story), PlayAsync(each.shuffled));
                Assert.That(verdicts[1], Is.EqualTo(verdicts[0]));
            },

            // Each verdict reads the open breaks of all stories before it, so the time grows with the square of this.
            iter: Seeded.IsLong ? 400 : 60,
            threads: 8,
            print: each => string.Join(", ", each.shuffled.Select(told => told.Name)));
    }

    protected override Task StartAsync(Dictionary<string, string> settings)
    {
        // Without a grace, breaks open and close again between the events.
        (settings["Timing:Grace"], settings["Timing:HalfPair"], settings["Timing:Tick"]) = ("00:00:00.001", "00:00:00.001", "00:00:00.02");
        return Platform.StartAsync(services: [ReconcileService.Definition]);
    }

    private static DateTimeOffset At(int hour) => new(2034, 6, 15, hour, 0, 0, Almaty);

    private static Told Said(string name, ReplyKind kind, int hour, decimal? quantity = null) => new(name, account => new()
    {
        Replies = [new Reply { RelatedReference = account, Kind = kind, At = At(hour), SettledAt = At(hour), Terms =
            new() { Quantity = quantity } }],
    });

    private static Told Stated(string name, int hour, decimal quantity, int? page = null) => new(name, account => new()
    {
        Statement = new()
        {
            Id = account,
            AsOf = At(hour),
            Accounts = [account],
            Page = page ?? 1,
            IsLastPage = page is null or 2,
            Holdings = [new Holding(account, Share, quantity)],
        },
    });

    private static Movement Line(string account, decimal quantity, int hour) =>
        new() { Account = account, Isin = Share, Quantity = quantity, Direction = Direction.Receive, At = At(hour) };

    private async Task<string> PlayAsync(Told[] story)
    {
        var account = NewAccount();
        var context = new InstructionContext
        {
            Id = account,
            Attempt = 1,
            Channel = "kacd",
            TraceParent = "00-5f3c1a7be9d04c2680aa41d7c3b2e901-1b2c3d4e5f607182-01",
            Submitter = "bus",
            ContentHash = "0",
            Trail = [new Stage(Status.Received, At(7))],
            Reference = account,
            Terms = new Facts { Isin = Share, Quantity = 100, Direction = Direction.Receive, Account = account },
        };
        foreach (var told in story)
        {
            await (told.Meaning is null
                ? Platform.Services.GetRequiredService<ProgressConsumer>()
                    .HandleAsync(new MessageDelivered(context, MessageId.New, account, [], At(16)), default)
                : HearAsync($"{account} {told.Name}", told.Meaning(account)));
        }

        return await VerdictAsync(account);
    }

    private async Task HearAsync(string key, Meaning meaning)
    {
        var content = await Store.PackAsync(JsonSerializer.SerializeToUtf8Bytes(meaning, DepoJson.Options), default);
        var message = new InboundMessage { Key = key, Type = "MT", Content = new MessageContent(content), Meaning = content };
        var inboundFile = new InboundFile("kacd", [new NamedFile(key, content)], Platform.Clock.GetUtcNow());
        await Platform.Services.GetRequiredService<InboundFiles>().HandleAsync(new FileRead(inboundFile, [message]), default);
    }

    private async Task<string> VerdictAsync(string account)
    {
        var key = new PositionKey("kacd", account, Share).Text;
        await Eventually.TrueAsync(async () =>
            await Store.GetAsync(Storage.Positions.All, key, default) is not { DueAt: not null }
                && (await BreaksAsync(Breaks.Suspected)).Count == 0);

        var state = (await Store.GetAsync(Timelines.All, account, default)).State;
        var position = await Store.GetAsync(Storage.Positions.All, key, default) is { } record
            ? (await PositionAccount.ReadAsync(Store, record, default)).Describe()
            : null;
        var open = (await BreaksAsync(Breaks.Open)).Select(found => $"{found.Kind}: {found.Detail}").Order();

        // A position of which nothing was ever said or pending has no record, which is the same as one of zeros.
        var figures = $"{position?.StatementBalance} {position?.Held ?? 0} {position?.PendingIn ?? 0}";
        return string.Join('\n', [$"{state.Status} {state.Result?.SettledQuantity}", figures, .. open]).Replace(account, "A");

        ValueTask<List<Break>> BreaksAsync(Index<BreakRecord> index) => Store.ScanAsync(Breaks.All, new Query<BreakRecord>(index), default)
            .Select(stored => stored.Value.Break).Where(found => found.InstructionId == account || found.Detail.Contains(account))
            .ToListAsync();
    }

    /// <param name="Meaning">
    /// Of an inbound message about an account, which is also the instruction's id and reference. Null: its delivery.
    /// </param>
    private sealed record Told(string Name, Func<string, Meaning> Meaning);
}
