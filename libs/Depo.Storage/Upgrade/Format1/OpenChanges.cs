using System.Runtime.CompilerServices;
using System.Text.Json;
using Depo.Contracts;
using Depo.Domain;

namespace Depo.Storage;

/// <summary>
/// Format 1 counts a change of priority or status as a second instruction. This marks one that is still open and has moved nothing, and
/// takes its quantity out of what is pending.
/// </summary>
internal static class OpenChanges
{
    private static readonly Collection<Holder> References = new("references");

    public static async Task MarkAsync(OldRecord record, CancellationToken cancellation)
    {
        if (record.Collection != "timelines" || record.Json.Deserialize<Timeline>(DepoJson.Options) is not { } timeline
            || timeline.Entries.All(entry => entry.Context?.Terms is null)
            || timeline.Projection.Status.IsFinal() || timeline.Projection.HasMoved()
            || await FindOriginalAsync(record, cancellation) is not { } original)
        {
            return;
        }

        var attempt = timeline.Projection.Context.Attempt;
        var query = new Query<Posting> { Prefix = Keys.Prefix(record.Key, $"{attempt}") };
        foreach (var stored in (await record.Store.QueryAsync(Postings.All, query, cancellation)).Items)
        {
            await record.Store.ChangeAsync(
                Postings.All, stored.Key, known => known is null ? null : known with { Pending = 0, DueOn = null }, cancellation);
        }

        var entries = timeline.Entries.Select(entry => entry.Attempt == attempt && entry.Context is { } context
            ? entry with { Context = context with { Changes = original } }
            : entry);
        record.Json = JsonSerializer.SerializeToNode(new Timeline([.. entries]), DepoJson.Options)?.AsObject() ?? [];
    }

    /// <returns>Null unless its message changes an instruction of ours that has the same terms.</returns>
    private static async Task<ChangedInstruction?> FindOriginalAsync(OldRecord record, CancellationToken cancellation)
    {
        var (store, id) = (record.Store, record.Key);
        if (await OldRendering.FindLatestAsync(store, id, cancellation) is not { Context: var change } written
            || await written.ReadAsync(record, cancellation) is not { Changes: { } reference })
        {
            return null;
        }

        await foreach (var holder in HoldersAsync(store, reference, cancellation))
        {
            if (holder != id
                && await OldRendering.FindLatestAsync(store, holder, cancellation) is { Context: { Terms: { } terms } original }
                && (original.Channel, original.Type) == (change.Channel, change.Type) && Differences.Between(change.Terms, terms) is [])
            {
                return new(original.Id, original.Attempt, original.Reference ?? reference);
            }
        }

        return null;
    }

    // A reference is kept under its channel's address, which a record does not name. There are few, so each is asked.
    private static async IAsyncEnumerable<string> HoldersAsync(
        IStore store, string reference, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var query = new Query<Holder> { Limit = 1 };
        while (await store.QueryAsync(References, query, cancellation) is { Items: [{ Key: var key }] })
        {
            var address = Keys.Of(Keys.Parts(key).AsSpan(..^1));
            if (await store.GetAsync(References, Keys.Of(address, reference.ToUpperInvariant()), cancellation) is { } holder)
            {
                yield return holder.Id;
            }

            // A space sorts just after the separator.
            query = query with { From = $"{address} " };
        }
    }

    private sealed record Holder(string Id);
}
