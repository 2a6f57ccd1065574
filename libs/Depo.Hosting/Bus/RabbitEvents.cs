using System.Runtime.Serialization;
using Depo.Contracts;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;
using MassTransit;

namespace Depo.Hosting;

/// <summary>Publishes events to the broker, each with a checkpoint of the store.</summary>
internal sealed class RabbitEvents(Installation installation, IBus bus, IStore store, RestoreFence fence) : IEvents
{
    private const int SmallReportBytes = 4 << 10;
    private static readonly Phrase Refused = Phrase.Of("break.broker-refuses");

    // MassTransit waits for a broker without end; a stage would rather hear of the outage.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly Lock gate = new();
    private Task? probe;

    public async Task PublishAsync(PipelineEvent message, CancellationToken cancellation)
    {
        var (sent, _) = await StoredEvents.PackAsync(store, Payloads.InlineBytes, message, cancellation);

        // MassTransit also takes a refusal for a lost connection. Two failures, each while the broker answers, tell them apart.
        for (var tries = 0; tries < 2; tries++)
        {
            if (await TrySendAsync(sent, cancellation) is not { } failure)
            {
                return;
            }

            if (message is MessageParked || !await BrokerAnswersAsync(cancellation))
            {
                throw new BusUnavailableException(failure);
            }
        }

        // It may have been refused for its size, which the report of that must not share.
        var parked = new MessageParked(EventRoutes.Of(message).Services[0], message, Refused);
        var (small, _) = await StoredEvents.PackAsync(store, SmallReportBytes, parked, cancellation);
        if (await TrySendAsync(small, cancellation) is { } report)
        {
            throw new BusUnavailableException(report);
        }
    }

    /// <returns>Null once the broker has confirmed it.</returns>
    private async Task<Exception?> TrySendAsync(PipelineEvent message, CancellationToken cancellation)
    {
        var checkpoint = await fence.StampAsync(cancellation);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        try
        {
            await bus.Publish(message, message.GetType(), sent => sent.Headers.Set(RestoreFence.Header, checkpoint), limit.Token)
                .WaitAsync(limit.Token);
            return null;
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested && failure is not SerializationException)
        {
            return failure;
        }
    }

    private async Task<bool> BrokerAnswersAsync(CancellationToken cancellation)
    {
        Task shared;
        lock (gate)
        {
            shared = probe = probe is { IsCompleted: false } ? probe : ConnectAsync();
        }

        await shared.WaitAsync(cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return shared.IsCompletedSuccessfully;

        async Task ConnectAsync() =>
            await (await BrokerConnection.OpenAsync(installation, "depo probe", CancellationToken.None)).DropAsync();
    }
}
