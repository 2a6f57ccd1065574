using System.Collections.Concurrent;
using System.Reflection;
using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.Route;
using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Services.Tests.Processes;

/// <summary>Counts what the services ask of the store while many instructions wait, or are confirmed at once.</summary>
public sealed class StoreCallTests
{
    private const int Many = 300;

    private Platform platform;
    private CountingStore calls;

    [SetUp]
    public async Task Create()
    {
        platform = await Platform.CreateAsync();
        platform.Settings["Timing:FirstSweep"] = platform.Settings["Timing:LongestSweep"] = "01:00:00";
    }

    [TearDown]
    public async Task Stop() => await platform.DisposeAsync();

    [Test]
    public async Task A_file_of_confirmations_needs_no_query_for_each_and_does_not_write_their_position()
    {
        await StartAsync();
        await SubmitAsync("kacd", Status.Sent);
        await Eventually.TrueAsync(async () => await calls.Inner.CountAsync(Postings.All, new() { Limit = Many }, default) == Many);
        var file = Enumerable.Range(0, Many).SelectMany(number => Replies.KacdReport($"C{number}"));

        calls.Clear();
        await File.WriteAllBytesAsync(Path.Combine(platform.Folders.In("kacd"), "many.cms"), platform.SignAsKacd([.. file]));
        await AwaitAllAsync(Status.Settled);

        Assert.That(calls.Of(nameof(IStore.QueryAsync), TimelineSearch.ByValue), Is.Zero);
        Assert.That(calls.Of(nameof(IStore.ReplaceAsync), Timelines.All), Is.EqualTo(Many));
        Assert.That(calls.Of(nameof(IStore.ReplaceAsync), Positions.All), Is.LessThan(Many / 10));
    }

    [Test]
    public async Task A_lane_reads_one_batch_at_a_tick_of_what_a_changed_address_holds_and_still_delivers_the_rest()
    {
        Directory.Delete(platform.Folders.Out("nsd"));
        await StartAsync();
        await SubmitAsync("nsd", Status.Held);
        await platform.StopAsync();
        Directory.CreateDirectory(platform.Folders.Out("nsd"));
        platform.Settings["Channels:nsd:Sender"] = $"Z{platform.Open().Configuration["Channels:nsd:Sender"][1..]}";
        await StartAsync();
        var stranded = new Query<Delivery>(Deliveries.ByHold) { Prefix = Keys.Prefix("nsd", HoldCodes.Channel), Limit = Many };
        await Eventually.TrueAsync(async () => await calls.Inner.CountAsync(Deliveries.All, stranded, default) == Many);

        await platform.Api.AwaitAsync(await platform.Api.SubmitAsync(Samples.Instruction("nsd")), "sent");
        var lane = platform.Services.GetRequiredKeyedService<DeliveryLoop>("nsd");
        await lane.StopAsync(default);

        for (var tick = 0; tick < 4; tick++)
        {
            Assert.That(await lane.RunOnceAsync(default), Is.False, "it goes on to another batch at once");
        }
    }

    [Test]
    public async Task A_lane_in_an_outage_tries_only_a_few_at_a_tick_and_delivers_all_afterwards()
    {
        Directory.Delete(platform.Folders.Out("nsd"));
        await StartAsync();
        await SubmitAsync("nsd", Status.Held);
        var lane = platform.Services.GetRequiredKeyedService<DeliveryLoop>("nsd");
        await lane.StopAsync(default);

        calls.Clear();
        Assert.That(() => lane.RunOnceAsync(default), Throws.InstanceOf<IOException>());
        Assert.That(calls.Of(nameof(IStore.FindAsync), Clearances.All), Is.InRange(1, 10));
        Assert.That(calls.Of(nameof(IStore.ReplaceAsync), Deliveries.All), Is.Zero);

        Directory.CreateDirectory(platform.Folders.Out("nsd"));
        await Eventually.TrueAsync(async () => !await lane.RunOnceAsync(default));
        await AwaitAllAsync(Status.Sent);
        Assert.That(Folders.Names(platform.Folders.Out("nsd")), Has.Length.EqualTo(Many));
    }

    private Task<Platform> StartAsync() => platform.StartAsync(adjust: builder => builder.Services.AddSingleton(_ =>
    {
        var store = DispatchProxy.Create<IStore, CountingStore>();
        calls = (CountingStore)store;
        calls.Inner = Pipeline.OpenStore(platform.Open());
        return store;
    }));

    private async Task SubmitAsync(string channel, Status until)
    {
        await Parallel.ForAsync(0, Many, new ParallelOptions { MaxDegreeOfParallelism = 32 }, async (number, _) =>
            await platform.Api.SubmitAsync(Samples.Instruction(channel, $"{{'reference': 'C{number}'}}")));
        await AwaitAllAsync(until);
    }

    private Task AwaitAllAsync(Status status) => Eventually.TrueAsync(
        async () => await calls.Inner.CountAsync(Timelines.All, Timelines.Listing(status, null) with { Limit = Many }, default) == Many);

    public class CountingStore : DispatchProxy
    {
        private readonly ConcurrentQueue<(string Method, object[] Arguments)> seen = [];

        public IStore Inner { get; set; }

        public void Clear() => seen.Clear();

        public int Of<T>(string method, Collection<T> collection)
            where T : class => seen.Count(call => call.Method == method && ReferenceEquals(call.Arguments[0], collection));

        public int Of<T>(string method, Index<T> index) =>
            seen.Count(call => call.Method == method && call.Arguments[1] is Query<T> query && ReferenceEquals(query.Index, index));

        protected override object Invoke(MethodInfo targetMethod, object[] args)
        {
            seen.Enqueue((targetMethod.Name, args));
            return targetMethod.Invoke(Inner, args);
        }
    }
}
