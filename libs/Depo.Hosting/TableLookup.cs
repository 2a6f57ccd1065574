using System.Runtime.CompilerServices;
using Depo.Contracts;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Hosting;

/// <summary>Reads the firm's tables. Ingest's checks and validate resolve a submission by this one way.</summary>
public sealed class TableLookup(Installation installation, IStore store, TimeProvider clock)
{
    // A trade takes up to six queries, and hundreds of trades are in hand at once: more than the store has connections for.
    private readonly SharedReads reads = new();

    public async Task<Resolution> ResolveAsync(SubmissionReceived message, CancellationToken cancellation) => await ResolveAsync(
        message.Kind == SubmissionKind.Trade
            ? await store.UnpackJsonAsync<Trade>(message.Content.Body, cancellation)
            : await store.UnpackJsonAsync<Instruction>(message.Content.Body, cancellation),
        cancellation);

    public async Task<Resolution> ResolveAsync(Submission submission, CancellationToken cancellation)
    {
        var (trade, instruction) = (submission as Trade, submission as Instruction);
        var day = trade?.SettlementDate ?? instruction?.SettlementDate ?? Today(submission.Channel);
        var ssis = FindAsync<Ssi>(trade?.Ssi ?? instruction?.Ssi, cancellation);
        var books = FindAsync<TradingBook>(trade?.Book, cancellation);
        var securities = Task.WhenAll(
            FindAsync<FirmSecurity>(trade?.Security.Symbol, cancellation), FindAsync<FirmSecurity>(trade?.Security.Isin, cancellation));
        var board = FindBoardAsync(trade?.Security.Board, day, cancellation);
        await Task.WhenAll(ssis, books, securities, board);
        var found = new FoundEntries(await ssis, await books, [.. (await securities).SelectMany(some => some)], await board);
        return new Resolution(submission, found, day, installation.Channels);
    }

    /// <summary>The entries in force with this code, symbol or ISIN, whatever their dates.</summary>
    public async Task<List<FoundEntry<T>>> FindAsync<T>(string? term, CancellationToken cancellation)
        where T : TableEntry => term is null || term.Any(char.IsControl)
        ? []
        : [.. await reads.ReadAsync(term, () => SearchAsync<T>(term), cancellation)];

    public async Task<List<FoundEntry<SheetLayout>>> ListLayoutsAsync(CancellationToken cancellation) =>
        await ScanAsync<SheetLayout>(TableRecords.Listing(FirmTable.Layouts, TableRecords.Open), cancellation).ToListAsync(cancellation);

    private DateOnly Today(string channel) =>
        installation.FindChannel(channel)?.Day(clock.GetUtcNow()) ?? DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime);

    private async Task<List<FoundEntry<T>>> SearchAsync<T>(string term)
        where T : TableEntry => await ScanAsync<T>(TableRecords.Searching(FirmTables.Of<T>(), term), CancellationToken.None).ToListAsync();

    private async Task<List<FoundEntry<FirmSecurity>>> FindBoardAsync(string? board, DateOnly day, CancellationToken cancellation) =>
        board is null ? [] : await reads.ReadAsync((board, day), () => SearchBoardAsync(board, day), cancellation);

    private async Task<List<FoundEntry<FirmSecurity>>> SearchBoardAsync(string board, DateOnly day) =>
    [
        .. (await Task.WhenAll(((bool[])[true, false]).Select(async isCleared =>
            await ScanAsync<FirmSecurity>(TableRecords.OnBoard(board, isCleared) with { Limit = 4 }, CancellationToken.None)
                .FirstOrDefaultAsync(row => row.Entry.IsValidOn(day))))).OfType<FoundEntry<FirmSecurity>>(),
    ];

    private async IAsyncEnumerable<FoundEntry<T>> ScanAsync<T>(
        Query<TableRecord> query, [EnumeratorCancellation] CancellationToken cancellation)
        where T : TableEntry
    {
        await foreach (var (id, _, record) in store.ScanAsync(TableRecords.All, query, cancellation))
        {
            if (record.Current is { Content: { } content, Number: var version })
            {
                yield return new(new(record.Table, id, record.Code, version), await store.UnpackJsonAsync<T>(content, cancellation));
            }
        }
    }
}
