using Depo.Contracts;
using Depo.Domain;
using Depo.Storage;

namespace Depo.Route;

/// <summary>
/// The references of the deliveries that a restore lost. Services that ran on the restored store before <c>depo recover</c>
/// may have given them out again, have let another attempt follow one that had left, or have passed what was refused.
/// None of these may leave as it is.
/// </summary>
internal sealed class SpentReferences(IStore store, DeliveryTransitions transitions)
{
    private static readonly Collection<Spender> All = new("spent");

    public static async Task<bool> AnyAsync(IStore store, CancellationToken cancellation) =>
        await store.CountAsync(All, new Query<Spender> { Limit = 1 }, cancellation) > 0;

    public static Task NoteAsync(IStore store, Channel channel, string reference, string delivery, CancellationToken cancellation) =>
        store.InsertAsync(All, channel.ReferenceKey(reference), new Spender(delivery), cancellation);

    /// <returns>Whether it must not leave, and has been sent back to validate or ended.</returns>
    public async Task<bool> DivertAsync(Channel channel, Stored<Delivery> open, CancellationToken cancellation)
    {
        if (open.Value is not { State: DeliveryState.Waiting, Outbound: { } outbound, Context: var context })
        {
            return false;
        }

        if (await LostRefusals.FindAsync(store, context, cancellation) is { } refusal)
        {
            await transitions.EndAsync(open, refusal, cancellation);
            return true;
        }

        for (var attempt = 1; attempt < context.Attempt && outbound.MessageId.Purpose == Purpose.New; attempt++)
        {
            if (await store.GetAsync(Deliveries.All, Delivery.KeyOf(context with { Attempt = attempt }, MessageId.New), cancellation)
                is { CanBeStopped: false, Outbound: { } left })
            {
                var text = Phrase.Of("reason.already-delivered", attempt, left.Reference);
                await transitions.RejectAsync(open, Reasons.Platform("already-delivered", text), cancellation);
                return true;
            }
        }

        if (await store.GetAsync(All, channel.ReferenceKey(outbound.Reference), cancellation) is { } spender
            && spender.Delivery != open.Key)
        {
            await transitions.ExpireAsync(open, cancellation);
            return true;
        }

        return false;
    }

    private sealed record Spender(string Delivery);
}
