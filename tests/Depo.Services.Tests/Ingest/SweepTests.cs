using Depo.Domain;
using Depo.Hosting;
using Depo.Ingest;
using Depo.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Depo.Services.Tests.Ingest;

public class SweepTests
{
    [Test]
    public async Task A_backlog_is_repeated_in_full_only_once_no_outcome_has_come_for_a_while()
    {
        await using var platform = await Platform.CreateAsync();
        platform.Settings["Timing:FirstSweep"] = "01:00:00";
        platform.Settings["Timing:LongestSweep"] = "02:00:00";
        var (installation, clock, events) = (platform.Open(), platform.Clock, new Published());
        await using var store = Pipeline.OpenStore(installation);
        var book = new IntakeWriter(installation, store, events, clock);
        using var sweep = new Sweep(installation, store, book, events, clock, NullLogger<Sweep>.Instance);
        await sweep.RunOnceAsync(default);

        var now = clock.GetUtcNow();
        await Task.WhenAll(Enumerable.Range(0, 101).Select(number =>
            store.InsertAsync(
                Intake.All, $"{number}", new Intake(new JournalCompared(false, now) { IntakeId = $"{number}" }, now), default)));
        await store.InsertAsync(ProcessedMarkers.All, "0", new ProcessedMarker(now), default);

        Assert.That(await RepeatedAfterAsync(TimeSpan.FromSeconds(1)), Is.EqualTo(20), "as one has its outcome");
        Assert.That(await RepeatedAfterAsync(TimeSpan.FromSeconds(1)), Is.EqualTo(40), "a moment after");
        Assert.That(await RepeatedAfterAsync(TimeSpan.FromHours(1)), Is.EqualTo(100), "long after");

        async Task<int> RepeatedAfterAsync(TimeSpan wait)
        {
            clock.Advance(wait);
            await sweep.RunOnceAsync(default);
            return events.Count;
        }
    }
}
