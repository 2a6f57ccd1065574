using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Depo.Storage.Tests;

public class SqliteCompressionTests
{
    private const string Secret = "731906284";

    private static readonly string Long = string.Concat(Enumerable.Repeat($"Passport {Secret}, ", 40));

    private TempFolder folder;
    private SqliteStore store;

    private static CancellationToken None => CancellationToken.None;

    private string Database => folder.PathOf("depo.db");

    [SetUp]
    public Task Open() => (store = new SqliteStore((folder = new TempFolder()).PathOf("depo.db"))).PingAsync(None);

    [TearDown]
    public async Task Close()
    {
        await store.DisposeAsync();
        folder.Dispose();
    }

    [Test]
    public void The_dictionary_is_the_one_that_stored_values_were_compressed_against() => Assert.That(
        HashOf(SqliteValues.Dictionary), Is.EqualTo("634bc8472b1a78ab989d1e1f7ad8d86fa3e2e78c6fb267767579b1847720bd4a"));

    [Test]
    public async Task Content_comes_back_as_it_was_also_if_it_looks_like_a_compressed_value()
    {
        await PutAsync(Encoding.UTF8.GetBytes(Long));
        var stored = (byte[])Run("SELECT content FROM blobs");
        Assert.That(stored, Has.Length.LessThan(Long.Length / 4));

        byte[][] values =
        [
            stored, stored[..4], stored[4..], [.. stored[..4], .. stored], [.. stored, .. new byte[5 << 20]],
            .. ((int[])[0, 127, 128, 129, 300_000, 4 << 20, (4 << 20) + 1])
                .SelectMany(length => (byte[][])[new byte[length], RandomNumberGenerator.GetBytes(length)]),
        ];
        foreach (var value in values)
        {
            Assert.That(HashOf(await store.GetBlobAsync(await PutAsync(value), None)), Is.EqualTo(HashOf(value)), $"{value.Length} bytes");
        }
    }

    [Test]
    public async Task A_record_with_any_one_byte_damaged_is_unreadable_or_unchanged_and_harms_no_other()
    {
        await store.InsertAsync(Note.All, "a", new(Long), None);
        await store.InsertAsync(Note.All, "b", new(Long), None);
        var stored = (byte[])Run("SELECT json FROM records WHERE key = 'a'");

        var unreadable = 0;
        for (var at = 0; at < stored.Length; at++)
        {
            byte[] damaged = [.. stored[..at], (byte)~stored[at], .. stored[(at + 1)..]];
            Run($"UPDATE records SET json = x'{Convert.ToHexString(damaged)}' WHERE key = 'a'");
            try
            {
                Assert.That((await store.GetAsync(Note.All, "a", None)).Text, Is.EqualTo(Long));
            }
            catch (JsonException)
            {
                unreadable++;
            }

            Assert.That((await store.GetAsync(Note.All, "b", None)).Text, Is.EqualTo(Long));
        }

        Assert.That(unreadable, Is.GreaterThan(stored.Length / 2));
    }

    [Test]
    public async Task Plain_content_under_a_text_hash_is_read_listed_changed_kept_and_removed_like_any_other()
    {
        var contents = Enumerable.Range(0, 2500).Select(number => Encoding.UTF8.GetBytes($"{number} {Long}")).ToList();
        var (first, hash, raw) = (contents[0], HashOf(contents[0]), new RawStore(store));
        var earlier = contents.Take(1200).Select(content => $"('{HashOf(content)}', x'{Convert.ToHexString(content)}')");
        Run($"INSERT INTO blobs VALUES {string.Join(',', earlier)}");
        await Task.WhenAll(contents.Select(PutAsync));

        Assert.That(Run("SELECT count(*) FROM blobs"), Is.EqualTo(contents.Count));
        var listed = await raw.ContentAsync(None).ToListAsync();
        Assert.That(listed.Select(each => each.Hash), Is.EqualTo(contents.Select(HashOf).Order(StringComparer.Ordinal)));
        Assert.That(listed.Where(each => HashOf(each.Bytes) != each.Hash), Is.Empty);

        await raw.OverwriteContentAsync(hash, [1], None);
        await PutAsync(first);
        Assert.That(await store.GetBlobAsync(hash, None), Is.EqualTo(new byte[] { 1 }));
        await store.RemoveBlobAsync(hash, None);
        Assert.That(await store.GetBlobAsync(hash, None), Is.Null);
    }

    [Test]
    public async Task What_was_overwritten_stays_compressed_in_the_log_until_a_purge()
    {
        var raw = new RawStore(store);
        await store.InsertAsync(Note.All, "a", new(Long), None);
        var hash = await PutAsync(Encoding.UTF8.GetBytes(Long));
        Assert.That(SqliteValues.Live(Database).Count(HoldsSecret), Is.EqualTo(2));

        await store.ReplaceAsync(Note.All, "a", 1, new("(-)"), None);
        await raw.OverwriteContentAsync(hash, [1], None);
        Assert.That(SqliteValues.Live(Database).Where(HoldsSecret), Is.Empty);
        Assert.That(Carve("depo.db-wal").Where(HoldsSecret), Is.Not.Empty);

        await raw.PurgeAsync(None);
        Assert.That(Carve("depo.db-wal").Concat(Carve("depo.db")).Where(HoldsSecret), Is.Empty);

        List<byte[]> Carve(string name) => SqliteValues.Carve(File.ReadAllBytes(folder.PathOf(name)));

        static bool HoldsSecret(byte[] value) => Encoding.UTF8.GetString(value).Contains(Secret, StringComparison.Ordinal);
    }

    private static string HashOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private async Task<string> PutAsync(byte[] content)
    {
        await store.PutBlobAsync(HashOf(content), content, None);
        return HashOf(content);
    }

    private object Run(string sql)
    {
        using var connection = SqliteValues.Open(Database);
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
