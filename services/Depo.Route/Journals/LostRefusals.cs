using Depo.Domain;
using Depo.Storage;

namespace Depo.Route;

/// <summary>
/// Validate's refusals that a restore lost, so that each submission ends as it was announced to. They are kept by content and not by
/// attempt: upstream may send only its correction again, which then has the number of the attempt that was refused.
/// </summary>
internal static class LostRefusals
{
    private static readonly Collection<Ending> All = new("lost-refusals");

    public static async Task<bool> AnyAsync(IStore store, CancellationToken cancellation) =>
        await store.CountAsync(All, new Query<Ending> { Limit = 1 }, cancellation) > 0;

    public static Task NoteAsync(IStore store, InstructionContext context, Ending ending, CancellationToken cancellation) =>
        store.InsertAsync(All, KeyOf(context), ending, cancellation);

    public static async Task<Ending?> FindAsync(IStore store, InstructionContext context, CancellationToken cancellation) =>
        await store.GetAsync(All, KeyOf(context), cancellation);

    private static string KeyOf(InstructionContext context) => Keys.Of(context.Id, context.ContentHash);
}
