using Depo.Hosting;
using Depo.Ingest;
using Depo.Storage;
using Depo.Validate;
using Microsoft.Extensions.DependencyInjection;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Depo.Chaos.Tests;

[Category("Slow")]
public class BrokerTrapTests
{
    private const string Broker = "ConnectionStrings:RabbitMq";
    private Platform platform;

    [SetUp]
    public async Task Create()
    {
        platform = await Platform.CreateAsync(Mode.Distributed);

        // With the sweep put off, only the broker's own redelivery and a consumer that is back can bring an event through.
        platform.Settings["Timing:FirstSweep"] = platform.Settings["Timing:LongestSweep"] = "01:00:00";
        platform.Settings["Logging:LogLevel:MassTransit"] = "None";
    }

    [TearDown]
    public async Task Stop() => await platform.DisposeAsync();

    [Test]
    [Category("Long")]
    public async Task Every_consumer_comes_back_after_each_of_six_broker_restarts()
    {
        await using var broker = await RabbitServer.StartAsync();
        platform.Settings[Broker] = broker.ConnectionString;

        await ComeBackAsync(broker.ConnectionString, times: 6, async round =>
        {
            // RabbitMQ saves its list of quorum queues twice a second. One that it was killed too early to save never starts again.
            await Task.Delay(TimeSpan.FromSeconds(2));
            await (round % 2 == 0 ? broker.RestartAsync() : broker.WipeAsync());
        });
    }

    [Test]
    public async Task Every_consumer_comes_back_after_its_connection_is_cut_or_its_queue_deleted()
    {
        var direct = platform.Settings[Broker];
        using var wire = new Wire(new Uri(direct).Port);
        await using var connection = await new ConnectionFactory { Uri = new Uri(direct) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        platform.Settings[Broker] = $"{new UriBuilder(direct) { Port = wire.Port }}";

        await ComeBackAsync(direct, times: 2, async round =>
        {
            foreach (var queue in round == 0 ? [] : (string[])["intake", "ingest", "validate", "sign", "route", "reconcile"])
            {
                await channel.QueueDeleteAsync($"depo.{queue}");
            }

            await (round == 0 ? wire.CutAsync() : Task.CompletedTask);
        });
    }

    [Test]
    public async Task In_a_long_outage_an_event_goes_back_to_its_queue_within_the_acknowledgement_limit([Values] bool storeHangs)
    {
        var (clock, outage, taken) = (new SkippingClock(), new TaskCompletionSource(), new TaskCompletionSource<long>());
        await platform.StartAsync(services: Cli.AllServices.Platform.Except([ValidateService.Definition]));
        await platform.StartAsync(services: [ValidateService.Definition], adjust: builder => builder.Services
            .AddSingleton<TimeProvider>(clock)
            .AddSingleton<IStore>(_ => new WrappedStore(Pipeline.OpenStore(platform.Open()), async (_, write) =>
            {
                taken.TrySetResult(clock.GetTimestamp());
                var down = new StoreUnavailableException("The store is down.", new InvalidOperationException("The driver's own word."));
                await (storeHangs || outage.Task.IsCompleted ? outage.Task : throw down);
                return await write();
            })));
        var id = await platform.Api.SubmitAsync(Samples.Instruction("nsd"));
        var since = await taken.Task.WaitAsync(Eventually.DefaultTimeout);

        // Another replica's consumer stands by, and the clock goes on to just short of the limit.
        await using (var connection = await new ConnectionFactory { Uri = new Uri(platform.Settings[Broker]) }.CreateConnectionAsync())
        {
            await using var channel = await connection.CreateChannelAsync();
            var (standby, returned) = (new AsyncEventingBasicConsumer(channel), new TaskCompletionSource<bool>());
            standby.ReceivedAsync += (_, delivery) => Task.FromResult(returned.TrySetResult(delivery.Redelivered));
            var firstInLine = new Dictionary<string, object> { ["x-priority"] = 9 };
            await channel.BasicConsumeAsync("depo.validate", autoAck: false, consumerTag: "", firstInLine, standby);
            clock.Skip(TimeSpan.FromMinutes(25) - clock.GetElapsedTime(since));
            Assert.That(await returned.Task.WaitAsync(Eventually.DefaultTimeout), "it is the event that validate held");
        }

        outage.SetResult();
        await platform.Api.AwaitAsync(id, "sent");
        Assert.That(Folders.Names(platform.Folders.Out("nsd")), Has.Length.EqualTo(1));
    }

    [Test]
    public async Task Events_that_cannot_be_read_are_set_aside_and_hold_up_no_others()
    {
        const int MoreThanAConsumerHolds = 300;
        await platform.StartAsync(services: [IngestService.Definition]);
        var first = await platform.Api.SubmitAsync(Samples.Instruction("nsd"));
        await using var connection = await new ConnectionFactory { Uri = new Uri(platform.Settings[Broker]) }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync(new CreateChannelOptions(true, true));
        var real = await Eventually.GetAsync(() => channel.BasicGetAsync("depo.validate", autoAck: true), found => found is not null);
        var (whole, properties) = (real.Body.ToArray(), new BasicProperties(real.BasicProperties));
        await Task.WhenAll(Enumerable.Range(0, MoreThanAConsumerHolds)
            .Select(length => channel.BasicPublishAsync("", "depo.validate", false, properties, whole.AsMemory(0, 1 + (length % 200)))
            .AsTask()));
        await channel.BasicPublishAsync("", "depo.validate", false, properties, whole);

        await platform.StartAsync(services: Cli.AllServices.Platform.Except([IngestService.Definition]));

        await platform.Api.AwaitAsync(first, "sent");
        await Eventually.TrueAsync(async () => await channel.MessageCountAsync("depo.validate_error") == MoreThanAConsumerHolds);
        Assert.That(await channel.MessageCountAsync("depo.validate"), Is.Zero);
    }

    [TestCase(1, false)]
    [TestCase(int.MaxValue, true)]
    public async Task After_a_long_outage_an_event_is_parked_only_if_it_fails_while_the_store_answers(int failures, bool isParked)
    {
        var clock = new SkippingClock();
        await platform.StartAsync(services: Cli.AllServices.Platform.Except([ValidateService.Definition]));
        await platform.StartAsync(services: [ValidateService.Definition], adjust: builder => builder.Services
            .AddSingleton<TimeProvider>(clock)
            .AddSingleton<IStore>(_ => new WrappedStore(Pipeline.OpenStore(platform.Open()), (step, write) =>
            {
                if (step != "insert into renderings" || failures-- <= 0)
                {
                    return write();
                }

                clock.Skip(TimeSpan.FromSeconds(61));
                throw new StoreUnavailableException("The write was not confirmed.", new MongoDB.Driver.MongoException("Cut off."));
            })));

        var id = await platform.Api.SubmitAsync(Samples.Instruction("nsd"));

        await (isParked ? platform.Api.AwaitBreakAsync("parked-message") : platform.Api.AwaitAsync(id, "sent"));
        await Eventually.GetAsync(() => platform.Api.ListAsync("/v1/audit?action=break-opened"), opened => opened.Count > 0 == isParked);
    }

    private async Task ComeBackAsync(string broker, int times, Func<int, Task> strike)
    {
        await platform.StartAsync();
        await using var trial = new Trial(platform, broker: broker);
        for (var round = 0; round < times; round++)
        {
            await strike(round);
            await Platform.AwaitReadyAsync(platform.Url);

            // This quantity is also answered with an unreadable file, the one thing that ingest's own queue hears of.
            await trial.SendAsync(new Order($"after-{round}", "kacd", Depository.Noisy * (round + 1), Way.Bus)).WaitAsync(trial.Patience);
            Assert.That(await trial.JudgeAsync(), Is.Empty);
        }

        await platform.StopAsync();
    }

    /// <summary>Runs as the system's clock does, and can jump ahead, firing the timers that it passes.</summary>
    private sealed class SkippingClock : TimeProvider
    {
        private readonly ConcurrentBag<(ITimer Timer, TimeSpan Due)> timers = [];
        private long skipped;

        public override long GetTimestamp() => base.GetTimestamp() + Interlocked.Read(ref skipped);

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            timers.Add((timer, dueTime));
            return timer;
        }

        public void Skip(TimeSpan time)
        {
            Interlocked.Add(ref skipped, (long)(time.TotalSeconds * TimestampFrequency));
            foreach (var (timer, _) in timers.Where(each => each.Due > TimeSpan.Zero && each.Due <= time))
            {
                timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
            }
        }
    }
}
