using Depo.Domain;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>
/// An input as it was taken in: a submission, a person's action or a file. It is published until reconcile shows its outcome.
/// </summary>
/// <param name="Event">For a submission, that of its latest attempt.</param>
/// <param name="DueAt">When the sweep looks at it next; null once it has its outcome.</param>
internal sealed record Intake(PipelineEvent Event, DateTimeOffset? DueAt)
{
    // Sorts after every time.
    private const string Held = "held";

    /// <summary>Those without an outcome, by the time of their next look. Held ones come last, by group and then that time.</summary>
    public static Index<Intake> Due { get; } = new("due", intake =>
        intake.DueAt is not { } due ? null : intake.HeldIn is { } group ? Keys.Of(Held, group, Keys.Time(due)) : Keys.Time(due));

    /// <summary>Those without an outcome that are in no group of held ones.</summary>
    public static Query<Intake> Moving { get; } = new(Due) { Before = Held };

    public static Index<Intake> Late { get; } = new("late", intake => intake is { IsLate: true, DueAt: { } due } ? Keys.Time(due) : null);

    public static Collection<Intake> All { get; } = new("intakes", Due, Late);

    /// <summary>How often the sweep has put it off.</summary>
    public int Sweeps { get; init; }

    /// <summary>True where the sweep last found it neither concluded nor held.</summary>
    public bool? IsLate { get; init; }

    /// <summary>The channel and the reason, where the sweep last found it held with no known end.</summary>
    public string? HeldIn { get; init; }

    /// <summary>What was submitted under its id, oldest first.</summary>
    public IReadOnlyList<Attempt>? Attempts { get; init; }

    /// <summary>The next in its line of <see cref="Succession"/>.</summary>
    public string? ReplacedBy { get; init; }

    /// <summary>The attempt of <see cref="ReplacedBy"/> that claimed the place.</summary>
    public int? ReplacedByAttempt { get; init; }

    /// <summary>The one before its latest attempt in that line.</summary>
    public string? Follows { get; init; }

    /// <summary>The members of a group of held ones, the next to look at first.</summary>
    public static Query<Intake> Members(string group) => new(Due) { Prefix = Keys.Prefix(Held, group) };

    /// <summary>The first member of the group that follows another, or of the first group.</summary>
    public static Query<Intake> GroupAfter(string? group) =>
        new(Due) { Prefix = Keys.Prefix(Held), From = group is null ? null : $"{group} ", Limit = 1 };

    public static string KeyOf(string id) => Keys.Of("id", id);

    public static string KeyOf(InstructionContext context, MessageId cancel) =>
        Keys.Of("cancel", context.Id, $"{context.Attempt}", $"{cancel.Number}");

    public string Key() => Event is SubmissionReceived { Context.Id: var id } ? KeyOf(id) : Event.IntakeId ?? "";

    /// <summary>The key under which reconcile shows its outcome.</summary>
    public string MarkerKey() =>
        Event is SubmissionReceived { Context: var context } ? ProcessedMarkers.KeyOf(context) : Event.IntakeId ?? "";

    /// <summary>An input's own entry reaches reconcile apart from its outcome, and may be lost alone. Both must be there.</summary>
    public async Task<bool> HasOutcomeAsync(IStore store, CancellationToken cancellation)
    {
        if (await store.FindAsync(ProcessedMarkers.All, MarkerKey(), cancellation) is null)
        {
            return false;
        }

        (EntryKind Kind, MessageId MessageId)[] owed = Event switch
        {
            SubmissionReceived { Withdrawal: null } => [(EntryKind.Received, MessageId.New)],
            SubmissionReceived => [(EntryKind.Received, MessageId.New), (EntryKind.CancellationRequested, MessageId.Cancel(1))],
            CancellationRequested request => [(EntryKind.CancellationRequested, request.MessageId)],
            _ => [],
        };
        if (owed is [] || Event is not InstructionEvent { Context: var context })
        {
            return true;
        }

        var entries = (await store.GetAsync(Timelines.All, context.Id, cancellation))?.Entries ?? [];
        return owed.All(each => entries.Any(entry => entry.Attempt == context.Attempt && (entry.Kind, entry.MessageId) == each));
    }
}

/// <param name="Original">The bytes as they came, over HTTP or the bus, or as a ready-made file.</param>
internal sealed record Attempt(string ContentHash, DateTimeOffset At, IReadOnlyList<NamedFile> Original);
