using System.Globalization;

namespace Depo.Formats.Mt;

/// <summary>Where a date's numbers stand in its text, as in <c>yyMMdd/HHmm</c>. Two-digit years run from 1950 to 2049.</summary>
internal sealed class DateMask(string mask)
{
    public static readonly DateMask Short = new("yyMMdd");

    private const int FirstShortYear = 1950;

    private readonly int year = mask.LastIndexOf("yy", StringComparison.Ordinal);
    private readonly int century = mask.IndexOf("yyyy", StringComparison.Ordinal);
    private readonly int month = mask.IndexOf('M');
    private readonly int day = mask.IndexOf('d');
    private readonly int hour = mask.IndexOf('H');
    private readonly int minute = mask.IndexOf('m');
    private readonly int second = mask.IndexOf('s');
    private readonly int[] punctuation = [.. Enumerable.Range(0, mask.Length).Where(at => !"yMdHms".Contains(mask[at]))];

    public int Length => mask.Length;

    public bool HasTime => hour >= 0;

    public DateTime? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length != mask.Length)
        {
            return null;
        }

        foreach (var at in punctuation)
        {
            if (text[at] != mask[at])
            {
                return null;
            }
        }

        var (c, y, m, d) = (Pair(text, century), Pair(text, year), Pair(text, month), Pair(text, day));
        var (hours, minutes, seconds) = (Pair(text, hour), Pair(text, minute), Pair(text, second));
        var fullYear = y + (century >= 0 ? c * 100 : y < FirstShortYear % 100 ? 2000 : 1900);

        // The first and last years are left out so that any value can be moved between zones.
        return (c | y | hours | minutes | seconds) >= 0 && fullYear is > 1 and < 9999 && m is >= 1 and <= 12
            && d >= 1 && d <= DateTime.DaysInMonth(fullYear, m) && hours < 24 && minutes < 60 && seconds < 60
            ? new DateTime(fullYear, m, d, hours, minutes, seconds)
            : null;
    }

    /// <summary>Whether a time would be read back in its own century.</summary>
    public bool Holds(DateTime time) => century >= 0 || time.Year is >= FirstShortYear and < FirstShortYear + 100;

    public string Format(DateTime time) => time.ToString(mask, CultureInfo.InvariantCulture);

    public override string ToString() => mask.ToUpperInvariant();

    /// <returns>Zero for a number that the mask lacks, and -1 where the text has no two digits.</returns>
    private static int Pair(ReadOnlySpan<char> text, int at) => at < 0 ? 0
        : char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1]) ? ((text[at] - '0') * 10) + text[at + 1] - '0'
        : -1;
}
