using System.Buffers;

namespace Depo.Storage;

/// <summary>
/// The statements that read and write content. A new row has its SHA-256 as 32 bytes. A row from before the upgrade keeps it as text,
/// so each statement looks for both.
/// </summary>
internal static class SqliteContent
{
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789abcdef");

    public static byte[]? FindContent(this SqliteSession session, string hash) =>
        session.Command("SELECT content FROM blobs WHERE hash IN (?1, ?2)", hash, KeyOf(hash)).ExecuteScalar() is byte[] stored
            ? Compression.Expand(stored)
            : null;

    /// <summary>What the hash already has stays, since an erasure may have changed it.</summary>
    public static bool KeepContent(this SqliteSession session, string hash, byte[] stored) => session.Execute(
        "INSERT OR IGNORE INTO blobs SELECT ?2, ?3 WHERE NOT EXISTS (SELECT 1 FROM blobs WHERE hash = ?1)", hash, KeyOf(hash), stored) == 1;

    public static bool OverwriteContent(this SqliteSession session, string hash, byte[] stored) =>
        session.Execute("UPDATE blobs SET content = ?3 WHERE hash IN (?1, ?2)", hash, KeyOf(hash), stored) > 0;

    public static bool DeleteContent(this SqliteSession session, string hash) =>
        session.Execute("DELETE FROM blobs WHERE hash IN (?1, ?2)", hash, KeyOf(hash)) > 0;

    /// <summary>The next hashes in the order of their text. SQLite sorts every blob after every text.</summary>
    public static List<string> HashesAfter(this SqliteSession session, string after, int limit) => session.Texts(
        """
        SELECT * FROM (SELECT hash FROM blobs WHERE hash > ?1 AND hash < x'' ORDER BY hash LIMIT ?2)
        UNION
        SELECT * FROM (
            SELECT lower(hex(hash)) FROM blobs WHERE hash >= coalesce(unhex(?1), x'') AND lower(hex(hash)) > ?1 ORDER BY hash LIMIT ?2)
        ORDER BY 1 LIMIT ?2
        """,
        after, limit);

    private static object KeyOf(string hash) =>
        hash.Length == 64 && !hash.AsSpan().ContainsAnyExcept(Digits) ? Convert.FromHexString(hash) : hash;
}
