using Depo.Contracts;
using Depo.Contracts.Api;

namespace Depo.Domain;

/// <summary>A version of an entry of the firm's tables was entered, or a second person decided on it.</summary>
public sealed record TableChanged(UsedEntry Entry, VersionStatus Status, string Actor, string? Comment, DateTimeOffset At) : PipelineEvent
{
    public bool IsDecision { get; init; }

    public string? Channel { get; init; }

    /// <summary>Null where the version withdraws the entry.</summary>
    public string? ContentHash { get; init; }

    /// <summary>The same for every repeat of it.</summary>
    public string Key() => Keys.Of("entry", Entry.Id, $"{Entry.Version}", IsDecision ? "decided" : "entered");

    /// <summary>The id of the entry that a <see cref="Key"/> is about. Null for any other key.</summary>
    public static string? EntryOf(string key) => Keys.Parts(key) is ["entry", var id, _, "decided" or "entered"] ? id : null;

    /// <summary>What the audit trail calls it.</summary>
    public string Action() => this switch
    {
        { Status: VersionStatus.Proposed } => "entry-proposed",
        { Status: VersionStatus.Refused } => "entry-refused",
        { IsDecision: true } => "entry-approved",
        { ContentHash: null } => "entry-withdrawn",
        _ => "entry-changed",
    };
}
