using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Depo.Contracts;

namespace Depo.Formats.Mt;

/// <summary>
/// Writes one message. It remembers every value that it writes, so that the message, read back, can be held against them:
/// text that turned into a tag or a keyword on the way is found whatever the grammar.
/// </summary>
internal sealed class MtWriter(MtSyntax syntax, Flow flow, bool isNew)
{
    private readonly StringBuilder text = new();
    private readonly List<Finding> findings = [];

    // Each with its text as it was before any line was broken.
    private readonly List<(string Text, JsonNode Json)> values = [];
    private JsonObject? fields;

    /// <summary>Whether the message is written for the first time, and not again from what was parsed.</summary>
    public bool IsNew => isNew;

    public Flow Flow => flow;

    public int Length => text.Length;

    /// <summary>Where the value of the field being written starts.</summary>
    public int ValueStart { get; set; }

    /// <summary>Each names its value by a JSON path that starts with <c>fields</c> or <c>header</c>.</summary>
    public IReadOnlyList<Finding> Findings => findings;

    private bool HasEnoughFindings => findings.Count >= MtTree.MostFindings;

    /// <summary>Writes each field, and a line feed after it.</summary>
    public void WriteFields(Group table, JsonObject json)
    {
        fields = json;
        RowWriter.Write(this, table, json, null);
    }

    /// <summary>Appends punctuation or text that has been checked. A line feed becomes CR LF.</summary>
    public void Append(ReadOnlySpan<char> more) => text.Append(more);

    public void Append(char character) => text.Append(character);

    /// <summary>A part that has a line of its own is on the first when nothing precedes it.</summary>
    public void AppendPrefix(string prefix) => Append(Length == ValueStart ? prefix.TrimStart('\n') : prefix);

    public string WrittenFrom(int start) => text.ToString(start, Length - start);

    /// <summary>Takes back all that was written from an offset on.</summary>
    public void Truncate(int length) => text.Length = length;

    /// <summary>Appends someone's text, unless the code page lacks a character or a line would pass for something else.</summary>
    public bool AppendText(string value, JsonNode json, bool isMultiline)
    {
        var startsLine = Length > 0 && text[^1] == '\n';
        for (var at = 0; at < value.Length; at++)
        {
            var rest = value.AsSpan(at);
            if (startsLine && !MayStartLine(rest))
            {
                return Fail(json, MtFindings.UnsafeText, MtTree.Excerpt(value));
            }

            at += syntax.Run(rest, MtSyntax.Printable);
            startsLine = at < value.Length && value[at] == '\n';
            if (at < value.Length && (value[at] == '\r' || (startsLine && (!isMultiline || at == value.Length - 1))))
            {
                return Fail(json, MtFindings.UnsafeText, MtTree.Excerpt(value));
            }

            if (at < value.Length && !startsLine)
            {
                Add(OutsideCodePage(PathOf(json), value[at]));
                return false;
            }
        }

        Append(value);
        return true;
    }

    /// <summary>Notes that what was appended since an offset must be read back as one value.</summary>
    public void Expect(int start, JsonNode json)
    {
        if (start < Length)
        {
            values.Add((WrittenFrom(start), json));
        }
    }

    public bool TryGetText(JsonNode json, [NotNullWhen(true)] out string? value)
    {
        value = Scalar.StringOf(json);
        return value is not null || Mismatch(json, "\"…\"");
    }

    /// <summary>Reports JSON of the wrong shape, and returns false.</summary>
    /// <param name="expected">A specimen of the right shape.</param>
    public bool Mismatch(JsonNode json, string expected) => Fail(json, MtFindings.WrongJson, json.GetValueKind() switch
    {
        JsonValueKind.Object => "{…}",
        JsonValueKind.Array => "[…]",
        JsonValueKind.String => $"\"{MtTree.Excerpt(Scalar.StringOf(json))}\"",
        _ => MtTree.Excerpt(json.ToJsonString()),
    }, expected);

    /// <summary>Reports an error in a value, and returns false.</summary>
    public bool Fail(JsonNode json, FindingKind kind, params ReadOnlySpan<object?> arguments)
    {
        Add(kind.Error(PathOf(json), arguments));
        return false;
    }

    public void Warn(JsonNode json, FindingKind kind, params ReadOnlySpan<object?> arguments) => Add(kind.Warning(PathOf(json), arguments));

    public void Add(Finding finding)
    {
        // An error is never hidden behind warnings.
        if (!HasEnoughFindings || (finding.Severity == Severity.Error && Findings[^1].Severity != Severity.Error))
        {
            findings.Add(finding);
        }
    }

    public string PathOf(JsonNode json) => (HasEnoughFindings || ReferenceEquals(json, fields) ? null : json.Parent) switch
    {
        JsonArray items => string.Create(CultureInfo.InvariantCulture, $"{PathOf(items)}.{json.GetElementIndex()}"),
        JsonObject members => $"{PathOf(members)}.{json.GetPropertyName()}",
        _ => "fields",
    };

    /// <summary>What has been written, in the code page and with CR LF.</summary>
    public byte[] ToBytes()
    {
        var (bytes, lacking) = syntax.Encode(text.ToString());
        if (lacking is { } character && findings.Count == 0)
        {
            Add(OutsideCodePage("header", character));
        }

        return bytes;
    }

    /// <summary>The first value written that a tree does not hold, in its turn, as one whole value.</summary>
    public JsonNode? FirstLost(MtTree tree)
    {
        var found = 0;
        for (var i = 1; i < tree.Count && found < values.Count; i++)
        {
            var entry = tree.Entries[i];
            var awaited = values[found].Text;
            if (entry.Size == 1 && entry.End - entry.Start == awaited.Length
                && tree.Text.AsSpan(entry.Start, awaited.Length).SequenceEqual(awaited))
            {
                found++;
            }
        }

        return found < values.Count ? values[found].Json : null;
    }

    private Finding OutsideCodePage(string path, char character) => MtFindings.OutsideCodePage.Error(
        path, MtTree.Excerpt([character]), ((int)character).ToString("X4", CultureInfo.InvariantCulture), syntax.CodePageName);

    private bool MayStartLine(ReadOnlySpan<char> line) => line switch
    {
        ['\n', ..] or ['-'] or ['-', '}' or '\n', ..] => false,
        [':' or '-', ..] => Flow == Flow.In && (!IsNew || FieldSplitter.TagLength(line) == 0),
        _ => true,
    };
}
