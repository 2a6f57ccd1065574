using System.Globalization;
using Depo.Contracts;
using Depo.Domain;

namespace Depo.Storage;

/// <summary>Instructions that may need a person. One that has settled or was cancelled has no entry.</summary>
public static class NeededWork
{
    /// <summary>By group, and then the time of intake.</summary>
    public static Index<Timeline> ByKind { get; } = new("needs", timeline =>
        NeedGroup.Of(timeline.Projection) is { } group ? group.Prefix + Timelines.TimeOf(timeline) : null);

    /// <summary>The groups that have any instruction, at the cost of one query each.</summary>
    /// <param name="rejectedSince">Rejections of earlier days are not read.</param>
    public static async Task<List<NeedGroup>> GroupsAsync(
        IStore store, string kind, DateTimeOffset rejectedSince, CancellationToken cancellation)
    {
        var query = new Query<Timeline>(ByKind)
        {
            Prefix = Keys.Prefix(kind),
            From = kind == NeedKinds.Rejected ? NeedGroup.DayOf(rejectedSince) : null,
            Limit = 1,
        };
        List<NeedGroup> groups = [];
        while (await store.QueryAsync(Timelines.All, query, cancellation) is { Items: [{ Value.Projection: var sample }] }
            && NeedGroup.Of(sample) is { } group)
        {
            groups.Add(group);

            // A space sorts just after the separator that ends the prefix.
            query = query with { From = $"{group.Prefix[query.Prefix.Length..^1]} " };
        }

        return groups;
    }
}

/// <summary>Instructions with the same kind of need and the same deadline.</summary>
/// <param name="RejectedOn">For rejections, their day in UTC. Otherwise empty.</param>
public sealed record NeedGroup(string Kind, string RejectedOn, DateOnly DueOn, string Channel)
{
    public string Prefix => Keys.Prefix(Kind, RejectedOn, Keys.Day(DueOn), Channel);

    public static NeedGroup? Of(StatusProjection projection) => Needs.KindOf(projection) is { } kind
        ? new(
            kind, kind == NeedKinds.Rejected ? DayOf(Needs.RejectedAt(projection)) : "", projection.DueOn(null), projection.Context.Channel)
        : null;

    internal static string DayOf(DateTimeOffset time) => time.UtcDateTime.ToString("yyyyMMdd", CultureInfo.InvariantCulture);
}
