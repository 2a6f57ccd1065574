using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Testing;
using MassTransit;
using MongoDB.Bson;
using MongoDB.Driver;

namespace Depo.Benchmarks;

public sealed record Baton(string Content);

/// <summary>
/// As many MassTransit hops as an instruction takes to its file, on queues like ours. Each inserts the message into MongoDB,
/// durably and by itself, and passes it on.
/// </summary>
internal sealed class BareChain : IAsyncDisposable
{
    private const int InFlight = 256;

    private static readonly string[] Hops = [ServiceNames.Ingest, ServiceNames.Validate, ServiceNames.Sign, ServiceNames.Route];

    private readonly Arrivals arrivals = new();
    private readonly MongoClient client;
    private readonly IBusControl bus;

    private BareChain(string broker, MongoUrl store)
    {
        // Every message in hand may be waiting for a connection.
        client = new MongoClient($"{store}&waitQueueSize={Hops.Length * InFlight}");
        var database = client.GetDatabase(store.DatabaseName).WithWriteConcern(WriteConcern.WMajority.With(journal: true));
        bus = Bus.Factory.CreateUsingRabbitMq(rabbit =>
        {
            rabbit.Host(new Uri(broker));
            foreach (var (hop, name) in Hops.Index())
            {
                rabbit.ReceiveEndpoint(name, endpoint => Listen(endpoint, database.GetCollection<BsonDocument>(name), hop));
            }
        });
    }

    public static async Task<BareChain> StartAsync()
    {
        var chain = new BareChain(
            await (await RabbitServer.SharedAsync()).NewVirtualHostAsync(), new MongoUrl((await MongoServer.SharedAsync()).NewDatabase()));
        await chain.bus.StartAsync();
        return chain;
    }

    public async Task<TimeSpan> TimeAsync(int count, string content)
    {
        var first = await bus.GetSendEndpoint(AddressOf(0));
        return await arrivals.TimeAsync(count, () => first.Send(new Baton(content)));
    }

    public async ValueTask DisposeAsync()
    {
        await bus.StopAsync();
        client.Dispose();
    }

    private static Uri AddressOf(int hop) => new($"exchange:{Hops[hop]}");

    private void Listen(IRabbitMqReceiveEndpointConfigurator endpoint, IMongoCollection<BsonDocument> collection, int hop)
    {
        foreach (var (name, value) in QuorumQueues.Arguments)
        {
            endpoint.SetQueueArgument(name, value);
        }

        endpoint.ConfigureConsumeTopology = false;
        endpoint.ConcurrentMessageLimit = endpoint.PrefetchCount = InFlight;
        endpoint.Handler<Baton>(async context =>
        {
            await collection.InsertOneAsync(new BsonDocument("content", context.Message.Content));
            if (hop + 1 < Hops.Length)
            {
                await context.Send(AddressOf(hop + 1), context.Message);
            }
            else
            {
                arrivals.Note();
            }
        });
    }
}
