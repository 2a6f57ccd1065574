using Depo.Domain;
using Depo.Storage;

namespace Depo.Reconcile;

/// <summary>Writes the audit trail for what is no step of a timeline, and the markers that end ingest's sweeps.</summary>
internal sealed class AuditWriter(IStore store, AuditTrail trail, TimeProvider clock)
{
    // Two changes of a break may audit the same step at one moment. Looking and appending in turn lets the second find it.
    private readonly SemaphoreSlim[] turns = [.. Enumerable.Range(0, 1024).Select(_ => new SemaphoreSlim(1))];

    public static List<AuditedFile>? Hashes(IEnumerable<NamedFile>? files) =>
        files?.Select(file => new AuditedFile(file.Name, file.Content.Hash)).ToList();

    /// <summary>Appends a record unless the trail has it. Two replicas that do so at one moment may both append it.</summary>
    public async Task RecordAsync(AuditRecord record, CancellationToken cancellation)
    {
        var turn = turns[(uint)HashCode.Combine(record.InstructionId, record.Key) % turns.Length];
        await turn.WaitAsync(cancellation);
        try
        {
            await trail.AppendOnceAsync(record, cancellation);
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>Call it last: until then, ingest publishes the input again.</summary>
    public Task ConcludeAsync(string? receipt, CancellationToken cancellation) =>
        receipt is null
            ? Task.CompletedTask : store.InsertAsync(ProcessedMarkers.All, receipt, new ProcessedMarker(clock.GetUtcNow()), cancellation);
}
