using System.Text.Json;
using System.Text.Json.Serialization;
using Depo.Domain;
using Depo.Ingest;
using Depo.Storage;

namespace Depo.Benchmarks;

/// <summary>The records of an instruction that went through the pipeline, to be stored again under other ids and times.</summary>
internal sealed record Original(Timeline Timeline, Intake Intake, IReadOnlyList<Stored<Posting>> Posted, IReadOnlyList<AuditLine> Audited)
{
    private string Id => Timeline.Projection.Context.Id;

    public static Log<AuditLine> ChainIn(IStore store) =>
        new(store, AuditTrail.Collection, link => [AuditTrail.TagOf(link.InstructionId, link.Key)]);

    public static async Task<Original> ReadAsync(IStore store, string id) => new(
        await store.GetAsync(Timelines.All, id, default),
        await store.GetAsync(Intake.All, Intake.KeyOf(id), default),
        (await store.QueryAsync(Postings.All, new() { Prefix = Keys.Prefix(id) }, default)).Items,
        [.. (await ChainIn(store).FindAsync(AuditTrail.TagOf(id), default)).Select(entry => entry.Value)]);

    /// <summary>Content is not copied: every copy names the original's.</summary>
    /// <param name="earlier">By so many whole days, and then by less than the time since midnight.</param>
    public Original Copy(string id, string reference, TimeSpan earlier)
    {
        var received = (SubmissionReceived)Intake.Event;
        return new(
            new Timeline([.. Timeline.Entries.Select(EntryOf)]) { IsLastEntryFinished = Timeline.IsLastEntryFinished },
            Intake with { Event = received with { Context = ContextOf(received.Context) }, DueAt = null },
            [.. Posted.Select(posted => posted with { Key = id + posted.Key[Id.Length..], Value = PostingOf(posted.Value) })],
            [.. Audited.Select(link => link with { InstructionId = id, At = link.At - earlier })]);

        Entry EntryOf(Entry entry) => entry with
        {
            At = entry.At - earlier,
            RecordedAt = entry.RecordedAt - earlier,
            Reference = entry.Reference is null ? null : reference,
            Context = entry.Context is { } context ? ContextOf(context) : null,
            Reply = entry.Reply is { } reply
                ? reply with
                {
                    RelatedReference = reference,
                    DepositoryReference = reply.DepositoryReference is null ? null : $"D{reference}",
                    At = reply.At - earlier,
                    SettledAt = reply.SettledAt - earlier,
                    SettledDate = reply.SettledDate?.AddDays(-earlier.Days),
                }
                : null,
        };

        InstructionContext ContextOf(InstructionContext context) => context with
        {
            Id = id,
            Reference = context.Reference is null ? null : reference,
            Trail = [.. context.Trail.Select(stage => stage with { At = stage.At - earlier })],
            Terms = context.Terms is { } terms ? terms with { SettlementDate = terms.SettlementDate?.AddDays(-earlier.Days) } : null,
        };

        Posting PostingOf(Posting posting) => posting with
        {
            InstructionId = id,
            Moves = [.. posting.Moves.Select(move => move with { At = move.At - earlier, NotBefore = move.NotBefore - earlier })],
        };
    }

    /// <summary>All but the audit records, which share their pages with others.</summary>
    public IEnumerable<Task<bool>> InsertInto(IStore store) =>
    [
        store.InsertAsync(Timelines.All, Id, Timeline, default),
        store.InsertAsync(Intake.All, Intake.KeyOf(Id), Intake, default),
        .. Posted.Select(posted => store.InsertAsync(Postings.All, posted.Key, posted.Value, default)),
    ];
}

/// <summary>A record as the audit trail's chain holds it.</summary>
internal sealed record AuditLine(string Key, DateTimeOffset At, string InstructionId)
{
    [JsonExtensionData]
    public Dictionary<string, JsonElement> Rest { get; set; }
}
