using Depo.Contracts;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Route;

/// <summary>The steps that a lane takes on a delivery. Each is a compare-and-set, and whoever wins it announces it.</summary>
internal sealed class DeliveryTransitions(IStore store, DeliveryPublisher publisher, TimeProvider clock)
{
    /// <returns>The new record, or null if someone else changed it first.</returns>
    public async Task<Stored<Delivery>?> TryAsync(Stored<Delivery> current, Delivery next, CancellationToken cancellation) =>
        await store.ReplaceAsync(Deliveries.All, current.Key, current.Version, next, cancellation)
            ? new Stored<Delivery>(current.Key, current.Version + 1, next)
            : null;

    public Task ExpireAsync(Stored<Delivery> waiting, CancellationToken cancellation) =>
        StepAsync(waiting, waiting.Value with { State = DeliveryState.Expired }, cancellation);

    public Task RejectAsync(Stored<Delivery> waiting, Reason reason, CancellationToken cancellation) =>
        StepAsync(waiting, waiting.Value.Rejected(reason, clock.GetUtcNow()), cancellation);

    public Task EndAsync(Stored<Delivery> waiting, Ending ending, CancellationToken cancellation) =>
        StepAsync(waiting, waiting.Value.Ended(ending, clock.GetUtcNow()), cancellation);

    /// <summary>The body, then the envelope. If the store has lost either, it is rejected, so that it holds up no other.</summary>
    public async Task<List<byte[]>?> ContentAsync(Stored<Delivery> waiting, OutboundMessage outbound, CancellationToken cancellation)
    {
        var contents = new List<byte[]>();
        foreach (var payload in ((Payload?[])[outbound.Content.Body, outbound.Content.Envelope]).OfType<Payload>())
        {
            if (await store.GetBlobAsync(payload.Hash, cancellation) is not { } content)
            {
                await RejectAsync(waiting, Reasons.Platform("content-lost", Phrase.Of("reason.content-lost")), cancellation);
                return null;
            }

            contents.Add(content);
        }

        return contents;
    }

    public Task HoldAsync(Stored<Delivery> open, Hold hold, CancellationToken cancellation) =>
        open.Value.Hold?.Reason.Code == hold.Reason.Code
        ? Task.CompletedTask
        : StepAsync(open, open.Value with { Hold = hold }, cancellation);

    /// <summary>Records that it has left, whatever was noted on it meanwhile.</summary>
    public async Task SentAsync(Stored<Delivery> begun, Func<Delivery, Delivery> evidence, CancellationToken cancellation)
    {
        var at = clock.GetUtcNow();
        for (var current = begun; current is { Value.State: DeliveryState.Staged or DeliveryState.Sending or DeliveryState.Unknown };)
        {
            if (await StepAsync(current, evidence(current.Value) with { State = DeliveryState.Sent, Hold = null, At = at }, cancellation))
            {
                DepoMetrics.Delivered(current.Value.Context.Channel, at - current.Value.Context.Trail[0].At);
                return;
            }

            current = await store.FindAsync(Deliveries.All, begun.Key, cancellation);
        }
    }

    /// <summary>Puts back a post that the web service turned away without looking at it, whatever was noted on it meanwhile.</summary>
    public async Task TurnedAwayAsync(Stored<Delivery> sending, CancellationToken cancellation)
    {
        await VoidSteps.NoteAsync(store, sending.Value, cancellation);
        for (var current = sending; current is { Value.State: DeliveryState.Sending } && current.Value.CommitId == sending.Value.CommitId;)
        {
            if (await TryAsync(current, current.Value with { State = DeliveryState.Waiting, CommitId = null }, cancellation) is not null)
            {
                return;
            }

            current = await store.FindAsync(Deliveries.All, sending.Key, cancellation);
        }
    }

    public Task UnknownAsync(Stored<Delivery> begun, Phrase why, CancellationToken cancellation)
    {
        var reason = Reasons.Platform(HoldCodes.UnknownOutcome, Phrase.Of("hold.unknown-outcome", why));
        return StepAsync(
            begun, begun.Value with { State = DeliveryState.Unknown, Hold = new Hold(reason, clock.GetUtcNow()) }, cancellation);
    }

    private async Task<bool> StepAsync(Stored<Delivery> current, Delivery next, CancellationToken cancellation)
    {
        using var span = Tracing.Start($"route {next.State}", next.TraceParent ?? next.Context.TraceParent).About(next.Context);
        if (next.State == DeliveryState.Sent)
        {
            // This span is the delivery: from when route took the message until it has left.
            span?.SetStartTime(current.Value.At.UtcDateTime);
        }

        if (await TryAsync(current, next, cancellation) is null)
        {
            return false;
        }

        await publisher.AnnounceAsync(next, cancellation);
        return true;
    }
}
