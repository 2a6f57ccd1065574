using Depo.Contracts;

namespace Depo.Domain;

/// <summary>Why a message waits, and since when.</summary>
public sealed record Hold(Reason Reason, DateTimeOffset Since, DateTimeOffset? ReleaseAt = null);

/// <summary>What a channel holds back. Route applies these rules, and ingest's sweep asks whether they still apply.</summary>
public static class HoldRules
{
    /// <summary>What keeps every message of a channel from leaving now, if anything does.</summary>
    public static Hold? OfChannel(Channel channel, bool isPaused, DateTimeOffset now) =>
        isPaused ? new(Reasons.Platform(HoldCodes.Paused, Phrase.Of("hold.paused")), now)
        : channel.Hours.OpensAt(now) is { } opens ? new(Reasons.Platform(HoldCodes.Hours, Phrase.Of("hold.hours")), now, opens)
        : null;

    /// <summary>Whether it is a reason that <see cref="OfChannel"/> gives.</summary>
    public static bool IsOfChannel(Reason? reason) => reason?.Code is HoldCodes.Paused or HoldCodes.Hours;

    /// <summary>Whether an instruction's own reason to wait still stands. Null where its timeline cannot tell.</summary>
    public static bool? StillWaits(StatusProjection held, DateTimeOffset now) => held.Reason?.Code switch
    {
        HoldCodes.Approval or HoldCodes.Hold => true,
        HoldCodes.Scheduled => held.ReleaseAt > now,
        _ => null,
    };
}
