using Depo.Hosting;
using Microsoft.Extensions.Logging.Abstractions;

namespace Depo.Services.Tests.Processes;

public class RecurringTests
{
    [Test]
    public async Task Work_that_is_woken_while_it_has_more_to_do_runs_once_more_afterwards()
    {
        using var work = new TwoSlices();

        await work.StartAsync(default);

        await Assert.ThatAsync(() => work.StartedAgain.Task.WaitAsync(Eventually.DefaultTimeout), Throws.Nothing);
        await work.StopAsync(default);
    }

    private sealed class TwoSlices() : Recurring(TimeSpan.FromDays(1), TimeProvider.System, NullLogger.Instance)
    {
        private int rounds;

        public TaskCompletionSource StartedAgain { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override Task<bool> RunOnceAsync(CancellationToken cancellation)
        {
            if (++rounds == 1)
            {
                Wake();
            }
            else if (rounds == 3)
            {
                StartedAgain.SetResult();
            }

            return Task.FromResult(rounds == 1);
        }
    }
}
