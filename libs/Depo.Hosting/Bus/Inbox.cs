using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Depo.Hosting;

/// <summary>What happens around every handler: its span, its metrics, and what becomes of an event that fails.</summary>
internal sealed partial class Inbox(string service, IServiceProvider provider)
{
    // Far below RabbitMQ's 30-minute limit for an acknowledgement. After it the event goes back to its queue.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    // The same for a handler that never returns, as on a hung share. Past the limit the broker would close the whole channel.
    private static readonly TimeSpan LongestWork = TimeSpan.FromMinutes(20);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);

    private readonly TimeProvider clock = provider.GetRequiredService<TimeProvider>();
    private readonly LargeFiles largeFiles = provider.GetRequiredService<LargeFiles>();
    private readonly RestoreFence fence = provider.GetRequiredService<RestoreFence>();
    private readonly ILogger logger = provider.GetRequiredService<ILogger<Inbox>>();
    private readonly CancellationToken stopping = provider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

    public string Service => service;

    public async Task TakeAsync(
        EventRoute route, PipelineEvent message, DateTime? sentAt, string? checkpoint, CancellationToken cancellation)
    {
        if (sentAt is { } published)
        {
            DepoMetrics.Dequeued(service, clock.GetUtcNow().UtcDateTime - published);
        }

        using var span = Tracing.Start(service, message);
        var (started, id) = (clock.GetTimestamp(), (message as InstructionEvent)?.Context.Id);
        if (await OutlastOutageAsync(route, () => HandleAsync(route, message, checkpoint, cancellation), started, cancellation)
            is not { } failure)
        {
            DepoMetrics.Handled(service, route.Type.Name, clock.GetElapsedTime(started));
            LogHandled(logger, service, route.Type.Name, id);
            return;
        }

        if (message is MessageParked)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        // The failure may have been the fence's own, and a retry would publish the event under a new checkpoint.
        if (await fence.AdmitAsync(checkpoint, cancellation))
        {
            span?.SetStatus(ActivityStatusCode.Error, failure.GetType().Name);
            LogParked(logger, failure, service, route.Type.Name, id);
            bool? lacksMemory = Outage.IsLackOfMemory(failure) ? true : null;
            var parked = new MessageParked(service, message, failure.Message) { LacksMemory = lacksMemory };
            await provider.GetRequiredService<IEvents>().PublishAsync(parked, cancellation);
        }
    }

    private async Task HandleAsync(EventRoute route, PipelineEvent message, string? checkpoint, CancellationToken cancellation)
    {
        if (!await fence.AdmitAsync(checkpoint, cancellation))
        {
            LogDiscarded(logger, service, route.Type.Name, (message as InstructionEvent)?.Context.Id);
            return;
        }

        if (message.Version > PipelineEvent.CurrentVersion)
        {
            throw new NotSupportedException($"The event has version {message.Version}, which a later release wrote.");
        }

        await largeFiles.InTurnAsync(message, () => route.HandleAsync(provider, service, message, cancellation), cancellation);
    }

    /// <returns>A failure that needs a person. One that an outage still explains is thrown.</returns>
    private async Task<Exception?> OutlastOutageAsync(EventRoute route, Func<Task> handle, long started, CancellationToken cancellation)
    {
        var hasStoreAnswered = false;
        for (var pause = TimeSpan.FromMilliseconds(50); ; pause = pause < LongestPause ? pause * 2 : pause)
        {
            try
            {
                await handle().WaitAsync(LongestWork, clock, CancellationToken.None);
                return null;
            }
            catch (Exception failure) when (!Outage.Explains(failure))
            {
                return failure;
            }
            catch (Exception failure) when (!stopping.IsCancellationRequested)
            {
                if (clock.GetElapsedTime(started) >= Patience)
                {
                    if (!await Outage.IsUnseenAsync(failure, provider.GetRequiredService<IStore>(), cancellation))
                    {
                        throw;
                    }

                    // A store that answers may only just have come back. The event is at fault only if it then fails again.
                    if (hasStoreAnswered || failure is not StoreUnavailableException)
                    {
                        return failure;
                    }

                    hasStoreAnswered = true;
                }

                LogWaiting(logger, service, route.Type.Name, failure.Message);
                await Task.Delay(pause, clock, cancellation);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "{Service} parked {Event} of {InstructionId}")]
    private static partial void LogParked(ILogger logger, Exception failure, string service, string @event, string? instructionId);

    [LoggerMessage(LogLevel.Warning, "{Service} discarded {Event} of {InstructionId}: it is newer than the restored store")]
    private static partial void LogDiscarded(ILogger logger, string service, string @event, string? instructionId);

    [LoggerMessage(LogLevel.Debug, "{Service} handled {Event} of {InstructionId}")]
    private static partial void LogHandled(ILogger logger, string service, string @event, string? instructionId);

    [LoggerMessage(LogLevel.Debug, "{Service} waits to handle {Event}: {Cause}")]
    private static partial void LogWaiting(ILogger logger, string service, string @event, string cause);
}

/// <summary>Gives each inbox the host's own container: the one that MassTransit hands out cannot find keyed services.</summary>
internal sealed class Inboxes(IServiceProvider provider)
{
    public Inbox Of(string service) => new(service, provider);
}
