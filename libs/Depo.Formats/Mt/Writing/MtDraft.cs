using System.Globalization;
using System.Text.Json.Nodes;
using Depo.Contracts;

namespace Depo.Formats.Mt;

/// <summary>
/// The fields of a new message, each remembering the property of the submission that it came from, so that a finding names
/// <c>security.isin</c> and not a tag. Paths are dotted, with numbers for the items of a list.
/// </summary>
internal sealed class MtDraft
{
    private readonly List<(string Path, string Origin, bool IsReserved)> origins = [];
    private readonly List<(string Path, string Origin)> mirrored = [];
    private readonly List<Finding> findings = [];

    public JsonObject Fields { get; } = [];

    public IReadOnlyList<Finding> Findings => findings;

    /// <summary>
    /// Sets a field from a property. A null sets nothing, but a finding that the field is missing still names the property.
    /// </summary>
    /// <param name="origin">Null for a value of the platform's own.</param>
    public MtDraft Set(string path, JsonNode? value, string? origin)
    {
        origins.Add((path, origin ?? $"fields.{path}", true));
        return Put(path, value);
    }

    public MtDraft Set(string path, DateOnly? date, string? origin) =>
        Set(path, date is { } day ? DateValue.ToIso(day) : (JsonNode?)null, origin);

    /// <summary>Sets a list whose items have the same names as the property's, so that a finding names the item's own value.</summary>
    public MtDraft Mirror(string path, JsonArray? items, string origin)
    {
        mirrored.Add((path, origin));
        return Set(path, items is { Count: > 0 } ? items : null, origin);
    }

    /// <summary>Says which property a finding about a whole field or group names, without setting or reserving it.</summary>
    public MtDraft Attribute(string path, string origin)
    {
        origins.Add((path, origin, false));
        return this;
    }

    /// <summary>
    /// Sets a field that is not yet set. Call it after <see cref="Merge(JsonObject)"/> for what <c>fields</c> may override.
    /// </summary>
    public MtDraft Default(string path, JsonNode? value) => value is not null && Get(path) is null ? Put(path, value) : this;

    public JsonNode? Get(string path)
    {
        JsonNode? node = Fields;
        foreach (var name in path.Split('.'))
        {
            node = node switch
            {
                JsonArray items when int.TryParse(name, out var index) && index < items.Count => items[index],
                JsonObject members => members[name],
                _ => null,
            };
        }

        return node;
    }

    /// <summary>Adds a submission's own <c>fields</c>. Giving there what a property sets is an error.</summary>
    public MtDraft Merge(JsonObject? fields)
    {
        if (fields is not null)
        {
            Merge(Fields, fields, "");
        }

        return this;
    }

    /// <summary>Reports a term of the settlement that the message has no way to say.</summary>
    public MtDraft Inexpressible(string property, bool isGiven, string message) =>
        isGiven ? Add(DraftFindings.Inexpressible.Error(property, message)) : this;

    /// <summary>Reports a value that the message has no place for and that changes nothing about the settlement.</summary>
    public MtDraft Unused(string property, bool isGiven, string message) =>
        isGiven ? Add(DraftFindings.Unused.Warning(property, message)) : this;

    public MtDraft Add(Finding finding)
    {
        findings.Add(finding);
        return this;
    }

    /// <summary>
    /// The property behind a path that starts with <c>fields</c>: that of the nearest field set at or above it, else below it.
    /// </summary>
    public string OriginOf(string fullPath)
    {
        var path = fullPath.StartsWith("fields.", StringComparison.Ordinal) ? fullPath["fields.".Length..] : null;
        if (path is null)
        {
            return fullPath;
        }

        if (mirrored.Find(list => IsBelow(path, list.Path)) is ({ } listPath, var listOrigin))
        {
            return listOrigin + path[listPath.Length..];
        }

        var exact = origins.Find(origin => origin.Path == path).Origin;
        var above = origins.FindLast(origin => IsBelow(path, origin.Path) && origin.IsReserved).Origin;
        return exact ?? above ?? (Get(path) is null ? origins.Find(origin => IsBelow(origin.Path, path)).Origin : null) ?? fullPath;
    }

    public static bool IsBelow(string path, string ancestor) =>
        path.Length > ancestor.Length && path[ancestor.Length] == '.' && path.StartsWith(ancestor, StringComparison.Ordinal);

    private void Merge(JsonObject target, JsonObject source, string parent)
    {
        foreach (var (name, value) in source)
        {
            var path = parent + name;
            var owner = origins.Find(origin => origin.IsReserved && origin.Path == path).Origin;
            if (value is JsonObject inner && owner is null && target[name] is null or JsonObject)
            {
                Merge((JsonObject)(target[name] ??= new JsonObject()), inner, path + ".");
            }
            else if (value is not null
                && (owner ?? origins.Find(origin => origin.IsReserved && IsBelow(origin.Path, path)).Origin) is { } property)
            {
                Add(MtFindings.AlreadySet.Error($"fields.{path}", property));
            }
            else if (value is not null)
            {
                target[name] = value.DeepClone();
            }
        }
    }

    private MtDraft Put(string path, JsonNode? value)
    {
        if (value is null)
        {
            return this;
        }

        var names = path.Split('.');
        JsonNode node = Fields;
        for (var i = 0; i < names.Length; i++)
        {
            var isLast = i == names.Length - 1;
            if (node is JsonArray items && int.TryParse(names[i], CultureInfo.InvariantCulture, out var index))
            {
                if (index >= items.Count)
                {
                    items.Add(Next());
                }

                node = items[Math.Min(index, items.Count - 1)] ?? value;
            }
            else if (node is JsonObject members)
            {
                node = isLast ? members[names[i]] = value : members[names[i]] ??= Next();
            }
            else
            {
                // The submission's own fields have another shape here, which writing reports.
                break;
            }

            JsonNode Next() => isLast ? value : char.IsAsciiDigit(names[i + 1][0]) ? new JsonArray() : new JsonObject();
        }

        return this;
    }
}

[FindingKinds]
internal static class DraftFindings
{
    public static readonly FindingKind Inexpressible = new(
        "term-not-in-message", "{0} has no way to say this", "в {0} это условие выразить нельзя");

    public static readonly FindingKind Unused = new(
        "value-not-in-message", "{0} has no place for this, so it is left out", "в {0} для этого значения нет места; оно не передаётся");
}
