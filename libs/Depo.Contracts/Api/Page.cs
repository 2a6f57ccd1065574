using System.Text.Json.Serialization;

namespace Depo.Contracts.Api;

/// <param name="Next">The <c>cursor</c> for what follows; null at the end of a list.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next)
{
    /// <summary>
    /// On a search by a fragment that has not read every instruction: the time of intake back to which it has.
    /// Before that, it finds only open instructions, whole values, and the beginnings and ends of ids and references.
    /// </summary>
    public DateTimeOffset? SearchedSince { get; init; }
}

/// <summary>A page of the events feed, which has no last page.</summary>
/// <param name="Next">Null once the reader has caught up.</param>
/// <param name="Cursor">Where to go on from, now or later.</param>
public sealed record EventPage(
    IReadOnlyList<InstructionState> Items, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next, string Cursor);

/// <summary>A page of the feed of breaks or of notices. It is read like an <see cref="EventPage"/>.</summary>
public sealed record FeedPage<T>(
    IReadOnlyList<T> Items, [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next, string Cursor);
