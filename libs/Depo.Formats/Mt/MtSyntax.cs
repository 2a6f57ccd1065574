using System.Text;

namespace Depo.Formats.Mt;

/// <summary>A dialect's code page, and what each letter of its format notation allows.</summary>
internal sealed class MtSyntax
{
    public const string Digits = "0123456789";
    public const string Capitals = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    public const string Latin = Capitals + "abcdefghijklmnopqrstuvwxyz";
    public const string Russian = "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдеёжзийклмнопрстуфхцчшщъыьэюя";

    private const string Letters = "nacxpezh";

    /// <summary>The set of all that the code page has, except the line ends.</summary>
    public static readonly byte Printable = SetOf('z');

    // Every character of the single-byte code pages in use lies below this.
    private const int TableLength = 0x2200;

    private readonly byte[] sets = new byte[TableLength];
    private readonly byte[] bytes = new byte[TableLength];

    /// <param name="codePage">A single-byte encoding.</param>
    /// <param name="characterSets">The letters a, c, x, p and h, as far as they are used. n, e and z (anything) are given.</param>
    public MtSyntax(Encoding codePage, params (char Letter, string Characters)[] characterSets)
    {
        CodePageName = codePage.WebName;
        var lenient = (Encoding)codePage.Clone();
        lenient.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
        Characters = lenient.GetChars([.. Enumerable.Range(0, 256).Select(value => (byte)value)]);
        for (var value = 1; value < Characters.Length; value++)
        {
            if (Characters[value] < TableLength)
            {
                bytes[Characters[value]] = (byte)value;
                sets[Characters[value]] = value is '\r' or '\n' ? (byte)0 : Printable;
            }
        }

        foreach (var (letter, characters) in characterSets.Append(('n', Digits)).Append(('e', " ")))
        {
            foreach (var character in characters)
            {
                sets[character] |= SetOf(letter);
            }
        }
    }

    public string CodePageName { get; }

    /// <summary>Whether the depository may put spaces around a date, a number or a code of fixed length.</summary>
    public bool PadsValues { get; init; }

    /// <summary>The character of each byte.</summary>
    public char[] Characters { get; }

    public static byte SetOf(char letter) =>
        Letters.Contains(letter) ? (byte)(1 << Letters.IndexOf(letter)) : throw new ArgumentException($"No character set '{letter}'.");

    /// <summary>How many characters at the start of a text belong to a set.</summary>
    public int Run(ReadOnlySpan<char> text, byte set)
    {
        var table = sets;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] >= (uint)table.Length || (table[text[i]] & set) == 0)
            {
                return i;
            }
        }

        return text.Length;
    }

    /// <summary>A text in the code page, each line feed as CR LF, and the first character that the page lacks.</summary>
    public (byte[] Bytes, char? Lacking) Encode(string text)
    {
        text = text.Replace("\n", "\r\n", StringComparison.Ordinal);
        var encoded = new byte[text.Length];
        for (var i = 0; i < text.Length; i++)
        {
            encoded[i] = ByteOf(text[i]);
        }

        return (encoded, Array.IndexOf(encoded, (byte)0) is >= 0 and var at ? text[at] : null);
    }

    /// <summary>A character's byte, or zero where the code page lacks it.</summary>
    public byte ByteOf(char character) => character < (uint)bytes.Length ? bytes[character] : (byte)0;
}
