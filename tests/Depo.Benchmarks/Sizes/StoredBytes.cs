using Depo.Harness;
using Depo.Testing;
using Microsoft.Data.Sqlite;

namespace Depo.Benchmarks;

/// <summary>How much the database file grows for each instruction, once it is sent and once it is settled.</summary>
internal static class StoredBytes
{
    // Each part's name, its rows, its bytes as stored, and its bytes without compression.
    private const string Parts = """
        SELECT 'records: ' || collection, count(*), sum(octet_length(json)), sum(length(plain(json))) FROM records GROUP BY 1
        UNION ALL SELECT 'keys: ' || collection, count(*), 2 * sum(octet_length(collection || key)), NULL FROM records GROUP BY 1
        UNION ALL SELECT 'own index entries: ' || collection, count(*), sum(length(places)), sum(length(plain(places)))
            FROM records GROUP BY 1
        UNION ALL SELECT 'index: ' || collection || ' ' || name, count(*), sum(octet_length(collection || name || place)), NULL
            FROM places GROUP BY 1
        UNION ALL SELECT
            'content: ' || CASE WHEN text LIKE '{"detail"%' THEN 'audit' WHEN text LIKE '{"replies"%' THEN 'what replies mean'
                WHEN text LIKE '{%' THEN 'submitted and canonical' ELSE 'files' END,
            count(*), sum(length(content)), sum(length(plain(content)))
            FROM (SELECT content, CAST(substr(plain(content), 1, 10) AS TEXT) AS text FROM blobs) GROUP BY 1
        UNION ALL SELECT 'content: hashes', count(*), 2 * sum(length(hash)), NULL FROM blobs
        """;

    public static async IAsyncEnumerable<Figure> MeasureAsync(Scale scale)
    {
        var count = scale.Of(4000);
        await using var platform = await Installations.CreateAsync(Mode.Embedded);
        await Platform.AwaitReadyAsync(platform.Url, await platform.StartProcessAsync("depo", platform.Url, "run"));
        await using var growth = new StoreGrowth(platform);
        var empty = await growth.BytesAsync();

        await growth.SendAsync(count);
        var fileBytes = Directory.GetFiles(platform.Folders.Out("dcc")).Sum(file => new FileInfo(file).Length) / count;
        yield return await WeighAsync("sent", atMostKilobytes: 8);
        await growth.SettleAsync();
        yield return await WeighAsync("settled", atMostKilobytes: 15);

        async Task<Figure> WeighAsync(string status, int atMostKilobytes)
        {
            var bytes = (await growth.BytesAsync() - empty) / count;
            PrintParts(growth.Database, count, bytes);
            return new Figure(
                $"Bytes in SQLite for each of {count:N0} instructions that are {status}, against its files",
                $"{bytes / 1000.0:F1} KB",
                $"{fileBytes} bytes",
                (double)bytes / fileBytes,
                $"≤ {atMostKilobytes} KB",
                bytes <= atMostKilobytes * 1000);
        }
    }

    private static void PrintParts(string database, int count, long bytes)
    {
        using var connection = SqliteValues.Open(database);
        using var command = new SqliteCommand(Parts, connection);
        using var parts = command.ExecuteReader();
        Console.Error.WriteLine($"{"For each instruction",-40} {"rows",6} {"bytes",6} {"plain",6}");
        while (parts.Read())
        {
            var (rows, stored, plain) = (parts.GetDouble(1) / count, parts.GetInt64(2) / count, (parts[3] as long?) / count);
            if (stored > 0)
            {
                Console.Error.WriteLine($"{parts.GetString(0),-40} {rows,6:F1} {stored,6} {plain,6}");
                bytes -= stored;
            }
        }

        Console.Error.WriteLine($"{"row headers and free space in pages",-40} {"",6} {bytes,6}");
    }
}
