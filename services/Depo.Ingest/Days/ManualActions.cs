using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>What people did in a day, from the audit trail.</summary>
internal static class ManualActions
{
    public static async Task<List<DayAction>> ReadAsync(IStore store, DayBounds bounds, CancellationToken cancellation)
    {
        var found = (await AuditTrail.In(store).FindManualAsync(bounds.From, bounds.Until, cancellation))
            .Where(entry => entry.Position <= bounds.AuditPosition && Belongs(entry)).Select(Describe).ToList();

        // Cancelling what has not left is one action, with a record of the request and one of the end.
        var cancelled = found.Where(action => action.Action == "cancellation-requested")
            .Select(action => (action.InstructionId, action.By)).ToHashSet();
        found.RemoveAll(action => action.Action == "ended" && cancelled.Contains((action.InstructionId, action.By)));
        return [.. await Task.WhenAll(found.Select(WithCodeAsync))];

        async Task<DayAction> WithCodeAsync(DayAction action) => action.EntryId is { } id
            ? action with { EntryCode = (await store.GetAsync(TableRecords.All, id, cancellation))?.Code }
            : action;

        // An action may reach the trail only after the day on which it was taken has been signed, and the next one too.
        bool Belongs(LogEntry<AuditRecord> entry) => bounds.PeriodOf(entry.Value.Channel) is var period && (period.Covers(entry.Value.At)
            || bounds.SignedBefore(period).TakeWhile(signed => entry.Position > signed.Day.AuditPosition)
                .Any(signed => signed.Period.Covers(entry.Value.At)));
    }

    private static DayAction Describe(LogEntry<AuditRecord> entry)
    {
        var record = entry.Value;
        return new(entry.Position, record.Channel is "" ? null : record.Channel, record.At, record.Action, record.Actor ?? "")
        {
            ApprovedBy = record.ApprovedBy,
            InstructionId = record.InstructionId,
            BreakId = AuditKeys.BreakOf(record.Key)?.Id,
            LoadId = AuditKeys.LoadOf(record),
            EntryId = TableChanged.EntryOf(record.Key),
        };
    }
}
