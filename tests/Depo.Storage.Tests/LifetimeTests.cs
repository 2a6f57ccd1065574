using Depo.Contracts;
using Depo.Domain;

namespace Depo.Storage.Tests;

public class LifetimeTests(StoreKind kind) : StoreFixture(kind)
{
    private static readonly DateTimeOffset Start = new(2034, 1, 30, 0, 0, 0, TimeSpan.Zero);

    [Test]
    public async Task A_period_finds_all_that_lived_in_it_and_nothing_that_had_ended()
    {
        int[] starts = [0, 23, 24, 47, 48, 700], lengths = [0, 1, 24, 31 * 24, 33 * 24, 100 * 24, -1];
        var lives = starts.SelectMany(_ => lengths, (start, length) => (
            Id: $"{start}+{length}",
            First: Start.AddHours(start),
            Last: length < 0 ? (DateTimeOffset?)null : Start.AddHours(start + length))).ToList();
        await Task.WhenAll(lives.Select(life => Store.InsertAsync(Breaks.All, life.Id, BreakOf(life.Id, life.First, life.Last), default)));

        foreach (var from in ((int[])[-24, -1, 0, 1, 24, 25, 48, 744, 792, 793, 1500, 2400, 2401, 4000]).Select(at => Start.AddHours(at)))
        {
            var until = from.AddDays(1);
            var found = await Store.ScanLivingAsync(Breaks.All, Lifetimes.OfBreaks, from, until, default)
                .Select(stored => stored.Key).ToListAsync();

            Assert.That(found, Is.SupersetOf(lives.Where(life => life.First <= until && !(life.Last < from)).Select(life => life.Id)));
            Assert.That(found.Intersect(lives.Where(life => life.Last < from).Select(life => life.Id)), Is.Empty, $"{from:O}");
        }
    }

    private static BreakRecord BreakOf(string id, DateTimeOffset opened, DateTimeOffset? closed) => new(new Break
    {
        Id = id,
        Kind = BreakKinds.Mismatch,
        Detail = "",
        OpenedAt = opened,
        ClosedAt = closed,
        History = closed is { } at ? [new(opened, "opened"), new(at, "resolved")] : [new(opened, "opened")],
    });
}
