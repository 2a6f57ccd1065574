using Depo.Domain;

namespace Depo.Chaos.Tests;

/// <summary>Reconcile is killed as soon as it has stored an entry, and nothing is left that would bring the entry again.</summary>
public class UnfinishedEntryTests
{
    private Platform platform;
    private Bench bench;

    [SetUp]
    public async Task Start()
    {
        platform = await Platform.CreateAsync();
        platform.Clock.Set(new DateTimeOffset(2034, 6, 15, 6, 0, 0, TimeSpan.Zero));
        platform.Settings["Logging:LogLevel:Default"] = "None";
        bench = new Bench(platform);
        await bench.StartAsync();
        bench.Arm(stopAfter: 0, Sequel.Forgotten);
    }

    [TearDown]
    public async Task Stop()
    {
        await bench.DisposeAsync();
        await platform.DisposeAsync();
    }

    [TestCase(typeof(SubmissionReceived))]
    [TestCase(typeof(MessageHeld))]
    [TestCase(typeof(CancellationRequested))]
    public async Task An_entry_that_its_outcome_overtook_reaches_the_feed(Type overtaken)
    {
        var order = Order.Numbered(1, "nsd");
        bench.Withholds = message => message.GetType() == overtaken;
        await bench.PostAsync("/v1/channels/nsd/pause");
        await bench.SettleAsync();
        await bench.PostAsync("/v1/instructions", order.ToJson());
        await bench.SettleAsync();
        await bench.PostAsync(Api.PathOf(order.Id, "/cancel"));
        await bench.SettleAsync();

        var told = await TellAfterACrashInAsync(() => bench.TellReconcileAsync(bench.Withheld[0]));

        Assert.That(told.Select(state => state.Sequence), Is.EqualTo([1, 2, 3, 4]));
        Assert.That(told[^1].Status, Is.EqualTo("cancelled"));
    }

    [Test]
    public async Task A_withdrawal_that_overtakes_the_news_of_a_rejection_is_no_second_ending()
    {
        var order = Order.Numbered(1, "nsd") with { IsValid = false };
        bench.Withholds = message => message is AttemptEnded { IntakeId: null };
        await bench.PostAsync("/v1/instructions", order.ToJson());
        await bench.SettleAsync();
        await bench.PostAsync(Api.PathOf(order.Id, "/cancel"));
        await bench.SettleAsync();

        await bench.TellReconcileAsync(bench.Withheld[0]);

        var told = await new Feed(bench.Api).ReadAsync();
        Assert.That(told.Select(state => state.Status), Is.EqualTo(["received", "received", "rejected"]));
        Assert.That((long)(await bench.Api.GetAsync(Api.PathOf(order.Id))).Body["sequence"], Is.EqualTo(3));
    }

    [Test]
    public async Task A_deadline_reaches_the_feed()
    {
        await bench.PostAsync("/v1/instructions", Order.Numbered(1, "nsd").ToJson());
        await bench.SettleAsync();
        platform.Clock.Set(platform.Clock.GetUtcNow().AddHours(2));
        bench.Meanwhile = effect =>
        {
            // The break comes first, in effects of its own.
            if (effect.EndsWith("timelines", StringComparison.Ordinal))
            {
                bench.Meanwhile = _ => throw new IOException("The replica was killed.");
            }

            return Task.CompletedTask;
        };
        await Assert.ThrowsAsync<IOException>(() => bench.RunAsync("Deadlines"));
        bench.Meanwhile = _ => Task.CompletedTask;

        Assert.That((await TellAsync()).Select(state => state.Sequence), Is.EqualTo([1, 2, 3]));
    }

    private async Task<IReadOnlyList<Told>> TellAfterACrashInAsync(Func<Task> step)
    {
        bench.Arm(stopAfter: 1, Sequel.Forgotten);
        await step();
        Assert.That(bench.Effects, Has.One.EndsWith("timelines"));
        return await TellAsync();
    }

    private async Task<IReadOnlyList<Told>> TellAsync()
    {
        var feed = new Feed(bench.Api);
        await bench.SettleAsync();
        var before = await feed.ReadAsync();
        await bench.RunAsync("UnfinishedEntries");
        Assert.That(await feed.ReadAsync(), Is.EqualTo(before), "An entry may still be in another replica's hands.");

        await bench.RunAsync("UnfinishedEntries");
        var after = await feed.ReadAsync();
        Assert.That(after, Has.Count.EqualTo(before.Count + 1));

        bench.Arm(stopAfter: 0, Sequel.Forgotten);
        await bench.RunAsync("UnfinishedEntries");
        await bench.RunAsync("UnfinishedEntries");
        Assert.That(bench.Effects, Is.Empty, "It is tied off once.");
        return after;
    }
}
