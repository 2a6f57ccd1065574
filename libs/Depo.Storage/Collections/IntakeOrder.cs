using System.Runtime.CompilerServices;
using Depo.Domain;

namespace Depo.Storage;

/// <summary>Where an instruction stands in every index whose entries end in the time of intake.</summary>
public sealed record IntakePlace(DateTimeOffset ReceivedAt, string Id)
{
    internal string Text => Places.Of(Keys.ShortTime(ReceivedAt), Id);

    public static IntakePlace Of(Timeline timeline) => new(timeline.Projection.ReceivedAt, timeline.Projection.Context.Id);

    public bool IsBefore(IntakePlace other) => Places.Compare(Text, other.Text) < 0;
}

/// <summary>Reads queries whose entries have only the time of intake after their prefix, from a place that is good for them all.</summary>
public static class IntakeOrder
{
    private const int LargestSlice = 500;

    /// <summary>What any of the descending queries covers, once each.</summary>
    public static async IAsyncEnumerable<Timeline> NewestFirstAsync(
        this IStore store, IEnumerable<Query<Timeline>> queries, IntakePlace? after,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var heads = new PriorityQueue<IAsyncEnumerator<Timeline>, string>(Comparer<string>.Create((a, b) => Places.Compare(b, a)));
        var readers = queries.Select(query => store.ReadAfterAsync(query, after, cancellation).GetAsyncEnumerator(cancellation)).ToList();
        try
        {
            foreach (var reader in readers)
            {
                await AdvanceAsync(reader);
            }

            for (string? last = null; heads.TryDequeue(out var reader, out var place); last = place)
            {
                if (place != last)
                {
                    yield return reader.Current;
                }

                await AdvanceAsync(reader);
            }
        }
        finally
        {
            await Task.WhenAll(readers.Select(reader => reader.DisposeAsync().AsTask()));
        }

        async Task AdvanceAsync(IAsyncEnumerator<Timeline> reader)
        {
            if (await reader.MoveNextAsync())
            {
                heads.Enqueue(reader, IntakePlace.Of(reader.Current).Text);
            }
        }
    }

    public static IAsyncEnumerable<Timeline> ReadAfterAsync(
        this IStore store, Query<Timeline> query, IntakePlace? after, CancellationToken cancellation) => store.ReadGrowingAsync(
            query with { Cursor = after is null ? null : Stretch.CursorAt(Places.Entry(query.Prefix) + after.Text) }, cancellation);

    /// <summary>The first slice has the query's limit. A reader who wants more is filtering, so the slices grow.</summary>
    public static async IAsyncEnumerable<Timeline> ReadGrowingAsync(
        this IStore store, Query<Timeline> query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        do
        {
            var slice = await store.QueryAsync(Timelines.All, query, cancellation);
            foreach (var item in slice.Items)
            {
                yield return item.Value;
            }

            query = query with { Cursor = slice.Next, Limit = Math.Min(query.Limit * 2, LargestSlice) };
        }
        while (query.Cursor is not null);
    }

    /// <summary>The cursor from which a query of any index goes on after a timeline that it gave.</summary>
    public static string CursorAfter(this Query<Timeline> query, Timeline given) => Stretch.CursorAt(Stretch.Of(Timelines.All, query)
        .FirstOf((query.Index?.Entries(given) ?? []).Select(entry => Places.Of(entry, given.Projection.Context.Id))));
}
