using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>An id as ingest and reconcile know it between them.</summary>
internal sealed record KnownInstruction(Stored<Intake> Intake, SubmissionReceived Received, Timeline? Timeline)
{
    /// <summary>A restore has lost the intake of its latest attempt, and with that the attempt's content.</summary>
    public bool IsRecovered { get; private init; }

    /// <summary>Null while reconcile has not heard of the latest attempt.</summary>
    public StatusProjection? Projection =>
        Timeline?.Projection is { } projection && projection.Context.Attempt >= Received.Context.Attempt ? projection : null;

    public InstructionContext Context => Projection?.Context ?? Received.Context;

    /// <summary>Until reconcile has heard, the state that it is about to record, under the last sequence that it gave.</summary>
    public InstructionState State => Projection is not null && Timeline is not null
        ? Timeline.State
        : new Timeline([new Entry(EntryKind.Received, "", Context.Attempt, Context.Trail[0].At) { Context = Context }]).State with
        {
            Sequence = Timeline?.Sequence ?? 0,
        };

    /// <summary>Whether any of its attempts had this content.</summary>
    public bool HasHad(string contentHash) =>
        Received.Context.ContentHash == contentHash || Intake.Value.Attempts?.Any(attempt => attempt.ContentHash == contentHash) == true;

    /// <summary>Null unless it has left, and no message can cancel it.</summary>
    public Finding? ObjectionToCancelling(Installation installation, string field) =>
        Projection is { Status: >= Status.Sent, Context.Changes.Id: { } original } ? ChangeFindings.CannotBeCancelled.Error(field, original)
        : Projection is { Status: >= Status.Sent, Context.Type: { } type }
        && installation.FindChannel(Context.Channel) is { Dialect: var dialect } && !dialect.CanCancel(type)
            ? PipelineFindings.NoCancelMessage.Error(field, dialect.Name, type)
            : null;

    public static async Task<KnownInstruction?> FindAsync(IStore store, string id, CancellationToken cancellation)
    {
        var timeline = store.GetAsync(Timelines.All, id, cancellation);
        var intake = store.FindAsync(Ingest.Intake.All, Ingest.Intake.KeyOf(id), cancellation);
        await Task.WhenAll(timeline, intake);
        return (await intake, await timeline) switch
        {
            // After a restore, reconcile knows from route's journal what ingest has lost: an id, or its latest attempts.
            (null, { } known) => Recovered(known),
            ({ Value.Event: SubmissionReceived received } stored, { } known)
                when known.Projection.Context.Attempt > received.Context.Attempt => Recovered(known) with { Intake = stored },
            ({ Value.Event: SubmissionReceived received } stored, var known) => new KnownInstruction(stored, received, known),
            _ => null,
        };
    }

    private static KnownInstruction Recovered(Timeline timeline)
    {
        var context = timeline.Projection.Context;
        var received = new SubmissionReceived(
            context, SubmissionKind.ReadyMade, new MessageContent(new Payload(context.ContentHash, 0, null)));
        var intake = new Intake(received, DueAt: null) { Attempts = [new Attempt(context.ContentHash, context.Trail[0].At, [])] };
        return new KnownInstruction(new Stored<Intake>(Ingest.Intake.KeyOf(context.Id), 0, intake), received, timeline)
        {
            IsRecovered = true,
        };
    }
}
