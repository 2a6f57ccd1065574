using System.Globalization;

namespace Depo.Domain;

/// <summary>Makes keys and index entries that sort as their parts do.</summary>
public static class Keys
{
    // Ids, references and channel names hold no control characters, so parts cannot run into each other.
    private const char Separator = '\u001f';

    public static string Of(params ReadOnlySpan<string?> parts) => string.Join(Separator, parts);

    public static string[] Parts(string key) => key.Split(Separator);

    /// <summary>What every key with these leading parts starts with.</summary>
    public static string Prefix(params ReadOnlySpan<string?> parts) => Of(parts) + Separator;

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyyMMddHHmmssfffffff", CultureInfo.InvariantCulture);

    /// <summary>Sorts as <see cref="Time"/> does, in half the length: the ticks in base 75.</summary>
    public static string ShortTime(DateTimeOffset time) => string.Create(10, time.UtcTicks, (digits, ticks) =>
    {
        const int Base = 'z' - '0' + 1;
        for (var at = digits.Length - 1; at >= 0; at--, ticks /= Base)
        {
            digits[at] = (char)('0' + (ticks % Base));
        }
    });

    public static string Day(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static string Number(long number) => number.ToString("D19", CultureInfo.InvariantCulture);
}
