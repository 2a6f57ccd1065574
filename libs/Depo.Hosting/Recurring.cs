using Depo.ServiceDefaults;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Depo.Hosting;

/// <summary>
/// Work that repeats until the service stops: at once while there is more, else on a timer or when woken. It outlives any failure.
/// </summary>
public abstract partial class Recurring(TimeSpan interval, TimeProvider clock, ILogger logger) : BackgroundService, IHostedLifecycleService
{
    /// <summary>How long a round that has begun may go on after the service is told to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(15);

    private TaskCompletionSource woken = new(TaskCreationOptions.RunContinuationsAsynchronously);

    internal Task StartsAfter { get; set; } = Task.CompletedTask;

    protected TimeProvider Clock => clock;

    protected ILogger Logger => logger;

    /// <summary>One round of the work.</summary>
    /// <returns>Whether more is waiting.</returns>
    public abstract Task<bool> RunOnceAsync(CancellationToken cancellation);

    public void Wake() => Volatile.Read(ref woken).TrySetResult();

    // The host stops its parts one by one. Told here, all loops wind down side by side, while the bus still takes what they publish.
    public Task StoppingAsync(CancellationToken cancellationToken) => base.StopAsync(new CancellationToken(canceled: true));

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var abandon = new CancellationTokenSource();
        using var whenStopping = stoppingToken.Register(() => abandon.CancelAfter(Grace));
        await StartsAfter.WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        string? lastFailure = null;
        while (!stoppingToken.IsCancellationRequested)
        {
            var signal = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            Interlocked.Exchange(ref woken, signal);
            try
            {
                // A further round goes on where the last one ended, and may not see what it was woken for. So the signal stays.
                for (var more = true; more && !stoppingToken.IsCancellationRequested;)
                {
                    more = await RunOnceAsync(abandon.Token);
                    lastFailure = null;
                    DepoMetrics.Worked(GetType().Name, hasFailed: false);
                }

                await signal.Task.WaitAsync(interval, clock, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (Exception failure)
            {
                DepoMetrics.Worked(GetType().Name, hasFailed: true);
                if (failure.Message != lastFailure && !stoppingToken.IsCancellationRequested)
                {
                    LogFailure(logger, Outage.Explains(failure) ? null : failure, GetType().Name, lastFailure = failure.Message);
                }

                await Task.Delay(interval, clock, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Work} failed and will try again: {Cause}")]
    private static partial void LogFailure(ILogger logger, Exception? failure, string work, string cause);
}

public static class RecurringSetup
{
    public static IServiceCollection AddRecurring<T>(this IServiceCollection services)
        where T : Recurring => services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}
