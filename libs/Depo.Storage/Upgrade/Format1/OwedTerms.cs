using System.Text.Json;
using System.Text.Json.Nodes;
using Depo.Contracts;
using Depo.Domain;

namespace Depo.Storage;

/// <summary>
/// Format 1 did not keep which orders open and close repos and pledges, nor that a transfer which states a value is free of payment.
/// This reads both from the message that was written, so that open deals are listed and no cash is due for a free transfer.
/// </summary>
internal static class OwedTerms
{
    public static async Task AddToTimelineAsync(OldRecord record, CancellationToken cancellation)
    {
        if (ProjectionOf(record) is not { } known
            || known.Context is not { Reference: not null, Cancels: null, Terms: { Quantity: not null } terms } context
            || known.Status is Status.Rejected or Status.Cancelled
            || await OldRendering.FindAsync(record.Store, context, cancellation) is not { } written
            || await written.ReadAsync(record, cancellation) is not { } message)
        {
            return;
        }

        var deal = message.Deal is { } step ? step with { Opens = await OpeningInAsync(record.Store, written, cancellation) } : null;
        var isFree = !known.Status.IsFinal() && terms.Amount is not null && message.Facts.Payment == Payment.Free;
        var contexts = (record.Json["entries"]?.AsArray() ?? []).Select(entry => entry?["context"]).OfType<JsonObject>()
            .Where(each => (int?)each["attempt"] == context.Attempt && each["terms"] is not null);
        foreach (var each in contexts)
        {
            if (deal is not null)
            {
                each["deal"] = JsonSerializer.SerializeToNode(deal, DepoJson.Options);
            }

            if (isFree && each["terms"] is { } kept)
            {
                kept["payment"] = JsonSerializer.SerializeToNode(Payment.Free, DepoJson.Options);
            }
        }
    }

    /// <summary>Comes after every step that changes a timeline.</summary>
    public static async Task ListDealAsync(OldRecord record, CancellationToken cancellation)
    {
        if (ProjectionOf(record) is { Context.Channel: var channel } projection
            && DealOrder.Of(projection, record.Json["entries"]?.AsArray().Count ?? 0) is { } order)
        {
            var key = DealRecord.KeyOf(channel, order.Step, order.Terms);
            await record.Store.ChangeAsync(Deals.All, key, known => (known ?? new(channel, [])).With(order), cancellation);
        }
    }

    private static StatusProjection? ProjectionOf(OldRecord record) =>
        record.Collection == "timelines" && record.Json.Deserialize<Timeline>(DepoJson.Options) is { } timeline
        && timeline.Entries.Any(entry => entry.Context?.Terms is not null)
            ? timeline.Projection
            : null;

    /// <summary>Only an instruction names the repo that it closes. A ready-made file is no JSON.</summary>
    private static async Task<string?> OpeningInAsync(IStore store, OldRendering written, CancellationToken cancellation) =>
        written.Source is { Content.Body.Hash: var hash }
        && await store.GetBlobAsync(hash, cancellation) is [(byte)'{', (byte)'"', ..] source
            ? (string?)JsonNode.Parse(source)?["repo"]?["opens"]
            : null;
}
