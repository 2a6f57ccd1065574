using Depo.Domain;
using Depo.Formats;

namespace Depo.Storage;

/// <summary>The parts of validate's record from which the upgrade learns what format 1 did not keep.</summary>
internal sealed record OldRendering(
    InstructionContext Context, MessageId MessageId, OutboundMessage? Outbound = null, OldSource? Source = null)
{
    private static readonly Collection<OldRendering> All = new("renderings");

    public static async Task<OldRendering?> FindAsync(IStore store, InstructionContext context, CancellationToken cancellation) =>
        await store.GetAsync(All, Keys.Of(context.Id, $"{context.Attempt}", "0"), cancellation);

    /// <summary>That of an id's latest attempt that was checked.</summary>
    public static async Task<OldRendering?> FindLatestAsync(IStore store, string id, CancellationToken cancellation) =>
        (await store.QueryAsync(All, new Query<OldRendering> { Prefix = Keys.Prefix(id) }, cancellation)).Items
        .Select(stored => stored.Value).Where(rendering => rendering.MessageId.Purpose == Purpose.New)
        .MaxBy(rendering => rendering.Context.Attempt);

    /// <returns>Null if no message was written, or its bytes are lost.</returns>
    public async Task<ParsedMessage?> ReadAsync(OldRecord record, CancellationToken cancellation)
    {
        if (Outbound?.Content is not { } content || await record.Store.GetBlobAsync(content.Body.Hash, cancellation) is not { } body
            || Dialects.Recognise(body) is not { } dialect)
        {
            return null;
        }

        var envelope = content.Envelope is { } named ? await record.Store.GetBlobAsync(named.Hash, cancellation) : null;
        var file = envelope is null ? new MessageFile(body) : new MessageFile(body, envelope);
        return dialect.Read(file, new CheckContext { Channel = record.ProfileOf(Context.Channel) }) is [var message, ..] ? message : null;
    }
}

internal sealed record OldSource(MessageContent Content);
