using Depo.Storage;

namespace Depo.Hosting;

/// <summary>
/// Goes round the records that wait for something, one slice in each round of its owner, so that a round costs the same however many
/// wait. While it finds changes it goes on at once.
/// </summary>
public sealed class RollingScan<T>(IStore store, Collection<T> collection)
    where T : class
{
    private string? cursor;

    /// <param name="query">The same stretch in each round, but for its end. Its limit is the size of a slice.</param>
    /// <param name="review">Tells whether the record has changed.</param>
    public async Task ContinueAsync(Query<T> query, Func<Stored<T>, Task<bool>> review, CancellationToken cancellation)
    {
        bool[] changed;
        do
        {
            var slice = await store.QueryAsync(collection, query with { Cursor = cursor }, cancellation);

            // Moved first, so that a record whose review fails holds up no other slice.
            cursor = slice.Next;
            changed = await Task.WhenAll(slice.Items.Select(review));
        }
        while (cursor is not null && changed.Contains(true));
    }
}
