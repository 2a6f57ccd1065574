using System.Text;
using Depo.Contracts;
using Depo.Formats.Mt;

namespace Depo.Formats.Dcc;

/// <summary>The .ENV file of a pair, in either of its forms (section 2.1.1).</summary>
/// <param name="Number">The type's three digits.</param>
internal readonly record struct DccEnvelope(string? To, string? From, string? Number, bool IsEmail)
{
    public const string X400 = "x400", Email = "email";

    private const int LongestLine = 256;

    /// <summary>Its findings stand at the start of the message, since lines are counted in that file.</summary>
    public static DccEnvelope Read(ReadOnlySpan<byte> file, DccHeader header, MtTree tree)
    {
        var envelope = default(DccEnvelope);
        Span<char> buffer = stackalloc char[LongestLine];
        file = MtDecoder.TrimStart(file).TrimEnd("\r\n\x1A"u8);
        foreach (var range in file.Split((byte)'\n'))
        {
            var bytes = file[range];
            ReadOnlySpan<char> line = buffer[..Encoding.Latin1.GetChars(bytes[..Math.Min(bytes.Length, LongestLine)], buffer)].Trim();
            var colon = line.IndexOf(':');
            var value = line[(colon + 1)..].TrimStart();
            switch (line[..Math.Max(colon, 0)])
            {
                case "To" when envelope.To is null && DccAddress.IdentifierOf(value, tree.Context.Channel) is { } to:
                    envelope = envelope with { To = to, IsEmail = value.Contains('@') };
                    break;
                case "From" when envelope.From is null && DccAddress.IdentifierOf(value, tree.Context.Channel) is { } from:
                    envelope = envelope with { From = from, IsEmail = envelope.To is null ? value.Contains('@') : envelope.IsEmail };
                    break;
                case "Subject" or "Type" when envelope.Number is null && value.TrimStart("MT") is { Length: 3 } number:
                    envelope = envelope with { Number = DccHeader.NumberOf(number) };
                    break;
                case "To" when IsAnother(envelope.To, DccAddress.IdentifierOf(value, tree.Context.Channel)):
                case "From" when IsAnother(envelope.From, DccAddress.IdentifierOf(value, tree.Context.Channel)):
                case "Subject" or "Type" when value.TrimStart("MT") is { Length: 3 } again
                    && IsAnother(envelope.Number, DccHeader.NumberOf(again)):
                    tree.Report(FieldFindings.Repeated.Error("envelope", MtTree.Excerpt(line), 1), 0);
                    break;
                case "To" or "From" or "Subject" or "Type":
                    break;
                case var _ when !line.IsEmpty:
                    tree.Report(DccFindings.BadEnvelope.Warning("envelope", MtTree.Excerpt(line), "To, From, Subject / Type"), 0);
                    break;
            }
        }

        // The forms that are expected are those that agree with the message.
        if (envelope.To is null)
        {
            ReportLine("To", file, tree, $"To: {FormsOf(header.To, tree)}");
        }

        if (envelope.From is null)
        {
            ReportLine("From", file, tree, $"From: {FormsOf(header.From, tree)}");
        }

        if (envelope.Number is null)
        {
            var number = header.Number ?? "520";
            ReportLine(envelope.IsEmail ? "Type" : "Subject", file, tree, $"Subject: MT{number} / Type: {number}");
        }

        return envelope;
    }

    /// <summary>It has three lines. Null where the last one could go on.</summary>
    public static bool? IsWhole(ReadOnlySpan<byte> file)
    {
        var text = Encoding.Latin1.GetString(file).TrimEnd('\u001a');
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Length;
        return lines < 3 ? false : text[^1] is '\n' or '>' ? true : null;
    }

    public byte[] ToBytes(ChannelProfile? channel)
    {
        const string Route = DccAddress.Route;
        var (to, from) = IsEmail ? (DccAddress.Email(To ?? "", channel), DccAddress.Email(From ?? "", channel)) : (To, From);
        return Encoding.UTF8.GetBytes(IsEmail
            ? $"To: {to}\r\nFrom: {from}\r\nType: {Number}\r\n"
            : $"To: {to}{Route}{to}>\r\nSubject: MT{Number}\r\nFrom: {from}{Route}{from}>\r\n");
    }

    /// <summary>Reports where it disagrees with the message's header.</summary>
    public void Compare(DccHeader header, MtTree tree)
    {
        if (Number is not null && header.Number is not null && Number != header.Number)
        {
            tree.Report(DccFindings.EnvelopeDisagrees.Error(IsEmail ? "Type" : "Subject", $"MT{Number}", $"MT{header.Number}"), 0);
        }

        Compare("To", To, header.To, tree);
        Compare("From", From, header.From, tree);
    }

    private static bool IsAnother(string? first, string? second) =>
        first is not null && second is not null && !DccAddress.AreSame(first, second);

    private static string FormsOf(string? stated, MtTree tree)
    {
        var identifier = stated ?? "…";
        return $"{identifier} <…/S={identifier}> / {DccAddress.Email(identifier, tree.Context.Channel)}";
    }

    // Quotes the line that is wrong or, where it is missing, the others.
    private static void ReportLine(string name, ReadOnlySpan<byte> file, MtTree tree, string expected)
    {
        var lines = Encoding.Latin1.GetString(file[..Math.Min(file.Length, LongestLine * 4)]).Split('\n', StringSplitOptions.TrimEntries);
        var found = Array.Find(lines, line => line.StartsWith($"{name}:", StringComparison.Ordinal)) ?? string.Join(", ", lines);
        tree.Report(DccFindings.BadEnvelope.Error(name, MtTree.Excerpt(found), expected), 0);
    }

    private void Compare(string name, string? own, string? stated, MtTree tree)
    {
        var channel = tree.Context.Channel;
        var (isDepository, statesDepository) = (DccAddress.IsDepository(own, channel), DccAddress.IsDepository(stated, channel));
        if (own is null || stated is null || (isDepository && statesDepository) || DccAddress.AreSame(own, stated))
        {
            return;
        }

        // In the e-mail form a client has a longer identifier, which only the channel can tie to the one in the header.
        var alias = channel?.Setting(DccSettings.EnvelopeClient);
        var mayBeAlias = IsEmail && !isDepository && !statesDepository;
        if (!mayBeAlias || (alias is null ? own.Length <= stated.Length : !DccAddress.AreSame(own, alias)))
        {
            tree.Report(DccFindings.EnvelopeDisagrees.Error(name, own, stated), 0);
        }
        else if (alias is null && !own.StartsWith(stated, StringComparison.OrdinalIgnoreCase))
        {
            // What comes in for an identifier that the channel does not know may be another client's.
            var severity = name == "To" && channel is not null ? Severity.Error : Severity.Warning;
            tree.Report(DccFindings.EnvelopeDisagrees.Create(severity, name, own, stated), 0);
        }
    }
}
