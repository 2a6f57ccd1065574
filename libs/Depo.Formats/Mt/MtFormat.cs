using System.Text.Json.Nodes;
using Depo.Contracts;

namespace Depo.Formats.Mt;

/// <summary>A dialect's MT messages: their tables, and the frame around the fields. The rest follows from these.</summary>
internal abstract class MtFormat
{
    public abstract MtSyntax Syntax { get; }

    public abstract IReadOnlyList<MtLayout> Layouts { get; }

    /// <summary>Reads one message with an <see cref="MtReader"/>.</summary>
    /// <param name="isNew">Whether we have just written it, so that nothing is tolerated.</param>
    public abstract MtMessage Read(MessageFile file, CheckContext context, bool isNew);

    /// <summary>The table for a draft; null where there is none.</summary>
    public virtual MtLayout? LayoutOf(MessageDraft draft) => Layouts.FirstOrDefault(
        layout => layout.Type.Type == draft.Type && (layout.Type.Subtype is null || layout.Type.Subtype == draft.Subtype));

    /// <summary>Writes a message as drafted. Findings name tags, or JSON paths where a value could not be written.</summary>
    public WrittenMessage Build(MessageDraft draft, CheckContext context) => Write(draft, context, null);

    /// <summary>Writes a new message, strictly. Findings name the properties that the fields came from.</summary>
    public WrittenMessage Render(string type, string? subtype, JsonObject? header, MtDraft draft, CheckContext context) =>
        Write(new MessageDraft(type, subtype, header, draft.Fields), context, draft);

    public JsonObject Schema(MessageType type) =>
        MtSchema.OfMessage(type, HeaderSchema(type), [.. LayoutsOf(type).Select(layout => layout.Table)]);

    public MessageDraft Template(MessageType type) => Template(LayoutsOf(type).First());

    public MessageDraft Template(MtLayout layout) =>
        new(layout.Type.Type, layout.Type.Subtype, ExampleHeader(layout.Type), MtExample.Of(layout));

    /// <summary>Writes the header, the fields through <see cref="MtWriter.WriteFields"/>, and the closing line.</summary>
    protected abstract MessageFile Frame(MtWriter writer, MtLayout layout, MessageDraft draft, CheckContext context);

    protected abstract JsonObject HeaderSchema(MessageType type);

    protected abstract JsonObject ExampleHeader(MessageType type);

    private IEnumerable<MtLayout> LayoutsOf(MessageType type) => Layouts.Where(layout => layout.Type.Name == type.Name);

    private WrittenMessage Write(MessageDraft draft, CheckContext context, MtDraft? origins)
    {
        if (LayoutOf(draft) is not { } layout)
        {
            return Unknown(draft);
        }

        var writer = new MtWriter(Syntax, layout.Type.Flow, isNew: origins is not null);
        var file = Frame(writer, layout, draft, context);
        var message = Read(file, context, writer.IsNew);
        var lost = writer.FirstLost(message.Tree);
        return lost is null && writer.Findings.Count == 0 && (origins is null || origins.Findings.Count + message.Findings.Count == 0)
            ? new WrittenMessage(file, message, message.Findings)
            : Explained(file, message, writer, lost, origins);
    }

    private WrittenMessage Unknown(MessageDraft draft)
    {
        var name = MtTree.Excerpt(draft.Subtype is null ? draft.Type : $"{draft.Type}/{draft.Subtype}");
        var field = Layouts.Any(known => known.Type.Type == draft.Type) ? "subtype" : "type";
        return WrittenMessage.Refused(
            FieldFindings.UnknownType.Error(field, name, string.Join(", ", Layouts.Select(known => known.Type.Name).Distinct())));
    }

    private static WrittenMessage Explained(MessageFile file, MtMessage message, MtWriter writer, JsonNode? lost, MtDraft? origins)
    {
        // A value that is read back as something else is the cause of whatever else is found in its place.
        var readBack = message.Tree.FindingPaths.Select(found => (found.Finding, Path: $"fields.{found.Path}".TrimEnd('.'))).ToList();
        if (lost is not null && !readBack.Exists(found => found.Finding.Severity == Severity.Error && found.Path == writer.PathOf(lost)))
        {
            writer.Fail(lost, MtFindings.UnsafeText, MtTree.Excerpt(Scalar.StringOf(lost) ?? lost.ToJsonString()));
        }

        var unwritten =
            writer.Findings.Where(finding => finding.Severity == Severity.Error).Select(finding => finding.Field ?? "").ToList();
        readBack.RemoveAll(found => found.Path != "fields"
            && unwritten.Exists(path => path == found.Path || MtDraft.IsBelow(path, found.Path) || MtDraft.IsBelow(found.Path, path)));
        var findings = origins is null
            ? [.. writer.Findings, .. readBack.Select(found => found.Finding)]
            : Attributed(origins, writer.Findings, readBack);
        return lost is null && unwritten.Count == 0 ? new WrittenMessage(file, message, findings) : WrittenMessage.Refused(findings);
    }

    private static List<Finding> Attributed(
        MtDraft origins, IReadOnlyList<Finding> unwritten, List<(Finding Finding, string Path)> readBack)
    {
        var refused = origins.Findings.Where(finding => finding.Severity == Severity.Error).Select(finding => finding.Field).ToHashSet();
        var inValues = unwritten.Select(finding => finding with { Field = origins.OriginOf(finding.Field ?? "") });
        var inMessage = readBack.Select(found => found.Finding with
        {
            Field = found.Path == "fields" ? found.Finding.Field : origins.OriginOf(found.Path),
            Line = null,
            Column = null,
        });
        return [.. origins.Findings, .. inValues.Concat(inMessage).Where(finding => !refused.Contains(finding.Field))];
    }
}
