using Microsoft.Data.Sqlite;
using ZstdSharp;

namespace Depo.Testing;

/// <summary>Looks inside the compressed values of a database file as docs/storage.md describes them, without the product's code.</summary>
public static class SqliteValues
{
    private static readonly byte[] Start = [0xFF, 0x44, 0x5A, 0x01, 0x28, 0xB5, 0x2F, 0xFD];

    public static byte[] Dictionary { get; } = File.ReadAllBytes(Repository.PathOf("libs", "Depo.Storage", "Sqlite", "Dictionary1.bin"));

    /// <summary>A connection on which <c>plain(column)</c> is a value's own bytes.</summary>
    public static SqliteConnection Open(string path)
    {
        var connection = new SqliteConnection($"Data Source={path};Pooling=false");
        connection.Open();
        connection.CreateFunction("plain", (byte[] stored) => stored.AsSpan().StartsWith(Start) ? Expand(stored.AsSpan(4)) : stored);
        return connection;
    }

    /// <summary>Each record and piece of content, also one that lies across pages.</summary>
    public static List<byte[]> Live(string path)
    {
        using var connection = Open(path);
        using var command = new SqliteCommand(
            "SELECT plain(json) FROM records UNION ALL SELECT plain(places) FROM records UNION ALL SELECT plain(content) FROM blobs",
            connection);
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row[0] as byte[] ?? [])];
    }

    /// <summary>Each compressed value that lies in one piece anywhere in a file or its log, whether or not a row still holds it.</summary>
    public static List<byte[]> Carve(ReadOnlySpan<byte> file)
    {
        List<byte[]> found = [];
        while (file.IndexOf(Start) is >= 0 and var at)
        {
            file = file[(at + 4)..];
            try
            {
                found.Add(Expand(file));
            }
            catch (Exception failure) when (failure is ZstdException or EndOfStreamException)
            {
                // It goes on in another page.
            }
        }

        return found;
    }

    // Reads as much as the frame says that it holds, whatever follows it.
    private static byte[] Expand(ReadOnlySpan<byte> bytes)
    {
        const int MostBytes = 4 << 20;
        using var frame = new DecompressionStream(new MemoryStream(bytes[..Math.Min(bytes.Length, MostBytes)].ToArray()));
        frame.LoadDictionary(Dictionary);

        // RFC 8878, 3.1.1.1: the header's descriptor, a window unless there is a single segment, the dictionary's id, and the size.
        var size = bytes[((bytes[4] & 0x20) == 0 ? 7 : 6)..];
        var length = (bytes[4] >> 6) switch { 0 => size[0], 1 => BitConverter.ToUInt16(size) + 256, _ => BitConverter.ToInt32(size) };
        var value = new byte[length is >= 0 and <= MostBytes ? length : throw new EndOfStreamException()];
        frame.ReadExactly(value);
        return value;
    }
}
