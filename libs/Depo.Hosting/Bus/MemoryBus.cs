using System.Text.Json;
using System.Threading.Channels;
using Depo.Contracts;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Channel = System.Threading.Channels.Channel;

namespace Depo.Hosting;

/// <summary>
/// The embedded mode's bus: a queue for each service in this process. Events wait as JSON, as they would in the broker.
/// What it holds at a stop, and what fails in an outage, is dropped: ingest's sweep publishes those inputs again.
/// </summary>
internal sealed partial class MemoryBus(
    IReadOnlyList<string> consumers, IStore store, Inboxes inboxes, TimeProvider clock, ILogger<MemoryBus> logger)
    : BackgroundService, IEvents, IHealthCheck
{
    private readonly Dictionary<string, Channel<Queued>> queues =
        consumers.ToDictionary(service => service, _ => Channel.CreateUnbounded<Queued>());

    public async Task PublishAsync(PipelineEvent message, CancellationToken cancellation)
    {
        var (sent, json) = await StoredEvents.PackAsync(store, Payloads.InlineBytes, message, cancellation);
        var queued = new Queued(EventRoutes.Of(sent), json, clock.GetUtcNow().UtcDateTime);
        foreach (var service in queued.Route.Services)
        {
            queues.GetValueOrDefault(service)?.Writer.TryWrite(queued);
        }
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(ExecuteTask is { IsCompleted: false } ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("Not running."));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var abort = new CancellationTokenSource();
        using var stop = stoppingToken.Register(() => abort.CancelAfter(BusSetup.TimeToFinish));
        await Task.WhenAll(queues.Select(queue => ConsumeAsync(inboxes.Of(queue.Key), queue.Value.Reader, stoppingToken, abort.Token)))
            .WaitAsync(abort.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    [LoggerMessage(LogLevel.Warning, "{Service} dropped {Event}, whose input will be published again: {Cause}")]
    private static partial void LogDropped(ILogger logger, string service, string @event, string cause);

    // The services share the cores. Files should leave before a cut-off, and the books may follow.
    private static int InFlight(string service) => service == ServiceNames.Reconcile ? 128 : 256;

    private Task ConsumeAsync(Inbox inbox, ChannelReader<Queued> queue, CancellationToken stopping, CancellationToken abort) =>
        Parallel.ForEachAsync(
            queue.ReadAllAsync(stopping),
            new ParallelOptions { MaxDegreeOfParallelism = InFlight(inbox.Service), CancellationToken = stopping },
            async (queued, _) =>
            {
                try
                {
                    var message = JsonSerializer.Deserialize<PipelineEvent>(queued.Json, DepoJson.Options) ?? throw new JsonException();
                    await inbox.TakeAsync(queued.Route, message, queued.SentAt, checkpoint: null, abort);
                }
                catch (Exception failure)
                {
                    LogDropped(logger, inbox.Service, queued.Route.Type.Name, failure.Message);
                }
            });

    private sealed record Queued(EventRoute Route, byte[] Json, DateTime SentAt);
}
