using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>Keeps the list of open letters from reading those of the past. The list is right however seldom this runs.</summary>
internal sealed class ClosedLetters(Installation installation, IStore store, TimeProvider clock, ILogger<ClosedLetters> logger)
    : Recurring(installation.Timing.LongestSweep, clock, logger)
{
    public override async Task<bool> RunOnceAsync(CancellationToken cancellation)
    {
        await new Letters(installation, store).NoteClosedAsync(cancellation);
        return false;
    }
}
