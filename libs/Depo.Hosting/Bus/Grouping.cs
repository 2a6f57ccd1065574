namespace Depo.Hosting;

/// <summary>
/// Under load, lets a consumer's messages start in groups, in their order. They then ask the store and the broker for the same things
/// at the same moment, and share each command. While few come, none waits.
/// </summary>
/// <param name="inFlight">How many messages the consumer may have in hand. Half as many start at once.</param>
public sealed class Grouping(int inFlight, TimeProvider clock)
{
    private const int Few = 8;
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private long periodStart;
    private int inPeriod;
    private int inLastPeriod;
    private Group? open;

    /// <summary>Ends when the message may start, after one period at most.</summary>
    public Task JoinAsync()
    {
        lock (gate)
        {
            if (clock.GetElapsedTime(periodStart) is var elapsed && elapsed >= Period)
            {
                (inLastPeriod, inPeriod, periodStart) = (elapsed < 2 * Period ? inPeriod : 0, 0, clock.GetTimestamp());
            }

            if (Math.Max(++inPeriod, inLastPeriod) <= Few && open is null)
            {
                return Task.CompletedTask;
            }

            if (open is null)
            {
                _ = StartAsync(open = new Group());
            }

            var member = new TaskCompletionSource();
            open.Members.Add(member);
            if (open.Members.Count >= inFlight / 2)
            {
                open.Full.TrySetResult();
            }

            return member.Task;
        }
    }

    private async Task StartAsync(Group group)
    {
        await group.Full.Task.WaitAsync(Period, clock)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (gate)
        {
            open = null;
        }

        // Each runs up to its first wait before the next one starts.
        group.Members.ForEach(member => member.SetResult());
    }

    private sealed class Group
    {
        public List<TaskCompletionSource> Members { get; } = [];

        public TaskCompletionSource Full { get; } = new();
    }
}
