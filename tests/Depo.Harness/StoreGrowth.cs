using Depo.Contracts;
using Depo.Hosting;
using Depo.Ingest;
using Depo.Storage;
using Depo.Testing;
using Microsoft.Data.Sqlite;

namespace Depo.Harness;

/// <summary>Takes DCC instructions through a running embedded installation, and weighs its database file.</summary>
public sealed class StoreGrowth(Platform platform) : IAsyncDisposable
{
    private const int Senders = 128;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly IStore store = Pipeline.OpenStore(platform.Open());
    private int submitted;

    public string Database { get; } = platform.PathOf("data", "depo.db");

    /// <summary>Submits more instructions over HTTP, and ends when all are sent.</summary>
    public async Task SendAsync(int count)
    {
        await Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = Senders }, async (_, _) =>
        {
            // Each has a quantity of its own, or it would be taken for a double of the first.
            var quantity = Interlocked.Increment(ref submitted);
            await platform.Api.SubmitAsync(Samples.Instruction("dcc", $"{{'quantity': {quantity}}}"));
        });
        await AwaitAsync(Status.Sent);
    }

    /// <summary>Answers each instruction as DCC does, with a status and then a confirmation, and ends when all are settled.</summary>
    public async Task SettleAsync()
    {
        var sent = await store.ScanAsync(Timelines.All, Timelines.Listing(Status.Sent, channel: null), default)
            .Select(found => found.Value.Projection.Context).ToListAsync();
        sent.ForEach(context => Replies.DccStatus(context.Reference, "MESSAGE ACCEPT").Put(platform.Folders.In("dcc")));
        await AwaitAsync(Status.Accepted);
        sent.ForEach(context => Replies.DccConfirmation(context.Reference, $"{context.Terms.Quantity},").Put(platform.Folders.In("dcc")));
        await AwaitAsync(Status.Settled);
    }

    /// <summary>The length of the file once its log has been moved into it. Free pages count.</summary>
    public async Task<long> BytesAsync()
    {
        using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        using var checkpoint = new SqliteCommand("PRAGMA wal_checkpoint(TRUNCATE)", connection);
        await Eventually.TrueAsync(() => checkpoint.ExecuteScalar() is 0L, Patience, "the log to be emptied");
        return new FileInfo(Database).Length;
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();

    // Ingest writes to each input once more, some seconds later. After that nothing changes.
    private async Task AwaitAsync(Status status)
    {
        var all = Timelines.Listing(status, channel: null) with { Limit = submitted };
        await Eventually.GetAsync(() => store.CountAsync(Timelines.All, all, default), count => count == submitted, Patience, $"{status}");
        await Eventually.TrueAsync(async () => await store.CountAsync(Intake.All, new(Intake.Due), default) == 0, Patience);
    }
}
