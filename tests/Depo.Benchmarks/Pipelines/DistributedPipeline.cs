using System.Text;
using Depo.Contracts;
using Depo.Harness;
using Depo.Hosting;
using Depo.Testing;
using RabbitMQ.Client;

namespace Depo.Benchmarks;

/// <summary>DCC instructions from RabbitMQ through five processes, against a bare chain on the same broker and the same MongoDB.</summary>
internal static class DistributedPipeline
{
    private const string Channel = "dcc";

    // For the acknowledgements and the bookkeeping that trail each item.
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(10);

    public static async IAsyncEnumerable<Figure> MeasureAsync(Scale scale)
    {
        await using var depo = await RunningDepo.StartAsync(Mode.Distributed, Channel);
        await using var chain = await BareChain.StartAsync();
        await using var connection = await BrokerConnection.OpenAsync(depo.Platform.Open(), "upstream", default);
        await using var upstream = await connection.CreateChannelAsync(
            new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        var properties = new BasicProperties { ContentType = "application/json", Persistent = true };
        var (warmUp, count, instructions) = (scale.Of(4000), scale.Of(20_000), Submissions.Instructions(Channel));
        var baton = Encoding.UTF8.GetString(instructions.Numbered(1));

        await depo.LoadSampleTablesAsync();
        await WarmUpAsync();
        await chain.TimeAsync(warmUp, baton);
        await depo.AwaitSweptAsync();

        var idle = await Race.RunAsync(
            () => AfterRestAsync(() => depo.TimeOneAsync(instructions, To(Exchanges.Instructions))),
            () => AfterRestAsync(() => chain.TimeAsync(1, baton)),
            scale.Of(200));
        await depo.AwaitSweptAsync();

        var processor = new ProcessorTimes();
        var took = await chain.TimeAsync(count, baton);
        var bare = new Batch(count, took, took, processor.Per(count)).Tell("The chain");
        var finished = await RunAsync("Instructions", instructions, Exchanges.Instructions);
        yield return Figure.OfThroughput(
            $"Distributed, as five processes: {count:N0} instructions until every status is `sent`, against the unbatched chain",
            finished.SentEachSecond,
            bare.SentEachSecond,
            atLeast: 2);

        var trades = await RunAsync("Trades", Submissions.Trades, Exchanges.Trades);
        yield return Figure.OfThroughput(
            "The same from trades with a standing instruction, against finished instructions",
            trades.SentEachSecond,
            finished.SentEachSecond,
            atLeast: 0.8);
        yield return Figure.OfTime(
            "One instruction when idle, until its files have left, against the chain; p99",
            idle.Ours.Percentile(99),
            idle.Baseline.Percentile(99),
            atMost: 2);

        var backlog = Math.Max(scale.Of(5000), 2);
        var byOne = await depo.ReleaseAsync(backlog, instructions, To(Exchanges.Instructions));
        await depo.Platform.StartFiveProcessesAsync($"http://127.0.0.1:{FreePort.Next()}");
        await WarmUpAsync();
        await depo.AwaitSweptAsync();
        var doubled = await RunAsync("Two replicas", instructions, Exchanges.Instructions);
        yield return Figure.OfTime(
            "The services' processor time for an instruction with two replicas of each, against one",
            doubled.OwnProcessor,
            finished.OwnProcessor);
        yield return Figure.OfThroughput(
            $"{backlog:N0} leave one channel after a pause, with two replicas of each against one",
            await depo.ReleaseAsync(backlog, instructions, To(Exchanges.Instructions)),
            byOne);

        Func<byte[], Task> To(string exchange) =>
            body => upstream.BasicPublishAsync(exchange, "", mandatory: true, properties, body).AsTask();

        async Task WarmUpAsync()
        {
            await depo.RunAsync(warmUp, instructions, To(Exchanges.Instructions));
            await depo.RunAsync(warmUp / 4, Submissions.Trades, To(Exchanges.Trades));
        }

        // The processor time includes ingest's last look at each input.
        async Task<Batch> RunAsync(string name, Submissions submissions, string exchange)
        {
            var used = new ProcessorTimes();
            var batch = await depo.RunAsync(count, submissions, To(exchange));
            await depo.AwaitSweptAsync();
            return (batch with { Processor = used.Per(count) }).Tell(name);
        }
    }

    private static async Task<TimeSpan> AfterRestAsync(Func<Task<TimeSpan>> run)
    {
        await Task.Delay(Rest);
        return await run();
    }
}
