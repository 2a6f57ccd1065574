namespace Depo.Storage.Tests;

public class SharedReadTests
{
    [Test]
    public async Task Equal_questions_that_wait_together_share_a_read_that_starts_after_them()
    {
        var (reads, count) = (new SharedReads(), 0);
        var (begun, mayEnd) = (new TaskCompletionSource(), new TaskCompletionSource());
        var first = reads.ReadAsync("ALFA", ReadAsync, default);
        await begun.Task;

        var later = Enumerable.Range(0, 100).Select(_ => reads.ReadAsync("ALFA", ReadAsync, default)).ToList();
        mayEnd.SetResult();

        Assert.That(await first, Is.EqualTo(1));
        Assert.That(await Task.WhenAll(later), Is.All.EqualTo(2));

        async Task<int> ReadAsync()
        {
            var number = ++count;
            begun.TrySetResult();
            await mayEnd.Task;
            return number;
        }
    }

    [Test]
    public async Task A_read_that_fails_does_so_for_its_own_question_alone()
    {
        var (reads, mayEnd) = (new SharedReads(), new TaskCompletionSource<int>());
        _ = reads.ReadAsync("first", () => mayEnd.Task, default);
        var failing = reads.ReadAsync("ALFA", () => Task.FromException<int>(new StoreRefusedException("Lost.")), default);
        var sound = reads.ReadAsync("BETA", () => Task.FromResult(7), default);

        mayEnd.SetResult(0);

        Assert.That(await sound, Is.EqualTo(7));
        await Assert.ThatAsync(() => failing, Throws.TypeOf<StoreRefusedException>());
    }
}
