using System.Text;
using System.Text.Json.Nodes;

namespace Depo.Formats.Mt;

/// <summary>A value whose long lines are cut on writing and joined on reading, so that no character is added or lost.</summary>
internal sealed record Wrapped : Value
{
    private readonly LineLimits limits;
    private readonly Value value;
    private readonly string marker;
    private readonly string[] lineStarts;

    /// <param name="marker">
    /// What starts a continuing line; empty where every line continues but those with <paramref name="lineStarts"/>.
    /// </param>
    public Wrapped(string lines, Value value, string marker, string[] lineStarts)
    {
        Prefix = lines[..lines.AsSpan().IndexOfAnyInRange('0', '9')];
        limits = LineLimits.Parse(lines[Prefix.Length..]);
        (Format, this.value, this.marker, this.lineStarts, Width) = (lines, value, marker, lineStarts, limits.Width);
    }

    public override string Format { get; }

    public override string Prefix { get; }

    /// <summary>Where lines are written shorter than they are read.</summary>
    public int Width { get; init; }

    public Value Inner => value;

    public override Group? Members => value.Members;

    public override void Read(MtReader reader, int start, int end)
    {
        if (!reader.SkipPrefix(Prefix, ref start, end))
        {
            reader.Error(start, FieldFindings.BadFormat, MtTree.Excerpt(reader.Slice(start, end)), Format);
        }

        var text = reader.Slice(start, end);
        limits.Check(reader, text, start);
        var joined = -1;
        var from = 0;
        for (var at = text.IndexOf('\n'); at >= 0; at = text[(at + 1)..].IndexOf('\n') is >= 0 and var next ? at + 1 + next : -1)
        {
            if (Continues(text[(at + 1)..]))
            {
                joined = joined < 0 ? reader.Tree.Length : joined;
                reader.Join(start + from, start + at);
                from = at + 1 + marker.Length;
            }
        }

        if (joined >= 0)
        {
            reader.Join(start + from, end);
            (start, end) = (joined, reader.Tree.Length);
        }

        reader.Narrow(start, end);
        value.Read(reader, start, end);
    }

    public override JsonNode? ToJson(MtNode node) => value.ToJson(node);

    public override void Write(MtWriter writer, JsonNode json)
    {
        writer.AppendPrefix(Prefix);
        var start = writer.Length;
        value.Write(writer, json);
        var broken = Break(writer.WrittenFrom(start));

        // Long lines are tolerated in a parsed message and too many are not, so it keeps them where breaking would overfill the field.
        if (writer.IsNew || broken.AsSpan().Count('\n') < limits.Lines || writer.Flow == Flow.In)
        {
            writer.Truncate(start);
            writer.Append(broken);
        }
    }

    public override JsonObject Schema() => value.Schema();

    public override JsonNode Example(Random? random) => value.Example(random);

    public override bool Accepts(JsonNode json) => value.Accepts(json);

    private bool Continues(ReadOnlySpan<char> line)
    {
        foreach (var start in lineStarts)
        {
            if (line.StartsWith(start))
            {
                return false;
            }
        }

        return line.StartsWith(marker);
    }

    private string Break(string text)
    {
        var broken = new StringBuilder();
        foreach (var line in text.Split('\n'))
        {
            var rest = line.AsSpan();
            for (var room = Width; rest.Length > room && BreakPoint(rest, room) is > 0 and var at; room = Width - marker.Length)
            {
                broken.Append(rest[..at]).Append('\n').Append(marker);
                rest = rest[at..];
            }

            broken.Append(rest).Append('\n');
        }

        return broken.ToString(0, broken.Length - 1);
    }

    private int BreakPoint(ReadOnlySpan<char> line, int room)
    {
        if (marker.Length > 0)
        {
            return room;
        }

        var at = LineLimits.SafeBreak(line, room, ":-");
        while (at > 0 && !Continues(line[at..]))
        {
            at = LineLimits.SafeBreak(line, at - 1, ":-");
        }

        return at;
    }
}
