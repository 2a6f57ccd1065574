using System.Buffers;
using System.Collections.Concurrent;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Depo.Storage;

/// <summary>
/// How a value is kept in the SQLite file: a mark and a Zstandard frame, or else its own bytes. Most values are too short to repeat
/// themselves, so the frames share a dictionary: property names and message tags, after the code tables that
/// <c>ZDICT_finalizeDictionary</c> adds. It holds nobody's data, and must never change.
/// </summary>
internal static class Compression
{
    // The next level takes twice as long, for frames that are 7 % smaller.
    private const int Level = 3;
    private const int LeastBytes = 128;

    // A larger value would need its size in memory twice.
    private const int MostBytes = 4 * 1024 * 1024;

    private static readonly byte[] Dictionary = ReadDictionary();
    private static readonly ConcurrentStack<Compressor> IdleCompressors = new();
    private static readonly ConcurrentStack<Decompressor> IdleDecompressors = new();

    /// <summary>No text starts with it. Its last byte is the dictionary's number.</summary>
    private static ReadOnlySpan<byte> Mark => [0xFF, (byte)'D', (byte)'Z', 1];

    public static byte[] Compress(byte[] value)
    {
        if (value.AsSpan().StartsWith(Mark))
        {
            return [.. Mark, .. value];
        }

        if (value.Length is < LeastBytes or > MostBytes)
        {
            return value;
        }

        var compressor = IdleCompressors.TryPop(out var idle) ? idle : NewCompressor();
        var buffer = ArrayPool<byte>.Shared.Rent(Compressor.GetCompressBound(value.Length));
        var frame = buffer.AsSpan(0, compressor.Wrap(value.AsSpan(), buffer.AsSpan()));
        var stored = Mark.Length + frame.Length < value.Length ? [.. Mark, .. frame] : value;
        ArrayPool<byte>.Shared.Return(buffer);
        IdleCompressors.Push(compressor);
        return stored;
    }

    /// <summary>A damaged frame comes back as it is stored. It is no JSON and has another hash, so it fails only its own reader.</summary>
    public static byte[] Expand(byte[] stored)
    {
        if (!stored.AsSpan().StartsWith(Mark))
        {
            return stored;
        }

        var rest = stored.AsSpan(Mark.Length);
        if (rest.StartsWith(Mark))
        {
            return rest.ToArray();
        }

        var decompressor = IdleDecompressors.TryPop(out var idle) ? idle : NewDecompressor();
        try
        {
            if (Decompressor.GetDecompressedSize(rest) is not (>= LeastBytes and <= MostBytes and var length))
            {
                return stored;
            }

            var value = new byte[length];
            return decompressor.Unwrap(rest, value.AsSpan()) == value.Length ? value : stored;
        }
        catch (ZstdException)
        {
            return stored;
        }
        finally
        {
            IdleDecompressors.Push(decompressor);
        }
    }

    private static Compressor NewCompressor()
    {
        var compressor = new Compressor(Level);
        compressor.SetParameter(ZSTD_cParameter.ZSTD_c_checksumFlag, 1);
        compressor.LoadDictionary(Dictionary);
        return compressor;
    }

    private static Decompressor NewDecompressor()
    {
        var decompressor = new Decompressor();
        decompressor.LoadDictionary(Dictionary);
        return decompressor;
    }

    private static byte[] ReadDictionary()
    {
        using var resource = typeof(Compression).Assembly.GetManifestResourceStream("Dictionary1.bin")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
