using Depo.Domain;
using Depo.Hosting.Checks;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Validate;

/// <summary>
/// Tells a restored store of messages that left after its backup, so that none is written again, no reference is reused, and the same
/// terms under another id are a likely double.
/// </summary>
public static class RenderingImport
{
    private const int AtOnce = 256;

    /// <summary>Running it again is safe.</summary>
    public static async Task RunAsync(
        Installation installation, IStore store, IEnumerable<(InstructionContext Context, OutboundMessage Outbound)> delivered,
        CancellationToken cancellation)
    {
        var (references, doubles) = (new References(store), new Doubles(store));
        foreach (var messages in delivered.GroupBy(message => message.Context.Channel))
        {
            if (installation.FindChannel(messages.Key) is not { } channel)
            {
                continue;
            }

            await references.AdvanceAsync(channel, messages.Max(message => message.Outbound.Sequence), cancellation);
            foreach (var chunk in messages.Chunk(AtOnce))
            {
                await Task.WhenAll(chunk.Select(message => Task.WhenAll(
                    references.ReturnAsync(
                        channel, message.Outbound.Reference, message.Context.Id, message.Outbound.MessageId, cancellation),
                    message is ({ Terms: { } terms, Changes: null, Cancels: null }, { MessageId.Purpose: Purpose.New })
                        ? doubles.CheckAsync(channel, message.Context, terms, cancellation)
                        : Task.CompletedTask,
                    ImportAsync(store, message.Context, message.Outbound, cancellation))));
            }
        }
    }

    // A rendering that the backup had stays, since a cancel message is written from it.
    private static async Task ImportAsync(
        IStore store, InstructionContext context, OutboundMessage outbound, CancellationToken cancellation) =>
        await store.ChangeAsync(
            Rendering.All,
            Rendering.KeyOf(context, outbound.MessageId),
            known =>
                known is { Refusal: null, Outbound: { } own } && (own.Reference, own.Revision) == (outbound.Reference, outbound.Revision)
                && known.Context.ContentHash == context.ContentHash
                    ? null
                    : new Rendering(context, outbound.MessageId, context.Trail[^1].At) { Recovered = outbound },
            cancellation);
}
