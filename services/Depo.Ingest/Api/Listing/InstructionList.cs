using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>
/// A page of instructions, newest first. An index of every fragment would be larger than the instruction. So a fragment is sought by
/// reading a fixed number of the newest instructions, and then the older ones that have it as a whole value, are still open, or have an
/// id or a reference that begins or ends with it.
/// </summary>
internal static class InstructionList
{
    private const int Recent = 5000;

    // After so many a page is returned short, with its cursor.
    private const int MostRead = 8000;

    private enum Part
    {
        Newest,
        OlderWholeMatches,
        OlderOpen,
        OlderBeginnings,
        OlderEndings,
    }

    public static async Task<Page<Timeline>> ReadAsync(
        IStore store, InstructionFilter filter, Paging paging, CancellationToken cancellation)
    {
        try
        {
            return await ReadPartsAsync(store, filter, paging, cancellation);
        }
        catch (FormatException) when (!string.IsNullOrEmpty(paging.Cursor))
        {
            throw Paging.BadCursor();
        }
    }

    private static async Task<Page<Timeline>> ReadPartsAsync(
        IStore store, InstructionFilter filter, Paging paging, CancellationToken cancellation)
    {
        var at = ListCursor.Read<Position>(paging) ?? new Position(Part.Newest, 0, null, null, null);
        var (items, read, isFragment) = (new List<Timeline>(), 0, filter.Search?.IsFragment == true);
        while (true)
        {
            var hasMore = at.Part is not (Part.Newest or Part.OlderEndings);
            var older = OlderOf(at, filter);
            await foreach (var (timeline, isFound) in filter.CompareAsync(store, Read(older), cancellation))
            {
                if (isFragment && at is { Part: Part.Newest, RecentRead: >= Recent })
                {
                    hasMore = true;
                    break;
                }

                var fits = isFound && (older is null || PartOf(timeline, at, filter) == at.Part);
                if ((fits && items.Count == paging.Size) || read++ == MostRead)
                {
                    return PageWith(ListCursor.Of(at));
                }

                items.AddRange(fits ? [timeline] : []);
                at = older is null ? at with { After = IntakePlace.Of(timeline) } : at with { Cursor = older.CursorAfter(timeline) };
                if (isFragment && at.Part == Part.Newest && filter.Covers(timeline.Projection.Context.Channel))
                {
                    at = at with { RecentRead = at.RecentRead + 1, Oldest = at.After };
                }
            }

            if (!hasMore)
            {
                at = at.Part == Part.Newest ? at with { Oldest = null } : at;
                return PageWith(next: null);
            }

            at = at with { Part = at.Part + 1, After = at.Oldest, Cursor = null };
        }

        IAsyncEnumerable<Timeline> Read(Query<Timeline>? older) => older switch
        {
            null => store.NewestFirstAsync(
                (at.Part == Part.Newest && (filter.Search is null || isFragment) ? filter.Candidates : filter.WholeMatches)
                    .Select(query => query with { Limit = paging.Size + 1 }),
                at.After,
                cancellation),
            _ when (at.Part == Part.OlderOpen ? filter.AdmitsOpen : filter.AdmitsEnded) =>
                store.ReadGrowingAsync(older with { Limit = paging.Size + 1, Cursor = at.Cursor }, cancellation),
            _ => AsyncEnumerable.Empty<Timeline>(),
        };

        // One that ends between two parts is met in both.
        Page<Timeline> PageWith(string? next) =>
            new([.. items.DistinctBy(each => each.Projection.Context.Id).OrderByDescending(each => each.Projection.ReceivedAt)], next)
            {
                SearchedSince = at.Oldest?.ReceivedAt,
            };
    }

    /// <returns>Null for the parts that are read in the order of intake.</returns>
    private static Query<Timeline>? OlderOf(Position at, InstructionFilter filter) => (at, filter.Search) switch
    {
        ({ Part: Part.Newest or Part.OlderWholeMatches }, _) => null,
        ({ Part: Part.OlderOpen, Oldest: { } oldest }, not null) => Lifetimes.OpenBy(oldest.ReceivedAt),
        ({ Part: Part.OlderBeginnings }, { } search) => TimelineSearch.BeginningWith(search.Text),
        ({ Part: Part.OlderEndings }, { } search) => TimelineSearch.EndingWith(search.Text),
        _ => throw Paging.BadCursor(),
    };

    /// <summary>The first part that meets it, which is the one that lists it.</summary>
    private static Part PartOf(Timeline timeline, Position at, InstructionFilter filter) =>
        at.Oldest is null || !IntakePlace.Of(timeline).IsBefore(at.Oldest) ? Part.Newest
        : filter.Search?.IsKeyOf(timeline.Projection) == true ? Part.OlderWholeMatches
        : InstructionDay.IsOpen(timeline.Projection) ? Part.OlderOpen
        : filter.Search?.BeginsNameOf(timeline.Projection) == true ? Part.OlderBeginnings
        : Part.OlderEndings;

    /// <param name="Oldest">The oldest of the recent instructions that a search has read.</param>
    /// <param name="Cursor">Stands for <paramref name="After"/> in the parts that have another order.</param>
    private sealed record Position(Part Part, int RecentRead, IntakePlace? Oldest, IntakePlace? After, string? Cursor);
}
