using Depo.Formats.Mt;

namespace Depo.Formats.Dcc;

/// <summary>Reads and checks a message with its envelope.</summary>
internal static class DccReader
{
    private const string Clearing = "RTSCLEARING";

    public static DccMessage Read(MessageFile file, MtSyntax syntax, CheckContext context, bool isNew)
    {
        var body = DccBody.Split(file.Body);
        var reader = MtReader.Open(body.Text.Span, syntax, context, isNew);
        var tree = reader.Tree;
        var header = DccBody.IsInBlocks(body.Text.Span) ? DccHeader.ReadBlocks(reader) : DccHeader.ReadLines(reader);
        DccEnvelope? envelope = file.Envelope is { } bytes ? DccEnvelope.Read(bytes.Span, header, tree) : null;
        envelope?.Compare(header, tree);
        var (to, from) = (header.To ?? envelope?.To, header.From ?? envelope?.From);
        tree.Flow = (from is null ? header.Number is "196" or "900" : DccAddress.IsDepository(from, context.Channel)) ? Flow.In : Flow.Out;
        SplitFields(reader, header, body);

        var layout = DccLayouts.Find(header.Number, reader.Peek("12"), SignsOf(reader));
        if (layout is null && header.Number is not null)
        {
            var (field, found) =
                header.Number == "598" ? ("12", $"MT598/{MtTree.Excerpt(reader.Peek("12"))}") : ("Type", $"MT{header.Number}");
            var known = string.Join(", ", DccLayouts.All.Select(other => other.Type.Name).Distinct());
            tree.Report(FieldFindings.UnknownType.Error(field, found, known), 0);
        }

        reader.Finish(layout?.Table);
        CheckAddresses(tree, header, layout?.Type.Flow ?? Flow.Both, to, from, envelope is { IsEmail: true } && header.Blocks is not null);
        CheckBinary(tree, body, file.Body.Span);
        return new DccMessage(tree, file.Body, header, envelope, body);
    }

    private static void SplitFields(MtReader reader, DccHeader header, DccBody body)
    {
        var text = reader.Text;
        if (header.Blocks is { } blocks)
        {
            blocks.SplitFields(reader);
        }
        else
        {
            var closing = body is { IsClosed: true, Binary: null } ? text.LastIndexOf("\n-") + 1 : text.Length;
            reader.SplitFields(header.End, Math.Max(header.End, closing));
            if (!body.IsClosed)
            {
                reader.Tree.Report(MtFindings.CutShort.Error(null, "-"), Math.Max(0, text.Length - 1));
            }
        }

        // More fields or another message must not pass for a signature: they would be lost.
        var after = MtDecoder.TrimStart(body.Signature.Span);
        if (after.StartsWith("To:"u8) || after.StartsWith("{1:"u8)
            || after is [(byte)':', >= (byte)'0' and <= (byte)'9', >= (byte)'0' and <= (byte)'9', ..]
            || after.TrimEnd("\r\n"u8).EndsWith("\n-"u8) || after.IndexOf("\r\n-\r\n"u8) >= 0)
        {
            var excerpt = MtTree.Excerpt(Encodings.Windows1251.GetString(after[..Math.Min(after.Length, 40)]));
            reader.Tree.Report(MtFindings.StrayText.Error(null, excerpt), text.Length);
        }
    }

    private static FormSigns SignsOf(MtReader reader)
    {
        var place = reader.Peek("87D");
        place = place.IndexOf('\n') is >= 0 and var end ? place[..end] : place;
        var processing = reader.Peek("72");
        var isCleared = false;
        foreach (var word in processing.Split('|'))
        {
            isCleared |= processing[word].Length == Clearing.Length && LookAlikes.StartsWith(processing[word], Clearing);
        }

        return new FormSigns(place[(place.IndexOf(' ') + 1)..].Trim(), isCleared, !reader.Peek("82C").IsEmpty);
    }

    /// <param name="isFromEmail">Whether the addresses come from an e-mail envelope.</param>
    private static void CheckAddresses(MtTree tree, DccHeader header, Flow allowed, string? to, string? from, bool isFromEmail)
    {
        var channel = tree.Context.Channel;
        var flow = allowed == Flow.Both ? tree.Flow : allowed;
        var (sender, receiver) = ((from, "From", header.FromAddress), (to, "To", header.ToAddress));
        var ((depository, depositoryField, depositoryAt), (client, clientField, clientAt)) =
            flow == Flow.In ? (sender, receiver) : (receiver, sender);
        if (depository is not null && !DccAddress.IsDepository(depository, channel))
        {
            var expected = channel?.Receiver ?? DccAddress.Depository;
            tree.Report(DccFindings.WrongAddress.Error(depositoryField, depository, expected), depositoryAt.Start.Value);
        }

        var isEmail = isFromEmail || tree.Text.AsSpan(clientAt).Contains('@');
        if (client is not null && (channel is null ? DccAddress.IsDepository(client, null) : !DccAddress.IsOurs(client, channel, isEmail)))
        {
            var ours = (isEmail ? channel?.Setting(DccSettings.EnvelopeClient) : null) ?? channel?.Sender ?? "xxxx";
            tree.Report(DccFindings.WrongAddress.Error(clientField, client, ours), clientAt.Start.Value);
        }
    }

    private static void CheckBinary(MtTree tree, DccBody body, ReadOnlySpan<byte> file)
    {
        if (body is { Binary: not null, IsClosed: true, Signature.IsEmpty: true } && file.EndsWith((byte)0x1A))
        {
            tree.Report(MtFindings.EndOfFileMark.Warning(null), tree.Length);
        }

        if (body is { Binary.Length: var length, IsClosed: true } && tree.Root["fileLength"] is { Integer: { } stated } field)
        {
            var isWhole = tree.Root["part"]["number"].Integer == 1 && tree.Root["part"]["more"].Integer is null or 0;
            if (isWhole ? length != stated : length > stated)
            {
                field.Error(DccFindings.WrongFileLength, stated, length);
            }
        }
    }
}
