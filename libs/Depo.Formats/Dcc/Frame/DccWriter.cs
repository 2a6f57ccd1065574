using System.Text.Json.Nodes;
using Depo.Formats.Mt;

namespace Depo.Formats.Dcc;

/// <summary>Writes the header, the closing line and the envelope around a message's fields.</summary>
internal static class DccWriter
{
    /// <summary>The names in a header's JSON. The last is derived when reading, and not written.</summary>
    public static readonly string[] HeaderNames =
    [
        "to", "from", "toAddress", "fromAddress", "priority", "sentAt", "envelope", "envelopeClient",
        .. Blocks.Names, "signature", "orderNumber",
    ];

    public static MessageFile Write(MtWriter writer, MtLayout layout, MessageDraft draft, CheckContext context)
    {
        var header = draft.Header ?? [];
        var channel = context.Channel;
        var number = layout.Type.Type[2..];
        CheckNames(writer, header);
        var (to, from) = Addresses(header, layout.Type.Flow, channel);
        if (DccLayouts.IsInBlocks(number))
        {
            var blocks = (JsonObject)header.DeepClone();
            blocks["basic"] ??= "F01DCLCRUMMAXXX0000000000";
            blocks["application"] ??= $"I{number}{(layout.Type.Flow == Flow.Out ? "CHASUS33" : "DCLCRUMM")}XXXXN";
            if (Text(blocks, "application") is { Length: > 3 } application && application[1..4] != number)
            {
                writer.Add(MtFindings.BadHeader.Error("header.application", MtTree.Excerpt(application), $"I{number}…"));
            }

            Blocks.Write(writer, blocks, layout.Table, draft.Fields);
            writer.Append('\n');
        }
        else
        {
            WriteLine(writer, "To: ", Text(header, "toAddress") ?? AddressOf(to), "to");
            WriteLine(writer, "From: ", Text(header, "fromAddress") ?? AddressOf(from), "from");
            WriteLine(writer, "Type: ", number, "type");
            WriteLine(writer, "Priority: ", Text(header, "priority") ?? "Z", "priority");
            WriteSentAt(writer, Text(header, "sentAt") ?? (context.Today is { } today ? DateValue.ToIso(today) : null));
            writer.WriteFields(layout.Table, draft.Fields);
            writer.Append(number == "593" ? "" : "-\n");
        }

        var body = writer.ToBytes();
        body = number == "593" ? [.. body, .. BinaryValue.BytesOf(draft.Fields[BinaryValue.Name]), .. "\r\n-\r\n"u8] : body;
        if (header["signature"] is { } signature)
        {
            body = [.. body, .. BinaryValue.BytesOf(signature)];
        }

        return to is null || from is null ? new MessageFile(body) : new MessageFile(body, Envelope(header, to, from, number, channel));
    }

    private static string? Text(JsonObject header, string name) => Scalar.StringOf(header[name]);

    private static void CheckNames(MtWriter writer, JsonObject header)
    {
        foreach (var (name, value) in header)
        {
            var expected = (name, Scalar.StringOf(value)) switch
            {
                _ when value is null => null,
                (_, null) => "\"…\"",
                ("to" or "from" or "envelopeClient", var text) when !DccAddress.IsIdentifier(text) => "\"xxxx\"",
                ("envelope", not (DccEnvelope.X400 or DccEnvelope.Email)) => "\"x400\" | \"email\"",
                ("signature", _) when BinaryValue.BytesOf(value).Length == 0 => "Base64",
                _ => null,
            };
            if (!HeaderNames.Contains(name))
            {
                writer.Add(MtFindings.UnknownName.Error($"header.{name}", MtTree.Excerpt(name), string.Join(", ", HeaderNames)));
            }
            else if (expected is not null)
            {
                writer.Add(MtFindings.WrongJson.Error($"header.{name}", MtTree.Excerpt(value?.ToJsonString()), expected));
            }
        }
    }

    /// <summary>What the header leaves out comes from the channel.</summary>
    private static (string? To, string? From) Addresses(JsonObject header, Flow flow, ChannelProfile? channel)
    {
        var (to, from) = (Text(header, "to"), Text(header, "from"));
        var isInbound = flow == Flow.In
            || (flow == Flow.Both && (DccAddress.IsDepository(from, channel) || (to is not null && !DccAddress.IsDepository(to, channel))));
        var depository = channel?.Receiver ?? DccAddress.Depository;
        return isInbound ? (to ?? channel?.Sender, from ?? depository) : (to ?? depository, from ?? channel?.Sender);
    }

    private static byte[] Envelope(JsonObject header, string to, string from, string number, ChannelProfile? channel)
    {
        var isEmail = (Text(header, "envelope") ?? channel?.Setting(DccSettings.Envelope)) == DccEnvelope.Email;
        var client = isEmail ? Text(header, "envelopeClient") ?? channel?.Setting(DccSettings.EnvelopeClient) : null;
        var envelope = DccAddress.IsDepository(from, channel)
            ? new DccEnvelope(client ?? to, from, number, isEmail)
            : new(to, client ?? from, number, isEmail);
        return envelope.ToBytes(channel);
    }

    private static void WriteSentAt(MtWriter writer, string? iso)
    {
        if (iso is null)
        {
            return;
        }

        var (mask, time) = (iso.Contains('T') ? DccHeader.TimeMask : DateMask.Short, DateValue.FromIso(iso));
        if (time is null || !mask.Holds(time.Value))
        {
            writer.Add(FieldFindings.BadDate.Error("header.sentAt", MtTree.Excerpt(iso), "YYYY-MM-DDTHH:MM:SS (1950–2049)"));
        }

        // Any date keeps the line readable, so that this fault is told only once.
        writer.Append($"Date/Time: {mask.Format(time ?? DateTime.UnixEpoch)}\n");
    }

    private static string? AddressOf(string? identifier) =>
        DccAddress.IsIdentifier(identifier) ? $"{identifier}{DccAddress.Route}{identifier}>" : identifier;

    /// <summary>A line without a value is left out, for the reading back to report.</summary>
    private static void WriteLine(MtWriter writer, string label, string? value, string name)
    {
        if (value.AsSpan().ContainsAny('\r', '\n'))
        {
            writer.Add(MtFindings.UnsafeText.Error($"header.{name}", MtTree.Excerpt(value)));
        }
        else if (value is not null)
        {
            writer.Append($"{label}{value}\n");
        }
    }
}
