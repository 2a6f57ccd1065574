using Depo.Domain;
using static Depo.ServiceDefaults.ServiceNames;

namespace Depo.Hosting;

/// <summary>Who hears what. Publishers declare these queues too, since a broker confirms a message that nothing is bound to.</summary>
public static class EventRoutes
{
    public static IReadOnlyList<EventRoute> All { get; } =
    [
        To<SubmissionReceived>(Validate, Reconcile),
        To<MessageRendered>(Sign),
        To<MessageSigned>(Route),
        To<ApprovalAwaited>(Route),
        To<MessageReturned>(Sign),
        To<MessageHeld>(Reconcile),
        To<MessageExpired>(Validate),
        To<MessageDelivered>(Reconcile),
        To<StopDelivery>(Route),
        To<SubmissionRefused>(Route),
        To<AttemptEnded>(Reconcile),

        To<CancellationRequested>(Route, Reconcile),
        To<RenderCancellation>(Validate),
        To<CancellationRefused>(Reconcile),
        To<CancelAmended>(Ingest),
        To<HoldRequested>(Route),
        To<HoldApplied>(Reconcile),
        To<ApprovalDecided>(Sign),
        To<ApprovalRecorded>(Reconcile),
        To<OutcomeProposed>(Reconcile),
        To<OutcomeReported>(Route),
        To<OutcomeRecorded>(Reconcile),
        To<RequestDeclined>(Reconcile),

        To<FileReceived>(Sign),
        To<FileVerified>(Validate),
        To<FileRead>(Reconcile),
        To<FileRefused>(Ingest),
        To<FileQuarantined>(Reconcile),
        To<DropRetried>(Ingest),
        To<SubmitSystemDocument>(Ingest),

        To<PauseRequested>(Route),
        To<PauseApplied>(Reconcile),
        To<TokenChanged>(Reconcile),
        To<TableChanged>(Validate, Reconcile),
        To<TradeChangeRefused>(Reconcile),
        To<TradeAwaited>(Reconcile),
        To<AmendmentAwaitsOriginal>(Reconcile),
        To<BreakHandled>(Reconcile),
        To<BreakNoted>(Reconcile),
        To<ResolutionProposed>(Reconcile),
        To<ResolutionDecided>(Reconcile),
        To<BooksLoaded>(Reconcile),
        To<BooksDecided>(Reconcile),
        To<MessageParked>(Reconcile),
        To<JournalCompared>(Reconcile),
        To<CancellationKept>(Reconcile),
        To<SubscribersObserved>(Reconcile),
        To<EventStored>(Ingest, Validate, Sign, Route, Reconcile),
        To<JournalInspected>(Reconcile),
    ];

    public static EventRoute Of(PipelineEvent message) => All.First(route => route.Type == message.GetType());

    public static string Queue(string service) => $"depo.{service}";

    private static EventRoute<T> To<T>(params string[] services)
        where T : PipelineEvent => new(services);
}
