using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Depo.Formats.Identifiers;
using Depo.Formats.Mt;
using Depo.Formats.Xml;

namespace Depo.Formats.Nsd.Swift;

/// <summary>Writes the blocks around a message's text: the inverse of <see cref="SwiftHeader.ToJson"/>.</summary>
internal sealed class SwiftHeaderWriter(MtWriter writer, JsonObject header)
{
    public static readonly string[] Names =
    [
        "textOnly", "direction", "sender", "receiver", "priority", "session", "sequence", "sentAt", "senderSession", "senderSequence",
        "deliveredAt", "user", "trailer", "system", "acknowledgement",
    ];

    /// <summary>All that stands before the fields.</summary>
    /// <param name="number">The type's three digits.</param>
    public void WriteOpening(ReadOnlySpan<char> number)
    {
        if (header["acknowledgement"] is { } acknowledgement)
        {
            WriteAcknowledgement(acknowledgement as JsonObject ?? []);
        }

        if (header["textOnly"]?.GetValueKind() != JsonValueKind.True)
        {
            WriteAddresses(number);
        }

        WriteTags("{3:", header["user"], "user");
        writer.Append("{4:\n");
    }

    public void WriteAcknowledgement(JsonObject source)
    {
        writer.Append("{1:");
        WritePart(source, "service", 3, "F21");
        WriteTerminal(source, "terminal");
        WriteTags("{4:", source["tags"] ?? new JsonObject(), "acknowledgement.tags");
    }

    public void WriteTrailers()
    {
        WriteTags("{5:", header["trailer"], "trailer");
        WriteTags("{S:", header["system"], "system");
        foreach (var (name, _) in header)
        {
            if (!Names.Contains(name))
            {
                writer.Add(FieldFindings.Unknown.Error($"header.{name}", name));
            }
        }
    }

    private void WriteAddresses(ReadOnlySpan<char> number)
    {
        var direction = TextOf(header["direction"]) ?? "input";
        var isOutput = direction == "output";
        if (!isOutput && direction != "input")
        {
            writer.Add(FieldFindings.UnknownCode.Error("header.direction", direction, "input, output"));
        }

        writer.Append("{1:F01");
        WriteTerminal(header, isOutput ? "receiver" : "sender");
        writer.Append(isOutput ? "{2:O" : "{2:I");
        writer.Append(number);
        if (isOutput)
        {
            // The sender's time of day comes before its date.
            var sent = Time("sentAt") ?? "0001010000";
            writer.Append(sent[6..] + sent[..6]);
            WritePart(header, "sender", SwiftHeader.AddressLength);
            WritePart(header, "senderSession", 4, "0000");
            WritePart(header, "senderSequence", 6, "000000");
            writer.Append(Time("deliveredAt") ?? sent);
        }
        else
        {
            WritePart(header, "receiver", SwiftHeader.AddressLength);
        }

        if (TextOf(header["priority"]) is { } priority)
        {
            WritePart(header, "priority", !isOutput && priority.Length is 2 or 4 or 5 ? priority.Length : 1);
        }

        writer.Append('}');
    }

    private void WriteTerminal(JsonObject source, string address)
    {
        WritePart(source, address, SwiftHeader.AddressLength);
        WritePart(source, "session", 4, "0000");
        WritePart(source, "sequence", 6, "000000");
        writer.Append('}');
    }

    private void WriteTags(string opening, JsonNode? node, string path)
    {
        if (node is JsonObject tags)
        {
            writer.Append(opening);
            foreach (var (tag, value) in tags)
            {
                WriteTag(tag, value, path);
            }

            writer.Append('}');
        }
        else if (node is not null)
        {
            writer.Add(FieldFindings.WrongJsonType.Error($"header.{path}", MtTree.Excerpt(node.ToJsonString()), "object"));
        }
    }

    private void WriteTag(string tag, JsonNode? value, string path)
    {
        if (value is JsonArray several)
        {
            foreach (var item in several)
            {
                WriteTag(tag, item, path);
            }

            return;
        }

        writer.Append('{');
        WriteInsideBraces(tag, path);
        writer.Append(':');
        WriteInsideBraces(TextOf(value) ?? "", path);
        writer.Append('}');
    }

    /// <summary>A brace would end the block, and what follows it would be read as another.</summary>
    private void WriteInsideBraces(string text, string path)
    {
        if (text.AsSpan().IndexOfAnyExceptInRange(' ', 'z') is >= 0 and var at)
        {
            writer.Add(XmlText.BadCharacter($"header.{path}", text[at]));
        }
        else
        {
            writer.Append(text);
        }
    }

    private void WritePart(JsonObject source, string name, int length, string? usual = null)
    {
        var text = TextOf(source[name]) ?? usual;
        var fits = text?.Length == length && IdentifierCharacters.AreCapitalsOrDigits(text);
        if (!fits)
        {
            writer.Add(text is null
                ? FieldFindings.Missing.Error($"header.{name}", name)
                : FieldFindings.BadFormat.Error($"header.{name}", MtTree.Excerpt(text), $"{length}!c"));
        }

        // Zeros keep the frame readable, so that the fields are still checked and this fault is told only once.
        writer.Append(fits ? text : new('0', length));
    }

    /// <summary>As YYMMDDHHMM. Ten digits that were no time when they were read are written as they came.</summary>
    private string? Time(string name)
    {
        var text = TextOf(header[name]);
        if (DateValue.FromIso(text) is { } time)
        {
            return time.ToString("yyMMddHHmm", CultureInfo.InvariantCulture);
        }

        if (text is null || (text.Length == 10 && IdentifierCharacters.AreCapitalsOrDigits(text)))
        {
            return text;
        }

        writer.Add(FieldFindings.BadDate.Error($"header.{name}", MtTree.Excerpt(text), "YYYY-MM-DDTHH:MM:SS"));
        return null;
    }

    private static string? TextOf(JsonNode? node) => Scalar.StringOf(node) ?? node?.ToJsonString();
}
