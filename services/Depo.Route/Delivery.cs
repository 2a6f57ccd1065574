using System.Text.Json.Serialization;
using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Storage;

namespace Depo.Route;

[JsonConverter(typeof(CamelCaseEnumConverter<DeliveryState>))]
internal enum DeliveryState
{
    Waiting = 1,

    /// <summary>Its day passed while it waited; validate is writing it again.</summary>
    Expired,

    /// <summary>Its files' names are recorded. From here it cannot be withdrawn.</summary>
    Staged,

    /// <summary>Its post has begun, and is never made again.</summary>
    Sending,
    Sent,

    /// <summary>Nobody can tell whether it left.</summary>
    Unknown,

    /// <summary>Refused, withdrawn or stopped before it left.</summary>
    Ended,

    /// <summary>A person recorded its outcome, so we do not deliver it.</summary>
    ByHand,

    /// <summary>It was held or released before its message came.</summary>
    Expected,
}

/// <summary>The one record on which delivery, cancellation, a rejection and a recorded outcome compete by compare-and-set.</summary>
internal sealed record Delivery(InstructionContext Context, MessageId MessageId, DeliveryState State, DateTimeOffset At)
{
    public string? Lane { get; init; }

    public OutboundMessage? Outbound { get; init; }

    public string? IntakeId { get; init; }

    public string? TraceParent { get; init; }

    public Hold? Hold { get; init; }

    /// <summary>It waits for a reason of its own, which <see cref="Hold"/> gives, and its lane does not see it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsSetAside { get; init; }

    /// <summary>The latest request to hold or release it.</summary>
    public HoldRequest? HoldRequest { get; init; }

    /// <summary>
    /// Set once, by the step that cannot be taken back. The journal repeats it, which shows whether the store has lost that step.
    /// </summary>
    public string? CommitId { get; init; }

    public Staging? Staging { get; init; }

    public Ending? Ending { get; init; }

    /// <summary>What the web service answered.</summary>
    public Reply? Answer { get; init; }

    public Payload? AnswerBody { get; init; }

    [JsonIgnore]
    public string Key => KeyOf(Context, MessageId);

    /// <summary>Sign has been asked about it, and its answer takes this one's place.</summary>
    [JsonIgnore]
    public bool IsReturned => this is { State: DeliveryState.Waiting, IsSetAside: true, Hold.Reason.Code: HoldCodes.Approval };

    [JsonIgnore]
    public bool CanBeStopped => State is DeliveryState.Waiting or DeliveryState.Expired or DeliveryState.Expected;

    public Delivery Rejected(Reason reason, DateTimeOffset at) => Ended(new Ending(Status.Rejected, reason, Actor: null), at);

    public Delivery Ended(Ending ending, DateTimeOffset at) =>
        new(Context, MessageId, DeliveryState.Ended, at) { Ending = ending, CommitId = NewCommitId() };

    /// <summary>Whether a hold or a release that was asked for at this time still changes a record.</summary>
    public static bool Heeds(Delivery? known, DateTimeOffset requestedAt) =>
        known is not { CanBeStopped: false } && !(known?.HoldRequest?.At >= requestedAt);

    public static string KeyOf(InstructionContext context, MessageId messageId) => DeliveryKeys.Of(context.Id, context.Attempt, messageId);

    /// <summary>Commit ids sort by the time at which they were made.</summary>
    public static string NewCommitId() => Guid.CreateVersion7().ToString("N");
}

/// <param name="Folder">The identity of the staging folder that they were written to.</param>
/// <param name="Names">The names that they take in <c>out/</c>: the body's, then the envelope's.</param>
internal sealed record Staging(string Folder, IReadOnlyList<string> Names);

/// <param name="IsPutBack">A restore lost it, and the timeline lacks it too.</param>
internal sealed record HoldRequest(bool IsHeld, DateTimeOffset At, string Actor, bool IsPutBack = false);

internal sealed record Ending(Status Status, Reason Reason, string? Actor)
{
    /// <summary>Validate wrote no message for it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsRefusal { get; init; }
}

internal static class Deliveries
{
    /// <summary>What a lane has yet to finish, oldest first.</summary>
    public static Index<Delivery> Open { get; } = new("open", delivery =>
        delivery is { State: DeliveryState.Waiting or DeliveryState.Staged or DeliveryState.Sending, IsSetAside: false }
            ? Keys.Of(delivery.Lane, Keys.Time(delivery.Context.Trail[0].At))
            : null);

    /// <summary>The same by the reason on record for each, so that a closed lane finds just those that need telling.</summary>
    public static Index<Delivery> ByHold { get; } = new("hold", delivery => delivery.State switch
    {
        DeliveryState.Waiting when !delivery.IsSetAside => Keys.Prefix(delivery.Lane, delivery.Hold?.Reason.Code ?? ""),
        DeliveryState.Staged or DeliveryState.Sending => Keys.Prefix(delivery.Lane, Begun),
        _ => null,
    });

    /// <summary>What waits for a reason of its own: by that reason, and the time before which it is not worth a look.</summary>
    public static Index<Delivery> SetAside { get; } = new("aside", delivery =>
        delivery is { State: DeliveryState.Waiting, IsSetAside: true, Hold: { } hold }
            ? Keys.Of(hold.Reason.Code, Keys.Time(hold.ReleaseAt ?? DateTimeOffset.MinValue))
            : null);

    public const string Begun = "begun";

    public static Collection<Delivery> All { get; } = new("deliveries", Open, ByHold, SetAside);
}
