using System.Text.Json.Nodes;
using Depo.Formats.Mt;
using Depo.Formats.Nsd.Swift;
using static Depo.Formats.Mt.Table;

namespace Depo.Formats.Nsd;

/// <summary>
/// SWIFT's acknowledgement or refusal with no message behind it. Its fields are what <c>header.acknowledgement</c> would be.
/// </summary>
internal static class NetworkReceipt
{
    public static MessageType Type { get; } =
        new(NsdDialect.DialectName, NsdMessage.Receipt, null, Flow.In, "The network's acknowledgement or refusal of a message");

    public static JsonObject Schema() => MtSchema.OfMessage(Type, new() { ["type"] = "object" }, [Message(
        Part("service", "3!c").Optional(),
        Part("terminal", "12!c", "Our address"),
        Part("session", "4!c").Optional(),
        Part("sequence", "6!c").Optional(),
        Part("tags", Parts(
            Part("177", "10!n", "The network's time").Optional(),
            Part("451", Code("1!n", "0", "1"), "0 if accepted, 1 if refused"),
            Part("405", "9c", "The error code").Optional(),
            Part("108", "16x", "Our reference").Optional())))]);

    public static MessageDraft Template() => new(Type.Type, null, [], new()
    {
        ["terminal"] = NsdFormat.OurAddress,
        ["tags"] = new JsonObject { ["177"] = "3103051030", ["451"] = "0", ["108"] = "N0000001" },
    });

    public static WrittenMessage Build(MessageDraft draft, CheckContext context)
    {
        var writer = new MtWriter(NsdFormat.Instance.Syntax, Flow.In, isNew: false);
        var blocks = new SwiftHeaderWriter(writer, draft.Header ?? []);
        blocks.WriteAcknowledgement(draft.Fields);
        blocks.WriteTrailers();
        var file = new MessageFile(writer.ToBytes());
        return writer.Findings.Count == 0 && NsdReader.Read(file.Body, context) is [var receipt, ..]
            ? new(file, receipt, receipt.Findings)
            : WrittenMessage.Refused(writer.Findings);
    }
}
