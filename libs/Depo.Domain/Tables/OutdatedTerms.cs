using Depo.Contracts;

namespace Depo.Domain;

/// <summary>Points out an unsent instruction whose entry has changed since its terms were frozen.</summary>
public static class OutdatedTerms
{
    public static bool IsUnsent(this StatusProjection projection) =>
        projection is { Status: < Status.Sent, Reason: not { Code: HoldCodes.UnknownOutcome } };

    /// <summary>The latest version of the entry that its timeline tells of.</summary>
    public static int LastKnown(StatusProjection projection, UsedEntry used) =>
        projection.Entries.Select(entry => entry.LaterVersion).Where(later => later?.Id == used.Id).Max(later => later?.Version)
        ?? used.Version;

    /// <summary>The note for a timeline. Null if no version has come into force since the last one that it knows.</summary>
    public static Entry? NoteOn(StatusProjection projection, UsedEntry used, TableRecord record, DateTimeOffset now)
    {
        if (record.Latest is not { Number: var number } || number <= LastKnown(projection, used))
        {
            return null;
        }

        var isWithdrawn = record.IsWithdrawnSince(used.Version);
        var what = record.Current is null ? Withdrawn(used)
            : isWithdrawn ? Phrase.Of("entry.withdrawn-for-other", used.Code, used.Version, number)
            : record.IsChangedSince(used.Version) ? Phrase.Of("entry.changed", used.Code, used.Version, number)
            : null;
        return new Entry(EntryKind.EntryChanged, $"{EntryKind.EntryChanged} {used.Id} {number}", projection.Context.Attempt, now)
        {
            LaterVersion = used with { Version = number },
            Reason = what is null ? null : Reasons.Platform(isWithdrawn ? HoldCodes.EntryWithdrawn : BreakKinds.EntryChanged, what),
            Comment = what is null ? Phrase.Of("entry.restored", used.Code) : null,
        };
    }

    public static Phrase Withdrawn(UsedEntry used) => Phrase.Of("entry.withdrawn", used.Code, used.Version);

    /// <summary>The reason, where its timeline tells of a withdrawal that still stands.</summary>
    internal static Reason? WithdrawalOf(StatusProjection projection) =>
        StandingNotes(projection).FirstOrDefault(note => note.Reason?.Code == HoldCodes.EntryWithdrawn)?.Reason;

    internal static IEnumerable<Discrepancy> DiscrepanciesOf(StatusProjection projection) =>
        from note in projection.IsUnsent() ? StandingNotes(projection) : []
        select new Discrepancy(BreakKinds.EntryChanged, note.Key, note.Reason?.Wording() ?? "");

    private static IEnumerable<Entry> StandingNotes(StatusProjection projection) => projection.Entries.Where(entry =>
        entry is { LaterVersion: { } later, Reason: not null } && later.Version == LastKnown(projection, later));
}
