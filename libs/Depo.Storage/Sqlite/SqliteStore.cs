using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace Depo.Storage;

/// <summary>The embedded store: one SQLite file, created on first use, which several processes on one machine may open.</summary>
public sealed class SqliteStore : RecordStore
{
    private readonly string path;
    private readonly Batcher<Func<SqliteSession, bool>, bool> writes;
    private readonly ConcurrentStack<SqliteSession> idleReaders = new();
    private SqliteSession? writer;
    private volatile bool closed;

    public SqliteStore(string path)
    {
        this.path = Path.GetFullPath(path);
        writes = new(Commit);
    }

    private protected override IRawAccess Raw => new SqliteRawAccess(path, writes.AskAsync);

    public override async ValueTask DisposeAsync()
    {
        closed = true;
        await writes.DisposeAsync();
        CloseReaders();
        Interlocked.Exchange(ref writer, null)?.Dispose();
    }

    private protected override Task<Row?> ReadAsync(string collection, string key, CancellationToken cancellation) =>
        Read(session => session.Find(collection, key));

    private protected override Task<List<(string Place, Row Row)>> ReadAsync(Stretch stretch, int limit, CancellationToken cancellation) =>
        Read(session => session.Scan(stretch).Take(limit).ToList());

    private protected override Task<long> CountAsync(Stretch stretch, int limit, CancellationToken cancellation) =>
        Read(session => session.Count(stretch, limit));

    // Compressed on the caller's thread, so that the one writer does not hold the file's lock meanwhile.
    private protected override Task<bool> WriteAsync(Write write, CancellationToken cancellation)
    {
        var stored = write with { Row = write.Row with { Json = Compression.Compress(write.Row.Json) } };
        (string, byte[])[] content = [.. write.Content.Select(each => (each.Hash, Compression.Compress(each.Bytes ?? [])))];
        return writes.AskAsync(session => Apply(session, stored, content), cancellation);
    }

    private protected override Task<bool> DeleteAsync(string collection, string key, long version, CancellationToken cancellation) =>
        writes.AskAsync(session => session.Delete(collection, key, version), cancellation);

    private protected override Task<bool> WriteBlobAsync(string hash, ReadOnlyMemory<byte> content, CancellationToken cancellation)
    {
        var stored = Compression.Compress(Blobs.AsArray(content));
        return writes.AskAsync(session => session.KeepContent(hash, stored), cancellation);
    }

    private protected override Task<byte[]?> ReadBlobAsync(string hash, CancellationToken cancellation) =>
        Read(session => session.FindContent(hash));

    private protected override Task<bool> DeleteBlobAsync(string hash, CancellationToken cancellation) =>
        writes.AskAsync(session => session.DeleteContent(hash), cancellation);

    private protected override Task<bool> ProbeAsync(CancellationToken cancellation) => writes.AskAsync(_ => true, cancellation);

    private protected override Task RaiseFenceAsync(IReadOnlyList<string> collections, CancellationToken cancellation) =>
        SqliteFence.RaiseAsync(path, cancellation);

    private protected override StoreUnavailableException? AsOutage(Exception failure) =>
        failure is SqliteException or IOException or UnauthorizedAccessException
            ? new StoreUnavailableException($"The store at {path} cannot be used: {failure.Message}", failure)
            : null;

    // A write that loses leaves no content behind, which nothing would name and so nobody could erase.
    private static bool Apply(SqliteSession session, Write write, (string Hash, byte[] Stored)[] content)
    {
        var won = session.Apply(write);
        foreach (var (hash, stored) in won ? content : [])
        {
            session.KeepContent(hash, stored);
        }

        return won;
    }

    private bool[] Commit(Func<SqliteSession, bool>[] batch)
    {
        var session = writer ??= SqliteSession.Open(path);
        try
        {
            session.Execute("BEGIN IMMEDIATE");
            var won = Array.ConvertAll(batch, write => write(session));
            session.Execute("COMMIT");
            return won;
        }
        catch
        {
            // Closing rolls back whatever state the failure left the transaction in.
            writer = null;
            session.Dispose();
            throw;
        }
    }

    // In WAL mode a read waits for no writer, so it runs on the caller's thread.
    private Task<T> Read<T>(Func<SqliteSession, T> read)
    {
        if (closed)
        {
            throw new StoreUnavailableException("The store has been closed.");
        }

        var session = idleReaders.TryPop(out var idle) ? idle : SqliteSession.Open(path);
        try
        {
            var result = read(session);
            idleReaders.Push(session);
            return Task.FromResult(result);
        }
        catch
        {
            session.Dispose();
            throw;
        }
        finally
        {
            if (closed)
            {
                CloseReaders();
            }
        }
    }

    private void CloseReaders()
    {
        while (idleReaders.TryPop(out var session))
        {
            session.Dispose();
        }
    }
}
