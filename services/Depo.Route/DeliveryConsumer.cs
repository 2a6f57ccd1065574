using System.Diagnostics;
using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Route;

/// <summary>Route's consumer. It only stores: a message to deliver, or a decision that competes with its delivery.</summary>
internal sealed class DeliveryConsumer(
    Installation installation, IStore store, IEvents events, DeliveryPublisher publisher, DeliveryConditions conditions,
    JournalGuard journal, TimeProvider clock)
    : IHandler<MessageSigned>, IHandler<CancellationRequested>, IHandler<SubmissionRefused>, IHandler<StopDelivery>,
        IHandler<OutcomeReported>
{
    public async Task HandleAsync(MessageSigned message, CancellationToken cancellation)
    {
        var outbound = message.Outbound;
        if (installation.HoldOf(message, outbound.MessageId) is { } held)
        {
            // One that is here already may have left, and its record tells more.
            await (await store.GetAsync(Deliveries.All, Delivery.KeyOf(message.Context, outbound.MessageId), cancellation)
                is { State: not DeliveryState.Expected } stored
                ? publisher.AnnounceAsync(stored, cancellation)
                : events.PublishAsync(held, cancellation));
            return;
        }

        // Its lane would end it too, but an amendment must not cancel its original meanwhile.
        if (await journal.LatestAsync(cancellation) is { IsAhead: false, WasRecovered: true }
            && await LostRefusals.FindAsync(store, message.Context, cancellation) is { } refusal)
        {
            await publisher.AnnounceAsync(await StopAsync(message.Context, refusal, cancellation), cancellation, message.IntakeId);
            return;
        }

        var waiting = new Delivery(message.Context, outbound.MessageId, DeliveryState.Waiting, clock.GetUtcNow())
        {
            Lane = Lanes.Of(installation.ChannelNamed(message.Context.Channel), outbound),
            Outbound = outbound with { Content = outbound.Content.WithoutBytes() },
            IntakeId = message.IntakeId,
            TraceParent = Activity.Current?.Id,
        };
        var delivery = await conditions.PlaceAsync(waiting, cancellation);
        if (!await store.InsertAsync(Deliveries.All, waiting.Key, delivery, cancellation))
        {
            delivery = await conditions.ChangeAsync(
                waiting.Key,
                known => known is null or { State: DeliveryState.Expected } or { IsReturned: true }
                    || (known is { State: DeliveryState.Expired, Outbound: { } stale } && stale.Revision < outbound.Revision)
                    ? waiting with { HoldRequest = known?.HoldRequest }
                    : null,
                cancellation);
            if (delivery.Context.ContentHash != message.Context.ContentHash)
            {
                throw new InvalidOperationException(
                    "Other content was handled under this id before the store was restored. Submit this under a new id.");
            }
        }

        await conditions.FinishAsync(delivery, cancellation);
    }

    public async Task HandleAsync(CancellationRequested message, CancellationToken cancellation)
    {
        var ending = new Ending(Status.Cancelled, Reasons.Platform("withdrawn", Phrase.Of("reason.withdrawn")), message.Actor);
        var delivery = await StopAsync(message.Context, ending, cancellation);
        if (delivery.State == DeliveryState.Ended)
        {
            await publisher.AnnounceAsync(delivery, cancellation, message.IntakeId);
        }
        else
        {
            await events.PublishAsync(
                new RenderCancellation(delivery.Context, message.MessageId) { IntakeId = message.IntakeId }, cancellation);
        }
    }

    public async Task HandleAsync(SubmissionRefused message, CancellationToken cancellation)
    {
        // It may have ended otherwise before the restore. The sweep brings it again.
        if (await journal.LatestAsync(cancellation) is { IsAhead: true })
        {
            var reason = Reasons.Platform(HoldCodes.Recovery, JournalGuard.Explanation);
            await events.PublishAsync(new MessageHeld(message.Context, MessageId.New, reason, message.At), cancellation);
            return;
        }

        var refusal = new Ending(message.Status, message.Reason, Actor: null) { IsRefusal = true };
        await publisher.AnnounceAsync(await StopAsync(message.Context, refusal, cancellation), cancellation, message.IntakeId);
    }

    public async Task HandleAsync(StopDelivery message, CancellationToken cancellation)
    {
        var delivery = await StopAsync(message.Context, new Ending(Status.Rejected, message.Reason, message.Actor), cancellation);
        if (delivery.State == DeliveryState.Ended)
        {
            await publisher.AnnounceAsync(delivery, cancellation, message.IntakeId);
        }
        else
        {
            await DeclineAsync(message, message.Actor, Phrase.Of("declined.already-sent"), delivery.At, cancellation);
        }
    }

    public async Task HandleAsync(OutcomeReported message, CancellationToken cancellation)
    {
        var (outcome, at) = (message.Outcome, message.At);
        var delivery = await StopAsync(message.Context, ending: null, cancellation);
        if (delivery.State is DeliveryState.Staged or DeliveryState.Sending)
        {
            await DeclineAsync(
                message,
                outcome.RecordedBy,
                Phrase.Of("declined.being-delivered"),
                at,
                cancellation);
        }
        else if (delivery.State == DeliveryState.Ended)
        {
            await publisher.AnnounceAsync(delivery, cancellation);
            await DeclineAsync(message, outcome.RecordedBy, Phrase.Of("declined.already-ended"), at, cancellation);
        }
        else
        {
            await events.PublishAsync(
                new OutcomeRecorded(delivery.Context, outcome, message.ApprovedBy, at) { IntakeId = message.IntakeId }, cancellation);
        }
    }

    /// <summary>Stops a message that has not left, creating its record if it is not here yet.</summary>
    /// <param name="ending">Null where a person records its outcome.</param>
    private async Task<Delivery> StopAsync(InstructionContext context, Ending? ending, CancellationToken cancellation)
    {
        // A restored store may show as waiting what has long been delivered.
        await journal.EnsureInStepAsync(cancellation);
        ending = await LostRefusals.FindAsync(store, context, cancellation) ?? ending;
        var state = ending is null ? DeliveryState.ByHand : DeliveryState.Ended;
        var stopped = new Delivery(context, MessageId.New, state, clock.GetUtcNow()) { Ending = ending, CommitId = Delivery.NewCommitId() };
        var delivery = await ChangeAsync(
            stopped.Key,
            known => known is null or { State: DeliveryState.Expected } ? stopped
                : known.CanBeStopped
                    ? stopped with { Context = known.Context with { Findings = context.Findings ?? known.Context.Findings } }
                : null,
            cancellation);

        // The publisher journals an ending.
        if (delivery.State == DeliveryState.ByHand)
        {
            await journal.RecordAsync([delivery], cancellation);
        }

        return delivery;
    }

    private async Task<Delivery> ChangeAsync(string key, Func<Delivery?, Delivery?> change, CancellationToken cancellation) =>
        (await store.ChangeAsync(Deliveries.All, key, change, cancellation)).Record?.Value
            ?? throw new InvalidOperationException("A delivery was not created.");

    private Task DeclineAsync(
        InstructionEvent request, string? actor, Phrase explanation, DateTimeOffset at, CancellationToken cancellation) =>
            events.PublishAsync(new RequestDeclined(request.Context, actor, explanation, at) { IntakeId = request.IntakeId }, cancellation);
}
