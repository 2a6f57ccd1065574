using System.Collections.Concurrent;
using System.Text;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace Depo.Ingest;

/// <summary>
/// Listens to the public exchanges with a plain AMQP client, so that a message of any shape arrives as its own bytes.
/// One round is one connection: when that ends, for whatever reason, the next round declares everything again.
/// </summary>
internal sealed partial class BrokerListener(
    Installation installation, BrokerReader reader, Sweep sweep, TimeProvider clock, ILogger<BrokerListener> logger)
    : Recurring(installation.Timing.Tick, clock, logger), IHealthCheck
{
    private const string Queue = "depo.intake";

    private readonly ConcurrentDictionary<Task, bool> inHand = new();
    private IConnection? connection;
    private IChannel? channel;
    private IChannel? gauge;
    private AsyncEventingBasicConsumer? consumer;
    private bool isBrokerNew;
    private int largestBytes;

    private bool IsListening => channel is { IsOpen: true } && consumer is { IsRunning: true };

    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        try
        {
            var open = IsListening && connection is { } current ? current : await ConnectAsync(cancellation);
            sweep.HasQueue = await HasQueueAsync(open, cancellation);
        }
        catch (Exception failure) when (failure is BrokerUnreachableException or RabbitMQClientException)
        {
            sweep.HasQueue = false;
            throw new BusUnavailableException(failure);
        }

        return false;
    }

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
        Task.FromResult(IsListening ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy("The intake queue has no consumer."));

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (IsListening && channel is { } open && consumer?.ConsumerTags is [var tag])
        {
            await open.BasicCancelAsync(tag, cancellationToken: cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.WhenAll(inHand.Keys).WaitAsync(TimeSpan.FromSeconds(5), cancellationToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await DisconnectAsync();
    }

    private async Task<IConnection> ConnectAsync(CancellationToken cancellation)
    {
        await DisconnectAsync();
        var open = connection = await BrokerConnection.OpenAsync(installation, "depo intake", cancellation);
        isBrokerNew |= await MessagesInAsync(open, Queue, cancellation) is null;
        var opened = channel = await open.CreateChannelAsync(cancellationToken: cancellation);
        await opened.QueueDeclareAsync(
            Queue,
            durable: true,
            exclusive: false,
            autoDelete: false,
            QuorumQueues.Arguments.ToDictionary(),
            cancellationToken: cancellation);
        foreach (var exchange in BrokerReader.Sources)
        {
            await opened.DeclareFanoutAsync(exchange, cancellation);
            await opened.QueueBindAsync(Queue, exchange, routingKey: "", cancellationToken: cancellation);
        }

        await opened.DeclareBroadcastsAsync(cancellation);
        var prefetch = Prefetch();
        var groups = new Grouping(prefetch, Clock);
        await opened.BasicQosAsync(prefetchSize: 0, prefetch, global: false, cancellation);
        consumer = new AsyncEventingBasicConsumer(opened);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            largestBytes = Math.Max(largestBytes, delivery.Body.Length);

            // Started in the queue's order, finished side by side.
            var work = TakeAsync(opened, delivery, groups);
            inHand[work] = true;
            work.ContinueWith(done => inHand.TryRemove(done, out var _), TaskScheduler.Default);
            return Task.CompletedTask;
        };
        await opened.BasicConsumeAsync(Queue, autoAck: false, consumer, cancellation);

        // One that has kept its queues has kept their messages, and repeats would only lengthen a backlog.
        if (isBrokerNew)
        {
            isBrokerNew = false;
            sweep.RepeatAll();
        }

        return open;
    }

    // RabbitMQ bounds what it hands out only by number. If messages past the limit broke the last connection, this one takes fewer.
    private ushort Prefetch()
    {
        var bytes = Math.Max(installation.Limits.SubmissionBytes, Interlocked.Exchange(ref largestBytes, 0));
        return (ushort)Math.Clamp(MemoryBudget.HeapBytes / 16 / bytes, 1, QuorumQueues.InFlight);
    }

    private async Task<bool> HasQueueAsync(IConnection open, CancellationToken cancellation)
    {
        foreach (var service in (string[])[ServiceNames.Reconcile, ServiceNames.Route, ServiceNames.Sign, ServiceNames.Validate])
        {
            if (await MessagesInAsync(open, EventRoutes.Queue(service), cancellation) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <returns>Null if there is no such queue.</returns>
    private async Task<uint?> MessagesInAsync(IConnection open, string queue, CancellationToken cancellation)
    {
        try
        {
            // On a channel of its own, since asking for a queue that nobody has declared closes it.
            gauge = gauge is { IsOpen: true } ? gauge : await open.CreateChannelAsync(cancellationToken: cancellation);
            return await gauge.MessageCountAsync(queue, cancellation);
        }
        catch (OperationInterruptedException refusal) when (refusal.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return null;
        }
    }

    private static BrokerMessage Copy(BasicDeliverEventArgs delivery)
    {
        var traceParent = delivery.BasicProperties.Headers?.FirstOrDefault(header => header.Key is "traceparent" or "MT-Activity-Id").Value;
        return new BrokerMessage(
            delivery.Exchange, delivery.Body.ToArray(), delivery.BasicProperties.ContentType, traceParent is byte[] text
                ? Encoding.UTF8.GetString(text)
                : null);
    }

    private async Task TakeAsync(IChannel from, BasicDeliverEventArgs delivery, Grouping groups)
    {
        var tag = delivery.DeliveryTag;
        try
        {
            try
            {
                // Copied before the first wait, after which the client uses its buffer again.
                var message = Copy(delivery);
                await groups.JoinAsync();
                await reader.TakeAsync(message, CancellationToken.None);
            }
            catch (Exception failure)
            {
                if (!Outage.Explains(failure))
                {
                    LogKept(Logger, failure);
                }

                await Task.Delay(installation.Timing.Tick, Clock);
                await from.BasicNackAsync(tag, multiple: false, requeue: true);
                return;
            }

            await from.BasicAckAsync(tag, multiple: false);
        }
        catch (Exception failure) when (failure is RabbitMQClientException or ObjectDisposedException or IOException)
        {
            // The connection is gone, so the broker delivers the message again.
        }
    }

    private async Task DisconnectAsync()
    {
        if (connection is { } open)
        {
            (connection, channel, gauge, consumer) = (null, null, null, null);
            await open.DropAsync();
        }
    }

    [LoggerMessage(LogLevel.Error, "A message can be neither taken nor put in quarantine, and goes back to its queue")]
    private static partial void LogKept(ILogger logger, Exception failure);
}
