using System.Diagnostics;
using System.Text.Json.Nodes;
using Depo.Contracts;
using Depo.Harness;
using Depo.Hosting;
using Depo.Ingest;
using Depo.ServiceDefaults;
using Depo.Storage;
using Depo.Testing;

namespace Depo.Benchmarks;

/// <summary>
/// The processor time of <c>depo run</c> while a channel's <c>out/</c> is away and its instructions are held. Two installations, one
/// with many and one with few, are watched side by side for longer than the slowest timer. Then the folders come back.
/// </summary>
internal sealed class IdleOutage(Platform platform, Process process, int count) : IAsyncDisposable
{
    private const string Channel = "dcc";
    private const int PostsAtOnce = 64;
    private const double MostOfCore = 1 / 20.0;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly IStore store = Pipeline.OpenStore(platform.Open());

    public static async IAsyncEnumerable<Figure> MeasureAsync(Scale scale)
    {
        await using var few = await StartAsync(scale.Of(3000));
        await using var many = await StartAsync(scale.Of(30_000));
        await Task.WhenAll(few.HoldAsync(), many.HoldAsync());

        var timing = new Timing();
        var window = TimeSpan.FromTicks(Math.Max(scale.OfSeconds(timing.LongestSweep.TotalSeconds).Ticks, timing.FirstSweep.Ticks * 2))
            + timing.Tick;
        var used = await Task.WhenAll(many.UsedInAsync(window), few.UsedInAsync(window));
        await Task.WhenAll(few.ReleaseAsync(), many.ReleaseAsync());

        var figure = Figure.OfTime(
            $"Idle processor time in {window.TotalSeconds:F0} s, {scale.Of(30_000):N0} held by an outage against {scale.Of(3000):N0}",
            used[0],
            used[1],
            atMost: 2);
        yield return figure with
        {
            Ours = $"{figure.Ours}, {used[0] / window:P1} of a core",
            Target = $"{figure.Target}, < {MostOfCore:P0}",
            IsMet = figure.IsMet == true && used[0] / window < MostOfCore,
        };
    }

    public async ValueTask DisposeAsync()
    {
        process.Dispose();
        await store.DisposeAsync();
        await platform.DisposeAsync();
    }

    private static async Task<IdleOutage> StartAsync(int count)
    {
        var platform = await Installations.CreateAsync(Mode.Embedded);
        Directory.Move(platform.Folders.Out(Channel), platform.PathOf("away"));
        var depo = await platform.StartProcessAsync("depo", platform.Url, "run");
        await Platform.AwaitReadyAsync(platform.Url, depo);
        return new IdleOutage(platform, Process.GetProcessById(depo.Id), count);
    }

    private static Task AwaitAsync(Func<Task<bool>> condition, string what) => Eventually.TrueAsync(
        async () =>
        {
            // Counting is not free, and shares the processor with the work that it waits for.
            await Task.Delay(TimeSpan.FromSeconds(1));
            return await condition();
        },
        Patience,
        what);

    private async Task HoldAsync()
    {
        // Each has a quantity of its own, or it would be taken for a double of the first.
        var sample = Samples.Instruction(Channel, "{'price': null}").ToJsonString();
        await Parallel.ForAsync(1, count + 1, new ParallelOptions { MaxDegreeOfParallelism = PostsAtOnce }, async (number, _) =>
            await platform.Api.SubmitAsync(JsonNode.Parse(sample).AsObject().With($"{{'id': 'H-{number}', 'quantity': {number}}}")));
        await AwaitAsync(async () => await CountAsync(Status.Held) == count, "all to be held");
        if (await store.ScanAsync(Timelines.All, Timelines.Listing(Status.Held, Channel), default)
            .AnyAsync(held => held.Value.Projection.Reason.Code != HoldCodes.Outage))
        {
            throw new InvalidOperationException("An instruction is held for another reason than the outage.");
        }

        // Ingest and reconcile each look at a new instruction once more. That is part of taking it in.
        await AwaitAsync(
            async () => await store.CountAsync(Timelines.All, new(Timelines.UnfinishedEntries) { Limit = 1 }, default) == 0
                && await store.CountAsync(Intake.All, Intake.Moving with { Limit = 1 }, default) == 0,
            "the intake to be over");
    }

    private async Task<TimeSpan> UsedInAsync(TimeSpan window)
    {
        var before = process.TotalProcessorTime;
        await Task.Delay(window);
        process.Refresh();
        return process.TotalProcessorTime - before;
    }

    private async Task ReleaseAsync()
    {
        Directory.Move(platform.PathOf("away"), platform.Folders.Out(Channel));
        await AwaitAsync(async () => await CountAsync(Status.Sent) == count, "all to be sent");
        var bodies = Directory.GetFiles(platform.Folders.Out(Channel), "*.001");
        var quantities = bodies.Select(path => File.ReadLines(path).Single(line => line.StartsWith(":35A:", StringComparison.Ordinal)));
        if (bodies.Length != count || quantities.Distinct().Count() != count)
        {
            throw new InvalidOperationException($"{count} instructions did not leave once each: there are {bodies.Length} files.");
        }
    }

    private Task<long> CountAsync(Status status) =>
        store.CountAsync(Timelines.All, Timelines.Listing(status, Channel) with { Limit = int.MaxValue }, default);
}
