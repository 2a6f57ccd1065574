using Depo.Hosting;

namespace Depo.Services.Tests.Processes;

public class GroupingTests
{
    [Test]
    public void Messages_that_come_one_by_one_never_wait()
    {
        var clock = new StoppedClock();
        var groups = new Grouping(inFlight: 512, clock);

        for (var message = 0; message < 1000; message++)
        {
            Assert.That(groups.JoinAsync().IsCompleted);
            clock.Advance(TimeSpan.FromMilliseconds(20));
        }
    }

    [Test]
    public async Task A_burst_starts_together_and_in_its_order_when_the_period_ends()
    {
        var clock = new StoppedClock();
        var (groups, started) = (new Grouping(inFlight: 512, clock), new List<int>());

        var burst = Enumerable.Range(0, 100).Select(StartAsync).ToList();
        Assert.That(started, Has.Count.EqualTo(8));
        clock.FireTimers();
        await Task.WhenAll(burst).WaitAsync(Eventually.DefaultTimeout);

        Assert.That(started, Is.EqualTo(Enumerable.Range(0, 100)));
        clock.Advance(TimeSpan.FromSeconds(1));
        Assert.That(groups.JoinAsync().IsCompleted, "After a lull nothing waits.");

        async Task StartAsync(int number)
        {
            await groups.JoinAsync().ConfigureAwait(false);
            started.Add(number);
        }
    }

    [TestCase(1)]
    [TestCase(512)]
    public async Task Half_of_what_may_be_in_hand_does_not_wait_for_the_period(int inFlight)
    {
        var groups = new Grouping(inFlight, new StoppedClock());

        var burst = Task.WhenAll(Enumerable.Range(0, 8 + Math.Max(inFlight / 2, 1)).Select(_ => groups.JoinAsync()));

        await Assert.ThatAsync(() => burst.WaitAsync(Eventually.DefaultTimeout), Throws.Nothing);
    }

    private sealed class StoppedClock : TimeProvider
    {
        private readonly List<Action> timers = [];
        private long now = TimeSpan.TicksPerDay;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => now;

        public void Advance(TimeSpan time) => now += time.Ticks;

        public void FireTimers() => timers.ForEach(fire => fire());

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            timers.Add(() => callback(state));
            return System.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, period);
        }
    }
}
