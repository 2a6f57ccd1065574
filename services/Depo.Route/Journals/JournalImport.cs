using Depo.Contracts;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Route;

/// <summary>A message that the journal knows to have left or been stopped.</summary>
/// <param name="Outbound">Null for one that was stopped.</param>
public sealed record JournalledMessage(InstructionContext Context, MessageId MessageId, OutboundMessage? Outbound);

/// <summary>What the journal knows and a restored store has lost.</summary>
public sealed class JournalImport
{
    private const int AtOnce = 256;

    private readonly Installation installation;
    private readonly IStore store;
    private readonly Journal journal;
    private readonly Dictionary<string, Delivery> lost = [];
    private readonly List<Delivery> refused = [];
    private readonly List<Delivery> turnedAway = [];
    private readonly List<Delivery> holds = [];

    private JournalImport(Installation installation, IStore store, TimeProvider clock) =>
        (this.installation, this.store, journal) = (installation, store, new Journal(installation, clock));

    /// <summary>How many entries the journal has, lost or not.</summary>
    public long Entries { get; private set; }

    public IReadOnlyList<JournalledMessage> Lost =>
    [
        .. lost.Values.Concat(refused).DistinctBy(entry => entry.Key)
            .Select(entry => new JournalledMessage(entry.Context, entry.MessageId, entry.Outbound)),
    ];

    /// <summary>Compares the whole journal with the store, and changes nothing.</summary>
    /// <remarks>It passes over damaged lines, which <see cref="JournalInspection"/> finds.</remarks>
    public static async Task<JournalImport> PrepareAsync(
        Installation installation, IStore store, TimeProvider clock, CancellationToken cancellation)
    {
        var import = new JournalImport(installation, store, clock);
        import.holds.AddRange(new HoldJournal(installation, clock).ReadLatest());
        import.Entries = import.holds.Count;
        foreach (var chunk in import.journal.ReadAll().Chunk(AtOnce))
        {
            import.Entries += chunk.Length;
            var isLost = await Task.WhenAll(chunk.Select(entry => store.HasLostAsync(entry, cancellation)));
            foreach (var entry in chunk.Where((_, index) => isLost[index]))
            {
                import.Add(entry);
            }
        }

        return import;
    }

    /// <summary>Puts it back, and with that the channels resume. If it is interrupted, prepare and run it again.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        // Route watches the journal's last entries, so those go last: it resumes only when all the rest is back.
        var tails = journal.Tails(JournalGuard.FilesWatched).Select(tail => tail.Key).ToHashSet();
        var byTurn = lost.Values.Concat(refused).ToLookup(entry => tails.Contains(entry.Key));
        foreach (var chunk in lost.Values.Chunk(AtOnce))
        {
            await Task.WhenAll(chunk.Select(entry => FenceAsync(entry, cancellation)));
        }

        foreach (var chunk in holds.Chunk(AtOnce))
        {
            await Task.WhenAll(chunk.Select(entry => HoldJournal.PutBackAsync(store, entry, cancellation)));
        }

        foreach (var chunk in turnedAway.Chunk(AtOnce))
        {
            await Task.WhenAll(chunk.Select(entry => VoidSteps.NoteAsync(store, entry, cancellation)));
        }

        foreach (var chunk in byTurn[false].Chunk(AtOnce).Append([.. byTurn[true]]))
        {
            await Task.WhenAll(chunk.Select(entry => ImportAsync(entry, cancellation)));
        }
    }

    private void Add(Delivery entry)
    {
        if (entry.Ending is { IsRefusal: true })
        {
            refused.Add(entry);
            return;
        }

        // A delivery takes a further step only after its post was turned away, so its last step is the one that counts.
        if (lost.TryGetValue(entry.Key, out var other) && other.CommitId != entry.CommitId)
        {
            (other, entry) = string.CompareOrdinal(other.CommitId, entry.CommitId) < 0 ? (other, entry) : (entry, other);
            turnedAway.Add(other);
        }

        lost[entry.Key] = entry;
    }

    /// <summary>Keeps anything else from leaving under its reference or its id.</summary>
    private async Task FenceAsync(Delivery entry, CancellationToken cancellation)
    {
        if (entry.Outbound is { } outbound && installation.FindChannel(entry.Context.Channel) is { } channel)
        {
            await SpentReferences.NoteAsync(store, channel, outbound.Reference, entry.Key, cancellation);
        }

        // The backup may have been made during an earlier post, which was then turned away. Other content may have been refused since.
        if (await store.GetAsync(Deliveries.All, entry.Key, cancellation)
            is ({ State: DeliveryState.Sending } or { Ending.IsRefusal: true }) and var other && other.CommitId != entry.CommitId)
        {
            await VoidSteps.NoteAsync(store, other, cancellation);
        }

        // If ingest lost the id too, a resubmission starts again at attempt 1, and must find that one closed.
        for (var attempt = 1; attempt < entry.Context.Attempt; attempt++)
        {
            var earlier = (entry with { Context = entry.Context with { Attempt = attempt, Reference = null }, MessageId = MessageId.New })
                .Rejected(Reasons.Platform("superseded", Phrase.Of("reason.superseded")), entry.At);
            await store.ChangeAsync(
                Deliveries.All, earlier.Key, known => known is null or { CanBeStopped: true } ? earlier : null, cancellation);
        }
    }

    private async Task ImportAsync(Delivery entry, CancellationToken cancellation)
    {
        if (entry.Ending is { IsRefusal: true } refusal)
        {
            await LostRefusals.NoteAsync(store, entry.Context, refusal, cancellation);
            await VoidSteps.NoteAsync(store, entry, cancellation);
            return;
        }

        // A staged entry comes back as staged: its lane then finds each file renamed already, or renames it now.
        await store.ChangeAsync(Deliveries.All, entry.Key, _ => entry, cancellation);
    }
}
