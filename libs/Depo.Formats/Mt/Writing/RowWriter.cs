using System.Text.Json;
using System.Text.Json.Nodes;

namespace Depo.Formats.Mt;

/// <summary>Writes a JSON object by the rows of its table: in their order, or in the order that it was parsed in.</summary>
/// <param name="start">Where the outermost object of a field's keywords starts.</param>
internal sealed class RowWriter(MtWriter writer, KeywordStyle? style, int start)
{
    public static void Write(MtWriter writer, Group group, JsonNode json, KeywordStyle? style) =>
        new RowWriter(writer, style, writer.Length).WriteObject(group, json);

    private void WriteObject(Group group, JsonNode json)
    {
        if (json is not JsonObject members)
        {
            writer.Mismatch(json, $"{{{string.Join(", ", group.Members.Select(row => row.Name).Distinct())}}}");
            return;
        }

        // For each row, the name of the member that gives its value.
        var names = new string?[group.Rows.Length];
        var hasExtras = false;
        foreach (var (name, value) in members)
        {
            var index = group.IndexOf(name);
            if (index < 0)
            {
                hasExtras |= IsExtra(group, members, name);
            }
            else if (value is not null && names[index] is { } rival && members[rival] is not null)
            {
                writer.Fail(value, MtFindings.ForbiddenWith, name, rival);
            }
            else if (value is not null || (!writer.IsNew && names[index] is null))
            {
                names[index] = name;
            }
        }

        var written = hasExtras ? WriteInParsedOrder(group, members) : null;
        for (var index = 0; index < names.Length; index++)
        {
            if (names[index] is { } name)
            {
                WriteRest(group, members, name, members[name], index, written);
            }
            else
            {
                WriteAbsent(group.Rows[index], members);
            }
        }

        foreach (var name in (string[])[Field.UnparsedName, Field.UnknownName])
        {
            if (hasExtras && members[name] is { } value)
            {
                WriteRest(group, members, name, value, -1, written);
            }
        }
    }

    private bool IsExtra(Group group, JsonObject members, string name)
    {
        if (!writer.IsNew && name is Field.UnknownName or Field.UnparsedName or Field.OrderName or Field.SpellingsName)
        {
            return true;
        }

        // A new message is normalised, so how a parsed one was ordered and spelt is passed over.
        if (name is not (Field.OrderName or Field.SpellingsName))
        {
            var known = group.Members.Select(row => row.Name).Distinct().ToArray();
            var suggested = NearestName.Among(known, name) ?? string.Join(", ", known);
            writer.Add(MtFindings.UnknownName.Error($"{writer.PathOf(members)}.{name}", MtTree.Excerpt(name), suggested));
        }

        return false;
    }

    /// <returns>How many values of each name it wrote.</returns>
    private Dictionary<string, int> WriteInParsedOrder(Group group, JsonObject members)
    {
        var written = new Dictionary<string, int>();
        foreach (var name in (members[Field.OrderName] as JsonArray ?? []).Select(Scalar.StringOf).OfType<string>())
        {
            if (members.TryGetPropertyValue(name, out var value) && RowFor(group, group.IndexOf(name), name, value) is { } row)
            {
                var done = written.GetValueOrDefault(name);
                if (row.Repeats ? value is JsonArray items && done < items.Count : done == 0)
                {
                    WriteRow(row, row.Repeats ? value?[done] : value, members);
                    written[name] = done + 1;
                }
            }
        }

        return written;
    }

    private void WriteRest(Group group, JsonObject members, string name, JsonNode? value, int index, Dictionary<string, int>? written)
    {
        var done = written?.GetValueOrDefault(name) ?? 0;
        switch (RowFor(group, index, name, value))
        {
            case { Repeats: true } row when value is JsonArray items:
                for (var i = done; i < items.Count; i++)
                {
                    WriteRow(row, items[i], members);
                }

                break;
            case { Repeats: true } when value is not null:
                writer.Mismatch(value, "[…]");
                break;
            case { Repeats: false } row when done == 0:
                WriteRow(row, value, members);
                break;
        }
    }

    private Row? RowFor(Group group, int index, string name, JsonNode? value) =>
        index >= 0 ? group.Rows[index] is Choice choice ? choice.For(name, value) : group.Rows[index]
        : name == Field.UnparsedName ? Field.Unparsed
        : name == Field.UnknownName ? style is null ? Field.UnknownTag : Field.UnknownKeyword
        : null;

    private void WriteAbsent(Row row, JsonObject members)
    {
        if (row is Field { Counts: { } counted })
        {
            var count = members[counted] is JsonArray items ? items.Count : members[counted] is null ? 0 : 1;
            if (count > 0 || row.Presence == Presence.Mandatory)
            {
                WriteRow(row, (decimal)count, members);
            }
        }
        else if (row is Field { Default: { } value } && (writer.IsNew || row.Presence != Presence.Optional))
        {
            WriteRow(row, value, members);
        }
        else if (row is Field { Presence: Presence.Blank } field && (writer.IsNew || field.Kind == FieldKind.Part))
        {
            WriteRow(row, null, members);
        }
    }

    private void WriteRow(Row row, JsonNode? json, JsonObject members)
    {
        if (row is Group group && json is not null)
        {
            WriteMarker(":16R:", group.Block);
            WriteObject(group, json);
            WriteMarker(":16S:", group.Block);
        }
        else if (row.Name == Field.UnknownName && json is not null)
        {
            WriteUnknown((Field)row, json);
        }
        else if (row is Field field && !(field.Value is FlagValue && json?.GetValueKind() is null or JsonValueKind.False))
        {
            var spelling = field.Aliases.Length > 0 && !writer.IsNew
                ? Scalar.StringOf((members[Field.SpellingsName] as JsonObject)?[field.Name])
                : null;
            WriteField(field, spelling is not null && field.HasKey(spelling) ? spelling : field.Tag, json);
        }
    }

    private void WriteUnknown(Field field, JsonNode json)
    {
        if (json is JsonObject unknown && Scalar.StringOf(unknown["tag"]) is { Length: > 0 } tag && IsKey(tag))
        {
            WriteField(field, tag, unknown["value"]);
        }
        else
        {
            writer.Mismatch(json, "{tag, value}");
        }
    }

    private bool IsKey(string key) =>
        style is null ? FieldSplitter.TagLength($":{key}:") == key.Length + 2 : !key.AsSpan().ContainsAnyExcept(MtSyntax.Capitals + "_ ");

    private void WriteField(Field field, string key, JsonNode? json)
    {
        var before = writer.Length;
        if (field.Kind == FieldKind.Tagged)
        {
            writer.Append(field.OpeningWith(key));
            writer.ValueStart = writer.Length;
        }
        else if (field.Kind == FieldKind.Keyword && style is not null)
        {
            if (writer.Length > start && !style.RunTogether)
            {
                writer.Append('\n');
            }

            if (writer.Length > start || !style.BareFirst)
            {
                writer.Append(style.Mark);
            }

            writer.Append(key);
            writer.Append(style.Mark);
        }

        if (json is not null)
        {
            var valueStart = writer.Length;
            field.Value.Write(writer, json);

            // A new message leaves out an optional field that has nothing to say.
            if (writer.IsNew && field is { Presence: Presence.Optional, Value: not FlagValue }
                && (writer.Length == valueStart || Scalar.StringOf(json) is ""))
            {
                writer.Truncate(before);
                return;
            }
        }
        else if (field is { Kind: FieldKind.Part, Presence: not Presence.Optional } || field.Qualifier is not null)
        {
            writer.AppendPrefix(field.Value.Prefix);
        }

        if (field.Kind == FieldKind.Tagged)
        {
            writer.Append('\n');
        }
    }

    private void WriteMarker(string tag, string? block)
    {
        if (block is not null)
        {
            writer.Append($"{tag}{block}\n");
        }
    }
}
