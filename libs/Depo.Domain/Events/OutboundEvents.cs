using System.Text.Json.Serialization;
using Depo.Contracts;
using Depo.Formats;

namespace Depo.Domain;

[JsonConverter(typeof(CamelCaseEnumConverter<SubmissionKind>))]
public enum SubmissionKind
{
    Instruction = 1,
    Document,

    /// <summary>A depository file that upstream wrote. It is never rewritten.</summary>
    ReadyMade,
    Trade,
}

/// <summary>One message to a depository: an instruction's own, or one that cancels it.</summary>
public sealed record OutboundMessage
{
    public MessageId MessageId { get; init; }

    /// <summary>Rises each time an expired message is written again.</summary>
    public int Revision { get; init; } = 1;

    public required string Type { get; init; }

    public required string Reference { get; init; }

    /// <summary>The number that the channel's counter gave it.</summary>
    public long Sequence { get; init; }

    public required MessageContent Content { get; init; }

    public bool IsCms { get; init; }

    /// <summary>Upstream signed it already.</summary>
    public bool IsPresigned { get; init; }

    /// <summary>From this instant it must be written again before it leaves: its day is over.</summary>
    public required DateTimeOffset ExpiresAt { get; init; }
}

/// <param name="Content">The canonical JSON, or the ready-made file.</param>
public sealed record SubmissionReceived(InstructionContext Context, SubmissionKind Kind, MessageContent Content) : InstructionEvent(Context)
{
    /// <summary>Set where a request to cancel it came first. It is then never written.</summary>
    public EarlyCancellation? Withdrawal { get; init; }

    /// <summary>On a repo's close, the latest attempt of its opening that ingest had taken by then.</summary>
    public int? OpeningAttempt { get; init; }

    /// <summary>The table that an omnibus report was made of. Its findings then name rows and columns.</summary>
    public Payload? Table { get; init; }

    /// <summary>True for a trade, and for an instruction with an <c>ssi</c>.</summary>
    public bool? NeedsTables { get; init; }

    /// <summary>On a trade, the channels that its sender is limited to.</summary>
    public IReadOnlyList<string>? SenderChannels { get; init; }
}

public sealed record MessageRendered(InstructionContext Context, OutboundMessage Outbound) : InstructionEvent(Context);

/// <summary>Ready to leave: approved and signed as far as its channel asks.</summary>
public sealed record MessageSigned(InstructionContext Context, OutboundMessage Outbound) : InstructionEvent(Context);

/// <summary>Sign holds it for approval. Route tells reconcile, unless it has left already.</summary>
public sealed record ApprovalAwaited(InstructionContext Context, Reason Reason, DateTimeOffset Since) : InstructionEvent(Context);

/// <summary>Sign's stored record does not allow what route has, so sign is to hold it or to say what may leave.</summary>
/// <param name="ApproversNeeded">By route's own settings.</param>
public sealed record MessageReturned(InstructionContext Context, MessageId MessageId, int ApproversNeeded, DateTimeOffset At)
    : InstructionEvent(Context);

public sealed record MessageHeld(
    InstructionContext Context, MessageId MessageId, Reason Reason, DateTimeOffset At, DateTimeOffset? ReleaseAt = null)
    : InstructionEvent(Context)
{
    /// <summary>What was posted and what a web service answered, where a person must read that answer.</summary>
    public IReadOnlyList<NamedFile>? Files { get; init; }
}

/// <summary>Route asks validate for the revision after this one.</summary>
public sealed record MessageExpired(InstructionContext Context, MessageId MessageId, int Revision) : InstructionEvent(Context);

public sealed record MessageDelivered(
    InstructionContext Context, MessageId MessageId, string Reference, IReadOnlyList<NamedFile> Files, DateTimeOffset At)
    : InstructionEvent(Context)
{
    /// <summary>What a web service said in the same exchange.</summary>
    public Reply? Answer { get; init; }
}

/// <summary>A validated message must not leave. Route decides, since it may have left already.</summary>
public sealed record StopDelivery(InstructionContext Context, Reason Reason, string? Actor = null) : InstructionEvent(Context);

/// <summary>Validate writes no message for this attempt. Route ends it so, unless something else has ended it first.</summary>
/// <param name="Status">Rejected or, for a cleared trade, recorded.</param>
public sealed record SubmissionRefused(InstructionContext Context, Status Status, Reason Reason, DateTimeOffset At)
    : InstructionEvent(Context);

/// <summary>This attempt will never leave. Only route says so, from its delivery record and after its journal has that.</summary>
public sealed record AttemptEnded(InstructionContext Context, Status Status, Reason Reason, DateTimeOffset At, string? Actor = null)
    : InstructionEvent(Context);
