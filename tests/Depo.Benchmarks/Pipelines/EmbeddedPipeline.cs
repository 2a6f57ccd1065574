using System.Diagnostics;
using Depo.Harness;
using Depo.Transport;

namespace Depo.Benchmarks;

/// <summary>DCC instructions from HTTP to <c>out/</c> with no servers: just after a start, and once the process is warm.</summary>
internal static class EmbeddedPipeline
{
    private const string Channel = "dcc";
    private const int Starts = 3;

    public static async IAsyncEnumerable<Figure> MeasureColdAsync(Scale scale)
    {
        var count = scale.Of(2000);

        // The sender must not be cold too.
        await StartAndRunAsync(count, batches: 1);
        List<List<Batch>> starts = [];
        while (starts.Count < Starts)
        {
            starts.Add(await StartAndRunAsync(count, batches: 5));
        }

        var median = starts.OrderBy(batches => batches[0].DeliveredEachSecond / batches[^1].DeliveredEachSecond).ElementAt(Starts / 2);
        var (first, fifth) = (median[0], median[^1]);
        yield return Figure.OfThroughput(
            $"Embedded: the first {count:N0} instructions after a start, against the fifth {count:N0}",
            first.DeliveredEachSecond,
            fifth.DeliveredEachSecond,
            atLeast: 0.7);
        yield return Figure.OfTime("Their processor time, for each", first.OwnProcessor, fifth.OwnProcessor);
    }

    public static async IAsyncEnumerable<Figure> MeasureWarmAsync(Scale scale)
    {
        var (count, instructions) = (scale.Of(20_000), Submissions.Instructions(Channel));
        await using var depo = await RunningDepo.StartAsync(Mode.Embedded, Channel);
        var delivered = depo.Platform.Folders.Out(Channel);

        await depo.RunAsync(scale.Of(4000), instructions, depo.PostAsync);
        var earlier = Directory.GetFiles(delivered);
        var ours = (await depo.RunAsync(count, instructions, depo.PostAsync)).Tell("Warm");
        await depo.Platform.StopAsync();

        yield return Figure.OfThroughput(
            $"Embedded, warm: {count:N0} instructions, against writing and flushing their files one by one",
            ours.DeliveredEachSecond,
            count / WriteOneByOne(depo.Platform, Directory.GetFiles(delivered).Except(earlier)).TotalSeconds,
            atLeast: 0.67);
    }

    private static async Task<List<Batch>> StartAndRunAsync(int count, int batches)
    {
        await using var depo = await RunningDepo.StartAsync(Mode.Embedded, Channel);
        List<Batch> done = [];
        while (done.Count < batches)
        {
            done.Add((await depo.RunAsync(count, Submissions.Instructions(Channel), depo.PostAsync)).Tell($"Batch {done.Count + 1}"));
        }

        return done;
    }

    private static TimeSpan WriteOneByOne(Platform platform, IEnumerable<string> paths)
    {
        var (staged, target) = (platform.PathOf("staged"), Directory.CreateDirectory(platform.PathOf("by-hand")).FullName);
        var files = paths.Select(path => (Path: Path.Combine(target, Path.GetFileName(path)), Content: File.ReadAllBytes(path))).ToList();
        var clock = Stopwatch.StartNew();
        foreach (var (path, content) in files)
        {
            Disk.WriteNew(staged, content);
            Disk.Rename(staged, path);
        }

        return clock.Elapsed;
    }
}
