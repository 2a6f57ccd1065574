using Depo.Hosting;
using Depo.Storage;

namespace Depo.Services.Tests;

public class RollingScanTests
{
    private static readonly Collection<string> Waits = new("waits");

    [TestCase("", "01 23 45 6 01")]
    [TestCase("1", "0123 45 6 0123 45")]
    [TestCase("0123456", "0123456 0123456 0123456 0123456 0123456")]
    public async Task A_round_reads_one_slice_and_goes_on_only_after_a_change(string changing, string expected)
    {
        await using var platform = await Platform.CreateAsync();
        await using var store = Pipeline.OpenStore(platform.Open());
        await Task.WhenAll(Enumerable.Range(0, 7).Select(number => store.InsertAsync(Waits, $"{number}", "waits", default)));
        var (scan, seen) = (new RollingScan<string>(store, Waits), "");

        for (var round = 0; round < 5; round++, seen += " ")
        {
            await scan.ContinueAsync(
                new Query<string> { Limit = 2 },
                stored =>
                {
                    seen += stored.Key;
                    return Task.FromResult(changing.Contains(stored.Key, StringComparison.Ordinal));
                },
                default);
        }

        Assert.That(seen.TrimEnd(), Is.EqualTo(expected));
    }
}
