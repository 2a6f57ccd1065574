using System.Globalization;
using System.Text.Json.Nodes;

namespace Depo.Formats.Mt;

/// <summary>A date, or a date and time, in the depository's own zone.</summary>
internal sealed record DateValue : Scalar
{
    private static readonly DateMask IsoDate = new("yyyy-MM-dd");
    private static readonly DateMask IsoMinute = new("yyyy-MM-ddTHH:mm"), IsoSecond = new("yyyy-MM-ddTHH:mm:ss");

    private readonly DateMask[] masks;
    private readonly bool hasTime;

    public DateValue(string format, string[] masks) : base(format)
    {
        this.masks = Array.ConvertAll(masks.Length > 0 ? masks : [MaskFor(new Pattern(Body).MaxLength)], mask => new DateMask(mask));
        hasTime = this.masks[0].HasTime;
    }

    /// <summary>Reads a date, or a date and time, as JSON holds it.</summary>
    public static DateTime? FromIso(string? text) => IsoDate.Parse(text) ?? IsoSecond.Parse(text) ?? IsoMinute.Parse(text);

    public static string ToIso(DateTime time) => time.ToString("s", CultureInfo.InvariantCulture);

    public static string ToIso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public DateTime? Parse(ReadOnlySpan<char> text)
    {
        foreach (var mask in masks)
        {
            if (mask.Parse(text) is { } time)
            {
                return time;
            }
        }

        return null;
    }

    public override int Extent(ReadOnlySpan<char> text, MtSyntax syntax) => Math.Min(masks[0].Length, text.Length);

    public override bool Accepts(JsonNode json) => StringOf(json)?.Length > IsoDate.Length == hasTime;

    public override JsonNode? ToJson(MtNode node) => Parse(node.Span) is { } time ? Iso(time) : node.Span.ToString();

    public override JsonObject Schema() => hasTime
        ? new() { ["type"] = "string", ["pattern"] = @"^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$" }
        : new() { ["type"] = "string", ["format"] = "date", ["pattern"] = @"^\d{4}-\d\d-\d\d$" };

    protected override bool Verify(MtReader reader, ReadOnlySpan<char> text, int at)
    {
        if (Parse(text) is null)
        {
            reader.Error(at, FieldFindings.BadDate, MtTree.Excerpt(text), $"{masks[0]}");
            return false;
        }

        return true;
    }

    protected override bool WriteValue(MtWriter writer, JsonNode json)
    {
        var mask = masks[0];
        if (StringOf(json) is not { } iso || FromIso(iso) is not { } time || iso.Length > IsoDate.Length != hasTime)
        {
            return writer.Mismatch(json, hasTime ? "YYYY-MM-DDTHH:MM:SS" : "YYYY-MM-DD");
        }

        if (!mask.Holds(time))
        {
            return writer.Mismatch(json, "1950-01-01 … 2049-12-31");
        }

        writer.Append(mask.Format(time));
        return true;
    }

    protected override JsonNode Generate(Random? random) =>
        Iso(new DateTime(2031, 3, 5, 10, 30, 0).AddDays(random?.Next(-9000, 6000) ?? 0).AddMinutes(random?.Next(600) ?? 0));

    private string Iso(DateTime time) => hasTime ? ToIso(time) : ToIso(DateOnly.FromDateTime(time));

    private static string MaskFor(int digits) => digits is 6 or 10 ? "yyMMddHHmm"[..digits] : "yyyyMMddHHmmss"[..digits];
}
