using Depo.Domain;
using Depo.Storage;

namespace Depo.Route;

/// <summary>
/// The journalled posts that a web service turned away, and the refusals that a recovery has dealt with. Their deliveries go on without
/// those commit ids, and that is no sign of a restored store.
/// </summary>
internal static class VoidSteps
{
    private static readonly Collection<Step> All = new("void-steps");

    public static Task NoteAsync(IStore store, Delivery entry, CancellationToken cancellation) =>
        store.InsertAsync(All, KeyOf(entry), new Step(entry.At), cancellation);

    /// <summary>Whether the store has lost the step of a journal entry.</summary>
    public static async Task<bool> HasLostAsync(this IStore store, Delivery entry, CancellationToken cancellation) =>
        (await store.GetAsync(Deliveries.All, entry.Key, cancellation))?.CommitId != entry.CommitId
        && await store.FindAsync(All, KeyOf(entry), cancellation) is null;

    private static string KeyOf(Delivery entry) => Keys.Of(entry.Key, entry.CommitId);

    private sealed record Step(DateTimeOffset At);
}
