using System.Text.Json.Serialization;
using Depo.Contracts;

namespace Depo.Domain;

/// <summary>All that happened to one id, in the order in which reconcile heard of it. It only grows.</summary>
public sealed class Timeline(IReadOnlyList<Entry> entries)
{
    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>True once its last entry, an interim one, has been found audited and announced.</summary>
    public bool? IsLastEntryFinished { get; init; }

    /// <summary>Where its latest attempt stands.</summary>
    [JsonIgnore]
    public StatusProjection Projection => field ??= new StatusProjection(entries);

    /// <summary>Rises with each entry: by one, or by more after a restore.</summary>
    [JsonIgnore]
    public long Sequence => entries.Count + BaseOf(entries);

    [JsonIgnore]
    public InstructionState State => Projection.ToState(Sequence, at: entries.Max(entry => entry.At));

    /// <summary>The timeline with an entry added, or null if it has that one already.</summary>
    public static Timeline? Append(Timeline? timeline, Entry entry, InstructionContext context, long sequenceBase = 0)
    {
        var before = timeline?.Entries ?? [];
        if (before.Any(known => known.Attempt == entry.Attempt && known.Key == entry.Key))
        {
            return null;
        }

        // After a restore, a message may be written again under another reference before its delivery is heard of.
        var contexts = before.Where(known => known.Attempt == entry.Attempt).Select(known =>
            known.Context).OfType<InstructionContext>().ToList();
        var isNews = contexts is not [.., var last] || (last.Reference == context.Reference ? Depth(context) > Depth(last)
            : entry is { Kind: EntryKind.Sent, MessageId.Purpose: Purpose.New }
                || (Depth(context) > Depth(last) && !HasLeft(before, entry.Attempt)));

        // A trade that still waits for the tables learns its channel when its book is entered.
        isNews |= contexts is [.., { Channel: "" } unplaced] && context.Channel != "" && Depth(context) == Depth(unplaced);
        var raised = sequenceBase > BaseOf(before) ? sequenceBase : (long?)null;
        return new Timeline([.. before, entry with { Context = isNews ? Completed(context, contexts) : null, SequenceBase = raised }]);
    }

    /// <summary>The timeline as it was when it had so many entries.</summary>
    public Timeline Through(int count) => count == entries.Count ? this : new([.. entries.Take(count)]);

    /// <summary>How many entries it had just before a moment.</summary>
    public int CountBefore(DateTimeOffset moment) => entries.TakeWhile(entry => entry.KnownAt() < moment).Count();

    /// <summary>The entries that came after the state with this sequence.</summary>
    public IEnumerable<Entry> After(long sequence) => entries.Where((_, index) => Through(index + 1).Sequence > sequence);

    // An upgrade adds these to a timeline, and not to the context that travels with a message which has yet to leave.
    private static InstructionContext Completed(InstructionContext context, List<InstructionContext> earlier) =>
        earlier is [.., { Reference: not null } last] && last.Reference == context.Reference
            ? context with
            {
                Deal = context.Deal ?? last.Deal,
                Terms = context.Terms is { Payment: null } terms ? terms with { Payment = last.Terms?.Payment } : context.Terms,
            }
            : context;

    private static long BaseOf(IReadOnlyList<Entry> entries) => entries.Max(entry => entry.SequenceBase) ?? 0;

    private static bool HasLeft(IReadOnlyList<Entry> entries, int attempt) =>
        entries.Any(entry => entry is { Kind: EntryKind.Sent, MessageId.Purpose: Purpose.New } && entry.Attempt == attempt);

    // A rejection adds findings to a context and no stage.
    private static long Depth(InstructionContext context) => ((long)context.Trail.Count << 32) + (context.Findings?.Count ?? 0);
}
