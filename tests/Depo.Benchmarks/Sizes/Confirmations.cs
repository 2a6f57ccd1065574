using System.Text.Json;
using Depo.Contracts;
using Depo.Domain;
using Depo.Harness;
using Depo.Hosting;
using Depo.Hosting.Checks;
using Depo.Storage;
using Depo.Testing;

namespace Depo.Benchmarks;

/// <summary>
/// One signed file of MT539s, from <c>in/</c> until each of their instructions is settled, in a process whose heap is limited.
/// One instruction goes through the pipeline. The rest are copies of its timeline, posting and reference under other ids, all on the
/// same position.
/// </summary>
internal sealed class Confirmations(Platform platform, IStore store)
{
    private const string Original = "C7777777";
    private const int Quantity = 320;
    private const int CopiesAtOnce = 1000;
    private static readonly TimeSpan Look = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);
    private static readonly Query<Timeline> Settled = Timelines.Listing(Status.Settled, channel: null) with { Limit = int.MaxValue };

    private int confirmed;

    public static async IAsyncEnumerable<Figure> MeasureAsync(Scale scale)
    {
        yield return await MeasureAsync(scale, Mode.Embedded);
        yield return await MeasureAsync(scale, Mode.Distributed);
    }

    private static async Task<Figure> MeasureAsync(Scale scale, Mode mode)
    {
        await using var platform = await Installations.CreateAsync(mode);
        platform.Settings["DOTNET_GCHeapHardLimit"] = $"{256 << 20:X}";

        // The usual wait for a file to stay unchanged would count for more in the small file's time, and flatter the ratio.
        platform.Settings["Timing:Poll"] = $"{Look}";
        await Platform.AwaitReadyAsync(platform.Url, await platform.StartProcessAsync("depo", platform.Url, "run"));
        await using var store = Pipeline.OpenStore(platform.Open());
        var run = new Confirmations(platform, store);

        // So would the time that a new process takes to compile its code. The quicker of a small file before and one after counts.
        var (small, large) = (scale.Of(10_000), scale.Of(100_000));
        await run.StoreAsSentAsync(small + large + small);
        var (before, ours, after) = (await run.TimeAsync(small), await run.TimeAsync(large), await run.TimeAsync(small));
        await run.CheckAsync();
        return Figure.OfTime(
            $"{mode}: one file of {large:N0} confirmations against {small:N0}, in a 256 MiB heap",
            ours,
            before < after ? before : after,
            atMost: 12);
    }

    private static string IdOf(int number) => $"C{number:D7}";

    private async Task StoreAsSentAsync(int count)
    {
        var instruction = Samples.Instruction("kacd", $"{{'id': '{Original}', 'reference': '{Original}'}}");
        await platform.Api.AwaitAsync(await platform.Api.SubmitAsync(instruction), "sent");
        var posting = await Eventually.GetAsync(
            async () => (await store.QueryAsync(Postings.All, new(), default)).Items.SingleOrDefault(), found => found is not null);
        var timeline = await store.FindAsync(Timelines.All, Original, default);
        var (references, channel) = (new References(store), platform.Open().ChannelNamed("kacd"));
        var (copyTimeline, copyPosting) = (Copier(Timelines.All, timeline), Copier(Postings.All, posting));
        await Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = CopiesAtOnce }, async (number, cancellation) =>
        {
            var id = IdOf(number);
            await Task.WhenAll(copyTimeline(id), copyPosting(id), references.ClaimAsync(channel, id, id, MessageId.New, cancellation));
        });
    }

    private Func<string, Task> Copier<T>(Collection<T> collection, Stored<T> original)
        where T : class
    {
        var json = JsonSerializer.Serialize(original.Value, DepoJson.Options);
        return id => store.InsertAsync(
            collection,
            original.Key.Replace(Original, id, StringComparison.Ordinal),
            JsonSerializer.Deserialize<T>(json.Replace(Original, id, StringComparison.Ordinal), DepoJson.Options),
            default);
    }

    private async Task<TimeSpan> TimeAsync(int count)
    {
        using var reports = new MemoryStream();
        foreach (var number in Enumerable.Range(confirmed, count))
        {
            reports.Write(Replies.KacdReport(IdOf(number)));
        }

        confirmed += count;
        var written = platform.PathOf("confirmations");
        await File.WriteAllBytesAsync(written, platform.SignAsKacd(reports.ToArray()));
        return await ProcessorTimes.TellAsync($"{count:N0} confirmations", count, async () =>
        {
            File.Move(written, Path.Combine(platform.Folders.In("kacd"), $"{confirmed}.cms"));
            using var patience = new CancellationTokenSource(Patience);
            while (!await AreSettledAsync())
            {
                await FailOnBreakAsync();
                await Task.Delay(Look, patience.Token);
            }
        });
    }

    // Counting reads a long index, so it waits for the file's last instruction.
    private async Task<bool> AreSettledAsync() =>
        await store.GetAsync(Timelines.All, IdOf(confirmed - 1), default) is { Projection.Status: Status.Settled }
        && await store.CountAsync(Timelines.All, Settled, default) == confirmed;

    private async Task FailOnBreakAsync()
    {
        if ((await store.QueryAsync(Breaks.All, new(Breaks.Open) { Limit = 1 }, default)).Items is [var open])
        {
            throw new InvalidOperationException(JsonSerializer.Serialize(open.Value.Break, DepoJson.Options));
        }
    }

    private async Task CheckAsync()
    {
        await Eventually.GetAsync(
            async () => await store.ScanAsync(Postings.All, new() { Limit = CopiesAtOnce }, default)
                .Select(stored => stored.Value.Moves.Sum(move => move.Quantity)).SumAsync(),
            moved => moved == (decimal)Quantity * confirmed,
            what: "the position to have moved once for each confirmation");
        await FailOnBreakAsync();
    }
}
