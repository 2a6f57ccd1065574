using System.Text.Json.Serialization;

namespace Depo.Domain;

/// <summary>What the services tell each other. Any of them may arrive twice, or out of order.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "event")]
[JsonDerivedType(typeof(SubmissionReceived), nameof(SubmissionReceived))]
[JsonDerivedType(typeof(MessageRendered), nameof(MessageRendered))]
[JsonDerivedType(typeof(MessageSigned), nameof(MessageSigned))]
[JsonDerivedType(typeof(ApprovalAwaited), nameof(ApprovalAwaited))]
[JsonDerivedType(typeof(MessageReturned), nameof(MessageReturned))]
[JsonDerivedType(typeof(MessageHeld), nameof(MessageHeld))]
[JsonDerivedType(typeof(MessageExpired), nameof(MessageExpired))]
[JsonDerivedType(typeof(MessageDelivered), nameof(MessageDelivered))]
[JsonDerivedType(typeof(StopDelivery), nameof(StopDelivery))]
[JsonDerivedType(typeof(SubmissionRefused), nameof(SubmissionRefused))]
[JsonDerivedType(typeof(AttemptEnded), nameof(AttemptEnded))]
[JsonDerivedType(typeof(CancellationRequested), nameof(CancellationRequested))]
[JsonDerivedType(typeof(RenderCancellation), nameof(RenderCancellation))]
[JsonDerivedType(typeof(CancellationRefused), nameof(CancellationRefused))]
[JsonDerivedType(typeof(CancelAmended), nameof(CancelAmended))]
[JsonDerivedType(typeof(HoldRequested), nameof(HoldRequested))]
[JsonDerivedType(typeof(HoldApplied), nameof(HoldApplied))]
[JsonDerivedType(typeof(ApprovalDecided), nameof(ApprovalDecided))]
[JsonDerivedType(typeof(ApprovalRecorded), nameof(ApprovalRecorded))]
[JsonDerivedType(typeof(OutcomeProposed), nameof(OutcomeProposed))]
[JsonDerivedType(typeof(OutcomeReported), nameof(OutcomeReported))]
[JsonDerivedType(typeof(OutcomeRecorded), nameof(OutcomeRecorded))]
[JsonDerivedType(typeof(RequestDeclined), nameof(RequestDeclined))]
[JsonDerivedType(typeof(FileReceived), nameof(FileReceived))]
[JsonDerivedType(typeof(FileVerified), nameof(FileVerified))]
[JsonDerivedType(typeof(FileRead), nameof(FileRead))]
[JsonDerivedType(typeof(FileRefused), nameof(FileRefused))]
[JsonDerivedType(typeof(FileQuarantined), nameof(FileQuarantined))]
[JsonDerivedType(typeof(DropRetried), nameof(DropRetried))]
[JsonDerivedType(typeof(SubmitSystemDocument), nameof(SubmitSystemDocument))]
[JsonDerivedType(typeof(PauseRequested), nameof(PauseRequested))]
[JsonDerivedType(typeof(PauseApplied), nameof(PauseApplied))]
[JsonDerivedType(typeof(TokenChanged), nameof(TokenChanged))]
[JsonDerivedType(typeof(TableChanged), nameof(TableChanged))]
[JsonDerivedType(typeof(TradeChangeRefused), nameof(TradeChangeRefused))]
[JsonDerivedType(typeof(TradeAwaited), nameof(TradeAwaited))]
[JsonDerivedType(typeof(BreakHandled), nameof(BreakHandled))]
[JsonDerivedType(typeof(BreakNoted), nameof(BreakNoted))]
[JsonDerivedType(typeof(ResolutionProposed), nameof(ResolutionProposed))]
[JsonDerivedType(typeof(ResolutionDecided), nameof(ResolutionDecided))]
[JsonDerivedType(typeof(BooksLoaded), nameof(BooksLoaded))]
[JsonDerivedType(typeof(BooksDecided), nameof(BooksDecided))]
[JsonDerivedType(typeof(MessageParked), nameof(MessageParked))]
[JsonDerivedType(typeof(JournalCompared), nameof(JournalCompared))]
[JsonDerivedType(typeof(JournalInspected), nameof(JournalInspected))]
[JsonDerivedType(typeof(CancellationKept), nameof(CancellationKept))]
[JsonDerivedType(typeof(AmendmentAwaitsOriginal), nameof(AmendmentAwaitsOriginal))]
[JsonDerivedType(typeof(SubscribersObserved), nameof(SubscribersObserved))]
[JsonDerivedType(typeof(EventStored), nameof(EventStored))]
public abstract record PipelineEvent
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    /// <summary>The W3C <c>traceparent</c> of the span that published it.</summary>
    public string? TraceParent { get; init; }

    /// <summary>
    /// The intake record of the action or inbound file that it follows from. Ingest publishes that again
    /// until an event with this cause has concluded at reconcile.
    /// </summary>
    public string? IntakeId { get; init; }
}

/// <summary>An event about one attempt of an instruction.</summary>
public abstract record InstructionEvent(InstructionContext Context) : PipelineEvent;
