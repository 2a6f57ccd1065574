using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using MongoDB.Bson;
using MongoDB.Driver;

namespace Depo.Services.Tests.Privacy;

/// <summary>Searches an installation's raw bytes, without the product's own readers.</summary>
internal static class Remains
{
    private static readonly Encoding[] Encodings = [Encoding.UTF8, Encoding.Unicode, Replies.Windows1251];

    /// <summary>The files and collections that hold any of the texts.</summary>
    public static Task<List<string>> OfAsync(Platform platform, params string[] texts) =>
        OfAsync(platform, texts, [.. from text in texts from encoding in Encodings select encoding.GetBytes(text)]);

    public static Task<List<string>> OfAsync(Platform platform, byte[] bytes) => OfAsync(platform, [], [bytes]);

    private static async Task<List<string>> OfAsync(Platform platform, string[] texts, byte[][] values)
    {
        // The sandbox is the depository, which keeps what it was sent.
        var places = Directory.GetFiles(platform.Home, "*", SearchOption.AllDirectories)
            .Where(file => !file.StartsWith(platform.PathOf("sandbox"), StringComparison.Ordinal))
            .Where(file => !file.EndsWith("-shm", StringComparison.Ordinal))
            .Select(file => (Name: Path.GetRelativePath(platform.Home, file), Bytes: Read(file))).ToList();
        foreach (var (name, bytes) in places.FindAll(place => place.Name.Contains("depo.db", StringComparison.Ordinal)))
        {
            places.AddRange(SqliteValues.Carve(bytes).Select(value => ($"{name}, compressed", value)));
        }

        if (platform.PathOf("data", "depo.db") is var sqlite && File.Exists(sqlite))
        {
            places.AddRange(SqliteValues.Live(sqlite).Select(value => ("a row of depo.db", value)));
        }

        if (platform.Settings.TryGetValue("ConnectionStrings:Mongo", out var url))
        {
            using var client = new MongoClient(url);
            var database = client.GetDatabase(new MongoUrl(url).DatabaseName);
            foreach (var name in await (await database.ListCollectionNamesAsync()).ToListAsync())
            {
                places.AddRange((await database.GetCollection<BsonDocument>(name).Find("{}").ToListAsync())
                    .Select(document => ($"{name} {document["_id"]}", document.ToBson())));
            }
        }

        var spellings = values.SelectMany(Spellings).ToList();
        return
        [
            .. from place in places
               where texts.Any(place.Name.Contains)
                   || Unzipped(place.Bytes).Any(bytes => spellings.Exists(each => bytes.AsSpan().IndexOf(each) >= 0))
               select place.Name,
        ];
    }

    // Closing any handle of SQLite's file would drop the locks that this process has on it, so another process reads it.
    private static byte[] Read(string file)
    {
        if (!file.EndsWith(".db", StringComparison.Ordinal))
        {
            return File.Exists(file) ? File.ReadAllBytes(file) : [];
        }

        using var cat = Process.Start(new ProcessStartInfo("cat", [file]) { RedirectStandardOutput = true });
        return BytesOf(cat.StandardOutput.BaseStream);
    }

    // Base64 spells a text in three ways, by where it starts within a group of three bytes.
    private static IEnumerable<byte[]> Spellings(byte[] bytes) => Enumerable.Range(0, 3)
        .Select(skipped => Encoding.ASCII.GetBytes(Convert.ToBase64String(bytes, skipped, (bytes.Length - skipped) / 3 * 3)))
        .Where(base64 => base64.Length >= 8).Append(bytes);

    // A message wraps its lines anywhere, also within a number.
    private static IEnumerable<byte[]> Unzipped(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..]
        ? new ZipArchive(new MemoryStream(bytes)).Entries.Select(entry => BytesOf(entry.Open()))
        : [bytes, Array.FindAll(bytes, each => each is not ((byte)'\r' or (byte)'\n'))];

    private static byte[] BytesOf(Stream stream)
    {
        using var copy = new MemoryStream();
        stream.CopyTo(copy);
        return copy.ToArray();
    }
}
