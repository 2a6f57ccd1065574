using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.ServiceDefaults;

namespace Depo.Route;

/// <summary>Tells the other services where a delivery stands.</summary>
internal sealed class DeliveryPublisher(Installation installation, IEvents events, JournalGuard journal)
{
    public async Task AnnounceAsync(Delivery delivery, CancellationToken cancellation, string? intakeId = null)
    {
        if (delivery is { CanBeStopped: true, HoldRequest: { IsPutBack: true } hold })
        {
            await events.PublishAsync(new HoldApplied(delivery.Context, IsHeld: true, hold.Actor, Comment: null, hold.At), cancellation);
        }

        // A final status must outlast a restore.
        if (delivery.State == DeliveryState.Ended)
        {
            await journal.RecordAsync([delivery], cancellation);
        }

        if (EventOf(delivery) is { } message)
        {
            await events.PublishAsync(message with { IntakeId = intakeId ?? delivery.IntakeId }, cancellation);
        }

        // The sweep repeats an amendment while it waits, and so repeats this.
        if (delivery is { State: DeliveryState.Waiting, IsSetAside: true, Hold.Reason.Code: HoldCodes.Amending })
        {
            await events.PublishAsync(new CancelAmended(delivery.Context), cancellation);
        }
    }

    private PipelineEvent? EventOf(Delivery delivery) => delivery switch
    {
        { IsReturned: true, Hold: { } hold } => Returned(delivery, hold.Since),
        { State: DeliveryState.Sent, Outbound: { } outbound } =>
            new MessageDelivered(
                delivery.Context, delivery.MessageId, outbound.Reference, FilesOf(delivery, outbound), delivery.At)
            { Answer = delivery.Answer },
        { State: DeliveryState.Expired, Outbound: { } outbound } =>
            new MessageExpired(delivery.Context, delivery.MessageId, outbound.Revision),
        { State: DeliveryState.Ended, Ending: { } ending } =>
            new AttemptEnded(delivery.Context, ending.Status, ending.Reason, delivery.At, ending.Actor),
        { State: not DeliveryState.ByHand, Hold: { } hold } =>
            new MessageHeld(delivery.Context, delivery.MessageId, hold.Reason, hold.Since, hold.ReleaseAt)
            {
                Files = delivery is { AnswerBody: not null, Outbound: { } posted } ? FilesOf(delivery, posted) : null,
            },
        _ => null,
    };

    private PipelineEvent Returned(Delivery delivery, DateTimeOffset at)
    {
        var needed = installation.FindChannel(delivery.Context.Channel)?.ApproversNeeded(delivery.Context, delivery.MessageId);
        var returned = new MessageReturned(delivery.Context, delivery.MessageId, needed ?? 0, at);

        // While its channel is changed, route could not take sign's answer.
        return (PipelineEvent?)installation.HoldOf(returned, delivery.MessageId) ?? returned;
    }

    private static List<NamedFile> FilesOf(Delivery delivery, OutboundMessage outbound)
    {
        var (names, contents) = delivery.Staging is { } staging
            ? (staging.Names, (Payload?[])[outbound.Content.Body, outbound.Content.Envelope])
            : (["request.xml", "answer.txt"], [outbound.Content.Body, delivery.AnswerBody]);
        return [.. names.Zip(contents.OfType<Payload>(), (name, content) => new NamedFile(name, content))];
    }
}
