using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Depo.Formats.Identifiers;

namespace Depo.Formats.Mt;

/// <summary>An exact decimal with its comma, which counts towards the length.</summary>
internal sealed record NumberValue : Scalar
{
    private const int DecimalDigits = 28;

    private readonly int maxLength;
    private readonly bool isSigned;

    public NumberValue(string format) : base(format)
    {
        isSigned = Body.StartsWith("[N]", StringComparison.Ordinal);
        maxLength = int.Parse(string.Concat(Body.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
    }

    /// <summary>Whether it is also read without its comma.</summary>
    public bool IsCommaOptional { get; init; }

    public static decimal? Parse(ReadOnlySpan<char> text)
    {
        var isNegative = text.StartsWith('N');
        text = text[(isNegative ? 1 : 0)..];
        UInt128 digits = 0;
        var comma = -1;
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]) && i <= DecimalDigits)
            {
                digits = (digits * 10) + (uint)(text[i] - '0');
            }
            else if (text[i] == ',' && comma < 0 && i > 0)
            {
                comma = i;
            }
            else
            {
                return null;
            }
        }

        var scale = (byte)(comma < 0 ? 0 : text.Length - comma - 1);
        return text.IsEmpty || digits >> 96 != 0
            ? null
            : new decimal((int)(uint)digits, (int)(uint)(digits >> 32), (int)(uint)(digits >> 64), isNegative, scale);
    }

    /// <summary>The exact value of a JSON number, or of a string that holds one; null where a decimal would round it.</summary>
    public static decimal? FromJson(JsonNode json)
    {
        if (json is JsonValue held && !held.TryGetValue(out JsonElement _) && held.TryGetValue(out decimal direct))
        {
            return direct;
        }

        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var text = json.GetValueKind() == JsonValueKind.Number ? json.ToJsonString() : StringOf(json);
        return decimal.TryParse(text, Styles, CultureInfo.InvariantCulture, out var value)
            && (text.Length < DecimalDigits && !text.AsSpan().ContainsAny('e', 'E')
                || Significant(text) == Significant(value.ToString(CultureInfo.InvariantCulture)))
            ? value
            : null;

        static string Significant(string number) => string.Concat(number.Split('e', 'E')[0].Where(char.IsAsciiDigit)).Trim('0');
    }

    public override int Extent(ReadOnlySpan<char> text, MtSyntax syntax) => text.Length - text.TrimStart("N0123456789,").Length;

    public override JsonNode? ToJson(MtNode node) => Parse(node.Span) is { } number ? number : node.Span.ToString();

    public override JsonObject Schema() => new()
    {
        ["type"] = new JsonArray("number", "string"),
        ["pattern"] = isSigned ? @"^-?\d+(\.\d+)?$" : @"^\d+(\.\d+)?$",
    };

    protected override bool Verify(MtReader reader, ReadOnlySpan<char> text, int at)
    {
        var digits = isSigned && text.StartsWith('N') ? text[1..] : text;
        var comma = digits.IndexOfAnyExcept(IdentifierCharacters.Digits);
        var isNumber = comma < 0
            ? IsCommaOptional && !digits.IsEmpty
            : comma > 0 && digits[comma] == ',' && IdentifierCharacters.AreDigits(digits[(comma + 1)..]);
        if (!isNumber || digits.Length > maxLength)
        {
            reader.Error(at, FieldFindings.BadNumber, MtTree.Excerpt(text), Body);
            return false;
        }

        return true;
    }

    protected override bool WriteValue(MtWriter writer, JsonNode json)
    {
        if (FromJson(json) is not { } number || (number < 0 && !isSigned))
        {
            return writer.Mismatch(json, isSigned ? "1234.56" : "1234.56 (≥ 0)");
        }

        var digits = Math.Abs(number).ToString(CultureInfo.InvariantCulture);
        digits = digits.Contains('.') ? digits.Replace('.', ',') : $"{digits},";
        writer.Append(number < 0 ? "N" : "");
        writer.Append(digits.Length > maxLength ? digits.TrimEnd('0') : digits);
        return true;
    }

    protected override JsonNode Generate(Random? random) =>
        random is null
            ? 1m
            : new decimal(random.Next(1, maxLength > 8 ? 9_999_999 : 10), 0, 0, false, (byte)random.Next(maxLength > 8 ? 3 : 1));

    protected override JsonNode FromSample(string sample) => decimal.Parse(sample, CultureInfo.InvariantCulture);
}
