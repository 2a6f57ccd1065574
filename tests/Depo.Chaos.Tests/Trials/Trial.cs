using System.Diagnostics;

namespace Depo.Chaos.Tests;

/// <summary>The world around an installation: upstream on one side, the depositories on the other, and the checker's verdict.</summary>
internal sealed class Trial : IAsyncDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<long, Order> orders = new();
    private readonly ConcurrentDictionary<string, Told> states = new();
    private readonly ConcurrentDictionary<long, TaskCompletionSource> arrivals = new();
    private readonly ConcurrentDictionary<string, (long First, long Last)> unchanged = new();
    private readonly HashSet<string> readAgain = [];
    private readonly List<Task> background = [];
    private readonly Platform platform;
    private readonly Feed feed;
    private readonly FolderHashes archive;
    private readonly FolderHashes quarantine;
    private readonly BusSender bus;
    private readonly Upstream upstream;
    private readonly Depository[] depositories;

    /// <param name="urls">Every replica of ingest; by default the platform's one.</param>
    /// <param name="broker">Where upstream publishes, if any order goes by bus.</param>
    public Trial(Platform platform, int seed = 0, IReadOnlyList<string> urls = null, string broker = null)
    {
        this.platform = platform;
        (feed, archive, quarantine) = (new(platform.Api), new(platform.Folders.Archive), new(platform.Folders.Quarantine));
        bus = new BusSender(broker, stopping.Token);
        upstream = new Upstream(platform, urls ?? [platform.Url], bus, stopping.Token);
        var answers = new Answers(platform);
        depositories = [.. new DirectoryInfo(platform.PathOf("channels")).GetDirectories().Select(folder =>
            new Depository(folder.Name, folder.LinkTarget ?? folder.FullName, answers, StaysOpen, seed)
            {
                SettlesFirst = quantity => orders.GetValueOrDefault(quantity)?.Race == Race.SettlesFirst,
            })];
        background.AddRange(depositories.Select(depository => Task.Run(() => depository.RunAsync(stopping.Token))));
        background.Add(broker is null ? Task.CompletedTask : bus.ListenAsync());
    }

    /// <summary>How long things may stand still before what is open counts as lost.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    public int FilesCollected => depositories.Sum(depository => depository.Collected.Count);

    /// <summary>What the last verdict rested on.</summary>
    public Evidence Evidence { get; private set; }

    public static Told Read(JsonNode state) => new(
        (string)state["id"],
        (string)state["status"],
        (string)state["reference"],
        (string)state["cancellation"]?["state"],
        state["replies"]?.AsArray().Count ?? 0,
        (long)state["sequence"])
    {
        Reason = (string)state["reason"]?["code"],
        Correction = (string)state["correctedAt"],
    };

    public static async Task<Dictionary<string, decimal>> BookedAsync(Api api) => (await api.ListAsync("/v1/positions"))
        .GroupBy(position => (string)position["channel"], position => Math.Abs((decimal)position["settledSince"]))
        .ToDictionary(channel => channel.Key, channel => channel.Sum());

    public Task SendAsync(params IEnumerable<Order> batch) => Task.WhenAll(batch.Select(async order =>
    {
        if (order.Amendment is { } amendment)
        {
            orders[amendment.Quantity] = amendment;
        }

        if (!await upstream.SendAsync(orders[order.Quantity] = order, InboundFile(order.Quantity).Task))
        {
            orders.TryRemove(order.Amendment.Quantity, out _);
        }
    }));

    /// <summary>Upstream never drops a file twice, so a backup must have every one that was dropped before it.</summary>
    public async Task AwaitDroppedAsync()
    {
        foreach (var order in orders.Values.Where(order => order.Way == Way.Drop))
        {
            await Eventually.GetAsync(
                () => platform.Api.GetAsync(Api.PathOf(order.Id)), answer => answer.Status == HttpStatusCode.OK, Patience);
        }
    }

    /// <summary>After a restore, the feed goes on from an earlier place.</summary>
    public void RewindFeed() => feed.Rewind();

    /// <summary>The hashes of the files in <c>archive/</c>.</summary>
    public HashSet<string> Archived() => archive.Hashes();

    /// <summary>After a restore, the replies since the backup come again.</summary>
    public void RepeatRepliesBut(IReadOnlySet<string> hashes) => Array.ForEach(depositories, depository => depository.RepeatBut(hashes));

    /// <summary>Waits until the promise holds, is broken beyond repair, or comes no nearer.</summary>
    /// <param name="linger">How long it must then go on holding, for a late double to show.</param>
    public async Task<List<Violation>> JudgeAsync(TimeSpan linger = default)
    {
        unchanged.Clear();
        readAgain.Clear();
        var (fewest, still) = (int.MaxValue, Stopwatch.StartNew());
        for (IEnumerable<string> doubtful = Ids(); ; await Task.Delay(100 + (orders.Count / 5)))
        {
            var violations = await CheckAsync(doubtful);
            if (violations.Count == 0)
            {
                await Task.Delay(linger);
                violations = await CheckAsync(Ids());
            }

            if (violations.Count < fewest)
            {
                (fewest, still) = (violations.Count, Stopwatch.StartNew());
            }

            if (violations.Count == 0 || !violations.TrueForAll(violation => violation.MayPass) || still.Elapsed > Patience)
            {
                return violations;
            }

            doubtful = Ids().Intersect(violations.Select(violation => violation.Subject));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(background);
        upstream.Dispose();
        stopping.Dispose();
    }

    private TaskCompletionSource InboundFile(long quantity) =>
        arrivals.GetOrAdd(quantity, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));

    private bool StaysOpen(long quantity)
    {
        InboundFile(quantity).TrySetResult();
        return orders.GetValueOrDefault(quantity)?.StaysOpen == true;
    }

    private IEnumerable<string> Ids() => orders.Values.Select(order => order.Id);

    private async Task<List<Violation>> CheckAsync(IEnumerable<string> doubtful)
    {
        await Task.WhenAll(background.Where(task => task.IsFaulted));
        await Parallel.ForEachAsync(doubtful, new ParallelOptions { MaxDegreeOfParallelism = 32 }, async (id, _) =>
        {
            var answer = await Eventually.GetAsync(
                () => platform.Api.GetAsync(Api.PathOf(id)), answer => answer.Status is HttpStatusCode.OK or HttpStatusCode.NotFound);
            var (state, now) = (answer.Status == HttpStatusCode.OK ? Read(answer.Body) : null, Stopwatch.GetTimestamp());
            unchanged[id] = (unchanged.TryGetValue(id, out var seen) && states[id] == state ? seen.First : now, now);
            states[id] = state;
        });

        // Gathered after the states, so that it holds whatever they rest on.
        Evidence = new Evidence
        {
            States = new Dictionary<string, Told>(states),
            StillFor = unchanged.ToDictionary(seen => seen.Key, seen => Stopwatch.GetElapsedTime(seen.Value.First, seen.Value.Last)),

            // An input may need more than one repeat, and while events are queued the sweep repeats little.
            SweepTakes = 3 * Site.LongestSweep,
            Breaks = [.. (await Eventually.GetAsync(platform.Api.BreaksAsync, _ => true))
                .Select(found => new Raised((string)found["kind"], (string)found["instructionId"], (string)found["channel"]))],
            Accepted = [.. orders.Values.Select(order => order.Accepted)],
            Collected = [.. depositories.SelectMany(depository => depository.Collected)],
            Answered = [.. depositories.SelectMany(depository => depository.Answered)],
            Announced = bus.Announced,
            Feed = await feed.ReadAsync(),
            Booked = await Eventually.GetAsync(() => BookedAsync(platform.Api), _ => true),
            Archived = archive.Hashes(),
            Quarantined = quarantine.Hashes(),
        };

        // A state that was read before its final status was announced only looks retracted. One that is read afterwards decides.
        var violations = Promise.Check(Evidence);
        var suspects = violations.Where(found => found.Breach == Breach.Retracted && readAgain.Add(found.Subject)).ToList();
        return suspects is [] ? violations : await CheckAsync(suspects.Select(found => found.Subject));
    }
}
