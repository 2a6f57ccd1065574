using Microsoft.Data.Sqlite;

namespace Depo.Storage;

/// <summary>One connection with its prepared statements, used by one thread at a time.</summary>
internal sealed class SqliteSession : IDisposable
{
    private const int BusySeconds = 5;

    // A record lists its own places, so that replacing it needs no index of the places by record.
    // SQLite keeps bytes as they are in a column of any type, so new files and upgraded ones have the same tables.
    private static readonly string Schema = $"""
        PRAGMA journal_mode = WAL;
        BEGIN IMMEDIATE;
        CREATE TABLE IF NOT EXISTS records (
            id INTEGER PRIMARY KEY, collection TEXT NOT NULL, key TEXT NOT NULL, version INTEGER NOT NULL, format INTEGER NOT NULL,
            places BLOB NOT NULL, json TEXT NOT NULL, UNIQUE (collection, key));
        CREATE TABLE IF NOT EXISTS places (
            collection TEXT NOT NULL, name TEXT NOT NULL, place TEXT NOT NULL, record INTEGER NOT NULL,
            PRIMARY KEY (collection, name, place)) WITHOUT ROWID;
        CREATE TABLE IF NOT EXISTS blobs (hash TEXT PRIMARY KEY, content BLOB NOT NULL);
        {SqliteFence.Statements}
        COMMIT;
        """;

    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    private SqliteSession(string path) => connection = new SqliteConnection(
        new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = BusySeconds }.ConnectionString);

    public static SqliteSession Open(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path) ?? path);
        var session = new SqliteSession(path);
        try
        {
            session.connection.Open();
            CloseToOthers(path);
            session.Execute($"PRAGMA busy_timeout = {BusySeconds * 1000}");

            // On macOS only fullfsync reaches the disk. Checkpoints are rarer than by default because each costs two more flushes.
            session.Execute(
                "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA wal_autocheckpoint = 4000; PRAGMA cache_size = -8000");

            // What is removed must not stay readable in the file's free pages.
            session.Execute("PRAGMA secure_delete = ON");
            var version = session.Command("PRAGMA user_version").ExecuteScalar() as long?;
            if (version == 0)
            {
                session.Execute(Schema);
            }

            // A connection that stayed open would be taken for one of the earlier release.
            return version is > 0 and < StoreFormat.Current ? throw new EarlierFormatException() : session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    /// <param name="arguments">The values of ?1, ?2 and so on.</param>
    public SqliteCommand Command(string sql, params ReadOnlySpan<object> arguments)
    {
        if (!prepared.TryGetValue(sql, out var command))
        {
            prepared[sql] = command = new SqliteCommand(sql, connection) { CommandTimeout = BusySeconds };
            for (var i = 1; i <= arguments.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"?{i}" });
            }
        }

        for (var i = 0; i < arguments.Length; i++)
        {
            command.Parameters[i].Value = arguments[i];
        }

        return command;
    }

    /// <returns>How many rows changed.</returns>
    public int Execute(string sql, params ReadOnlySpan<object> arguments)
    {
        var command = Command(sql, arguments);
        var changed = command.ExecuteNonQuery();

        // A prepared statement must not keep a blob alive.
        for (var i = 0; i < arguments.Length; i++)
        {
            command.Parameters[i].Value = DBNull.Value;
        }

        return changed;
    }

    /// <returns>The first column of each row.</returns>
    public List<string> Texts(string sql, params ReadOnlySpan<object> arguments)
    {
        using var reader = Command(sql, arguments).ExecuteReader();
        var texts = new List<string>();
        while (reader.Read())
        {
            texts.Add(reader.GetString(0));
        }

        return texts;
    }

    public void Dispose()
    {
        foreach (var command in prepared.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    // SQLite has just made the file, and gives its rights to the log beside it. To open the file here would drop SQLite's locks on it.
    private static void CloseToOthers(string path)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && new FileInfo(path) is { Exists: true, Length: 0 })
            {
                File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }
        }
        catch (UnauthorizedAccessException)
        {
            // Another user made it, and chose its rights.
        }
    }
}
