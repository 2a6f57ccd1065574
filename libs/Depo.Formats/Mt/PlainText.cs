using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Depo.Formats.Mt;

/// <summary>
/// Printable ASCII is the same in every code page, and most lines hold nothing else, so it is read sixteen characters at a time.
/// It may stop early near the end of either span, and may overwrite the destination past what it has copied.
/// </summary>
internal static class PlainText
{
    private const int Step = 16;

    /// <returns>How many bytes from the start it has copied.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Widen(ReadOnlySpan<byte> bytes, Span<char> text)
    {
        var wide = MemoryMarshal.Cast<char, ushort>(text);
        var done = 0;
        for (; done + Step <= Math.Min(bytes.Length, wide.Length); done += Step)
        {
            var block = Vector128.Create(bytes[done..]);
            Vector128.WidenLower(block).CopyTo(wide[done..]);
            Vector128.WidenUpper(block).CopyTo(wide[(done + (Step / 2))..]);
            if (Others(block) is not 0 and var others)
            {
                return done + BitOperations.TrailingZeroCount(others);
            }
        }

        return done;
    }

    // Taken as signed, the bytes above ASCII are below a space, as the control characters are.
    private static uint Others(Vector128<byte> block) =>
        Vector128.LessThan(block.AsSByte(), Vector128.Create((sbyte)' ')).ExtractMostSignificantBits();
}
