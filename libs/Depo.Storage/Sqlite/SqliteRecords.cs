using System.Text;
using Microsoft.Data.Sqlite;

namespace Depo.Storage;

/// <summary>The statements that read and write records.</summary>
internal static class SqliteRecords
{
    private const string Columns = "r.key, r.version, r.format, r.json";

    // SQLite sorts every blob after every text.
    private static readonly byte[] AfterAllText = [0];

    public static Row? Find(this SqliteSession session, string collection, string key)
    {
        using var reader = session.Command($"SELECT {Columns} FROM records r WHERE collection = ?1 AND key = ?2", collection, key)
            .ExecuteReader();
        return reader.Read() ? RowAt(reader) : null;
    }

    /// <summary>Steps through the stretch in the order of a B-tree, so the caller pays only for the rows that it takes.</summary>
    public static IEnumerable<(string Place, Row Row)> Scan(this SqliteSession session, Stretch stretch)
    {
        var (low, high, order) = (stretch.Ahead.Low, End(stretch.Ahead), stretch.Descending ? "DESC" : "ASC");
        var command = stretch.Index is { } index
            ? session.Command(
                $"""
                SELECT {Columns}, p.place, r.places FROM places p CROSS JOIN records r ON r.id = p.record
                WHERE p.collection = ?1 AND p.name = ?2 AND p.place >= ?3 AND p.place < ?4 ORDER BY p.place {order}
                """,
                stretch.Collection, index.Name, low, high)
            : session.Command(
                $"SELECT {Columns}, r.key FROM records r WHERE collection = ?1 AND key >= ?2 AND key < ?3 ORDER BY key {order}",
                stretch.Collection, low, high);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            var place = TextAt(reader, 4);
            if (stretch.Index is not { IsSingleValued: false, Name: var name }
                || place == stretch.FirstOf(Unpack(BytesAt(reader, 5)).Where(held => held.Name == name).Select(held => held.Place)))
            {
                yield return (place, RowAt(reader));
            }
        }
    }

    public static long Count(this SqliteSession session, Stretch stretch, int limit)
    {
        if (stretch.Behind is not null)
        {
            return session.Scan(stretch).Take(limit).Count();
        }

        var (low, high) = (stretch.Ahead.Low, End(stretch.Ahead));
        var command = stretch.Index is { } index
            ? session.Command(
                $"""
                SELECT count(*) FROM (SELECT {(index.IsSingleValued ? "1" : "DISTINCT record")} FROM places
                WHERE collection = ?1 AND name = ?2 AND place >= ?3 AND place < ?4 LIMIT ?5)
                """,
                stretch.Collection, index.Name, low, high, limit)
            : session.Command(
                "SELECT count(*) FROM (SELECT 1 FROM records WHERE collection = ?1 AND key >= ?2 AND key < ?3 LIMIT ?4)",
                stretch.Collection, low, high, limit);
        return command.ExecuteScalar() as long? ?? 0;
    }

    /// <summary>Runs inside the batch's transaction, which holds the file's write lock.</summary>
    /// <param name="write">With its JSON as it is to be stored.</param>
    public static bool Apply(this SqliteSession session, Write write) => write.IsInsert ? Insert(session, write) : Replace(session, write);

    public static bool Delete(this SqliteSession session, string collection, string key, long version)
    {
        if (Locate(session, collection, key, version) is not var (id, places))
        {
            return false;
        }

        DeletePlaces(session, collection, places);
        return session.Execute("DELETE FROM records WHERE id = ?1", id) == 1;
    }

    private static bool Insert(SqliteSession session, Write write)
    {
        var (collection, row, places) = (write.Collection, write.Row, PlacesOf(write));
        var inserted = session.Execute(
            "INSERT INTO records (collection, key, version, format, places, json) VALUES (?1, ?2, 1, ?3, ?4, ?5) ON CONFLICT DO NOTHING",
            collection, row.Key, row.Format, Pack(places), row.Json);
        if (inserted == 0)
        {
            return false;
        }

        foreach (var (name, place) in places)
        {
            // A table without rowids leaves last_insert_rowid() as it was.
            session.Execute("INSERT INTO places VALUES (?1, ?2, ?3, last_insert_rowid())", collection, name, place);
        }

        return true;
    }

    private static bool Replace(SqliteSession session, Write write)
    {
        var (collection, row, places) = (write.Collection, write.Row, PlacesOf(write));
        if (Locate(session, collection, row.Key, row.Version - 1) is not var (id, before))
        {
            return false;
        }

        session.Execute(
            "UPDATE records SET version = ?2, format = ?3, places = ?4, json = ?5 WHERE id = ?1",
            id, row.Version, row.Format, Pack(places), row.Json);
        DeletePlaces(session, collection, before.Except(places));
        foreach (var (name, place) in places.Except(before))
        {
            session.Execute("INSERT INTO places VALUES (?1, ?2, ?3, ?4)", collection, name, place, id);
        }

        return true;
    }

    private static (long Id, List<(string Name, string Place)> Places)? Locate(
        SqliteSession session, string collection, string key, long version)
    {
        using var reader = session
            .Command("SELECT id, places FROM records WHERE collection = ?1 AND key = ?2 AND version = ?3", collection, key, version)
            .ExecuteReader();
        return reader.Read() ? (reader.GetInt64(0), Unpack(BytesAt(reader, 1))) : null;
    }

    private static void DeletePlaces(SqliteSession session, string collection, IEnumerable<(string Name, string Place)> places)
    {
        foreach (var (name, place) in places)
        {
            session.Execute("DELETE FROM places WHERE collection = ?1 AND name = ?2 AND place = ?3", collection, name, place);
        }
    }

    private static List<(string Name, string Place)> PlacesOf(Write write) =>
        [.. write.Placings.SelectMany(placing => placing.Places, (placing, place) => (placing.Index.Name, place))];

    private static byte[] Pack(List<(string Name, string Place)> places)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var (name, place) in places)
        {
            writer.Write(name);
            writer.Write(place);
        }

        return Compression.Compress(bytes.ToArray());
    }

    private static List<(string Name, string Place)> Unpack(byte[] stored)
    {
        var bytes = Compression.Expand(stored);
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var places = new List<(string, string)>();
        while (reader.BaseStream.Position < bytes.Length)
        {
            places.Add((reader.ReadString(), reader.ReadString()));
        }

        return places;
    }

    private static object End(Bounds bounds) => bounds.High ?? (object)AfterAllText;

    private static Row RowAt(SqliteDataReader reader) =>
        new(TextAt(reader, 0), reader.GetInt64(1), reader.GetInt32(2), Compression.Expand(BytesAt(reader, 3)));

    private static byte[] BytesAt(SqliteDataReader reader, int column) => reader.GetFieldValue<byte[]>(column);

    // GetString would stop at the NUL in a place.
    private static string TextAt(SqliteDataReader reader, int column) => Encoding.UTF8.GetString(BytesAt(reader, column));
}
