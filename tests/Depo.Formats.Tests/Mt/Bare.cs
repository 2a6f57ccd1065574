using System.Text.Json.Nodes;
using Depo.Formats.Mt;

namespace Depo.Formats.Tests.Mt;

/// <summary>Fields without a header or a closing line, for testing a table alone.</summary>
internal static class Bare
{
    /// <summary>Findings that say a value did not keep its place, as opposed to those of rules across fields.</summary>
    private static readonly string[] Misreadings =
        ["stray-text", "unsafe-text", "bad-format", "bad-date", "bad-number", "unknown-field", "repeated-field"];

    public static MtTree Read(MtSyntax syntax, Group table, byte[] bytes, Flow flow = Flow.Out, bool isNew = false)
    {
        var reader = MtReader.Open(bytes, syntax, default, isNew);
        reader.Tree.Flow = flow;
        reader.SplitFields(0, reader.Text.Length);
        return reader.Finish(table);
    }

    /// <returns>The text written, the codes of all that went wrong with a value on the way, and the fields read back.</returns>
    public static (string Text, List<string> Refusals, JsonObject Read) RoundTrip(
        MtSyntax syntax, Group table, JsonObject fields, bool isNew)
    {
        var writer = new MtWriter(syntax, Flow.Both, isNew);
        writer.WriteFields(table, fields);
        var tree = Read(syntax, table, writer.ToBytes(), isNew ? Flow.Out : Flow.In, isNew);
        List<string> refusals =
        [
            .. writer.Findings.Concat(
                tree.Findings.Where(finding => Misreadings.Contains(finding.Code) && finding.Severity == Contracts.Severity.Error))
                .Select(finding => $"{finding.Field} {finding.Code}"),
            .. writer.FirstLost(tree) is { } lost ? [$"{writer.PathOf(lost)} lost"] : Array.Empty<string>(),
        ];
        return (writer.WrittenFrom(0), refusals, MtJson.ObjectOf(tree.Root, table));
    }
}
