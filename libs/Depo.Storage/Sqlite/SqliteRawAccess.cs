namespace Depo.Storage;

/// <param name="write">Runs a statement in the store's next commit.</param>
internal sealed class SqliteRawAccess(string path, Func<Func<SqliteSession, bool>, CancellationToken, Task<bool>> write) : IRawAccess
{
    public Task<List<string>> CollectionsAsync(CancellationToken cancellation) =>
        Read(session => session.Texts("SELECT DISTINCT collection FROM records"));

    public Task<List<string>> HashesAsync(string after, int limit, CancellationToken cancellation) =>
        Read(session => session.HashesAfter(after, limit));

    public Task<bool> OverwriteAsync(string collection, Row row, byte[] json, CancellationToken cancellation) => write(
        session => session.Execute(
            "UPDATE records SET version = version + 1, json = ?4 WHERE collection = ?1 AND key = ?2 AND version = ?3",
            collection, row.Key, row.Version, Compression.Compress(json)) == 1,
        cancellation);

    public Task<bool> OverwriteContentAsync(string hash, byte[] content, CancellationToken cancellation) =>
        write(session => session.OverwriteContent(hash, Compression.Compress(content)), cancellation);

    // secure_delete does not reach what an earlier release freed, the unused parts of pages, or the log.
    public Task<bool> PurgeAsync(CancellationToken cancellation) => Task.Run(
        () =>
        {
            using var session = SqliteSession.Open(path);
            session.Execute("VACUUM");
            return session.Command("PRAGMA wal_checkpoint(TRUNCATE)").ExecuteScalar() is 0L
                ? true
                : throw new StoreUnavailableException($"Another program is reading {path}, so its log cannot be emptied.");
        },
        cancellation);

    private Task<List<string>> Read(Func<SqliteSession, List<string>> read)
    {
        using var session = SqliteSession.Open(path);
        return Task.FromResult(read(session));
    }
}
