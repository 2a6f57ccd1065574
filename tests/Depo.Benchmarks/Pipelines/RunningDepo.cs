using System.Diagnostics;
using Depo.Contracts;
using Depo.Harness;
using Depo.Hosting;
using Depo.Ingest;
using Depo.Storage;
using Depo.Testing;

namespace Depo.Benchmarks;

/// <summary>
/// <c>depo run</c>, or the five services as processes, with a new installation's settings and one channel's <c>out/</c> watched.
/// </summary>
internal sealed class RunningDepo : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Arrivals arrivals = new();
    private readonly FileSystemWatcher watcher;
    private readonly IStore store;
    private readonly string channel;
    private int submitted;

    private RunningDepo(Platform platform, string channel)
    {
        (Platform, this.channel) = (platform, channel);
        store = Pipeline.OpenStore(platform.Open());

        // The envelope is the last of a pair to arrive.
        var last = platform.Open().ChannelNamed(channel).Dialect.Naming.EnvelopeExtension;
        watcher = new FileSystemWatcher(platform.Folders.Out(channel), $"*{last}") { NotifyFilter = NotifyFilters.FileName };
        watcher.Created += (_, _) => arrivals.Note();
        watcher.EnableRaisingEvents = true;
    }

    public Platform Platform { get; }

    public static async Task<RunningDepo> StartAsync(Mode mode, string channel)
    {
        var platform = await Installations.CreateAsync(mode);
        await (mode == Mode.Distributed
            ? platform.StartFiveProcessesAsync()
            : Platform.AwaitReadyAsync(platform.Url, await platform.StartProcessAsync("depo", platform.Url, "run")));
        return new RunningDepo(platform, channel);
    }

    /// <param name="send">Ends when the submission has been confirmed.</param>
    public async Task<Batch> RunAsync(int count, Submissions submissions, Func<byte[], Task> send)
    {
        var (processor, clock) = (new ProcessorTimes(), Stopwatch.StartNew());
        var delivered = await DeliverAsync(count, submissions, send);

        await AwaitAllSentAsync();
        return new Batch(count, delivered, clock.Elapsed, processor.Per(count));
    }

    /// <summary>Lets instructions gather in a pause, so that only the channel's delivery loop stands between them and <c>out/</c>.</summary>
    /// <returns>How many leave in a second, from the first to the last.</returns>
    public async Task<double> ReleaseAsync(int count, Submissions submissions, Func<byte[], Task> send)
    {
        await SwitchAsync("pause");
        await Eventually.TrueAsync(async () => await store.GetAsync(ChannelStates.All, channel, default) is { IsPaused: true });
        await Arrivals.SendAsync(count, () => send(Next(submissions)));
        await Eventually.TrueAsync(async () => await CountAsync(Status.Held) == count, Patience, "all to be held");
        await SwitchAsync("resume");
        var took = Stopwatch.GetElapsedTime(await arrivals.AwaitAsync(1), await arrivals.AwaitAsync(count - 1));
        await AwaitAllSentAsync();
        return (count - 1) / took.TotalSeconds;

        async Task SwitchAsync(string action) =>
            (await Platform.Api.Http.PostAsync($"/v1/channels/{channel}/{action}", content: null)).EnsureSuccessStatusCode();
    }

    /// <summary>Until its files are in <c>out/</c>.</summary>
    public async Task<TimeSpan> TimeOneAsync(Submissions submissions, Func<byte[], Task> send)
    {
        var took = await DeliverAsync(1, submissions, send);
        await AwaitLastSentAsync();
        return took;
    }

    public async Task PostAsync(byte[] instruction)
    {
        using var content = new ByteArrayContent(instruction) { Headers = { ContentType = new("application/json") } };
        using var answer = await Platform.Api.Http.PostAsync("/v1/instructions", content);
        answer.EnsureSuccessStatusCode();
    }

    public async Task LoadSampleTablesAsync()
    {
        foreach (var sheet in Directory.GetFiles(Repository.PathOf("samples", "tables"), "*.csv"))
        {
            using var content = new ByteArrayContent(await File.ReadAllBytesAsync(sheet));
            using var answer = await Platform.Api.Http.PostAsync($"/v1/{Path.GetFileNameWithoutExtension(sheet)}/load", content);
            answer.EnsureSuccessStatusCode();
        }
    }

    /// <summary>Ingest looks at each input once more, some seconds later. After that the pipeline is idle.</summary>
    public Task AwaitSweptAsync() =>
        Eventually.TrueAsync(async () => await store.CountAsync(Intake.All, new(Intake.Due) { Limit = 1 }, default) == 0, Patience);

    public async ValueTask DisposeAsync()
    {
        watcher.Dispose();
        await store.DisposeAsync();
        await Installations.RetireAsync(Platform);
    }

    private Task<TimeSpan> DeliverAsync(int count, Submissions submissions, Func<byte[], Task> send) =>
        arrivals.TimeAsync(count, () => send(Next(submissions)));

    private byte[] Next(Submissions submissions) => submissions.Numbered(Interlocked.Increment(ref submitted));

    private Task<long> CountAsync(Status status) =>
        store.CountAsync(Timelines.All, Timelines.Listing(status, channel: null) with { Limit = submitted }, default);

    // Counting takes time from the pipeline, so it waits for the last of them.
    private async Task AwaitAllSentAsync()
    {
        await AwaitLastSentAsync();
        await Eventually.TrueAsync(async () => await CountAsync(Status.Sent) == submitted, Patience, "every status to be sent");
    }

    private Task AwaitLastSentAsync() => Eventually.TrueAsync(
        async () => await store.GetAsync(Timelines.All, Submissions.IdOf(submitted), default) is { Projection.Status: Status.Sent },
        Patience,
        "the last status to be sent");
}
