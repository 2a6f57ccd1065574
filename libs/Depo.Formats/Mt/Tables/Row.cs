using System.Text.Json.Nodes;

namespace Depo.Formats.Mt;

internal enum Presence
{
    Mandatory,
    Optional,

    /// <summary>Optional, but a new message that has no value for it still carries it, empty.</summary>
    Blank,
}

/// <summary>A check across the fields of a message, a group or one field. It reports through the nodes at fault.</summary>
internal delegate void Rule(MtNode node);

/// <summary>One line of a layout's table.</summary>
/// <param name="Name">Its public name in JSON.</param>
internal abstract record Row(string Name)
{
    public Presence Presence { get; init; }

    public bool Repeats { get; init; }

    /// <summary>Whether it can bear on a status or a position, so that a message with a fault in it must not be acted on.</summary>
    public bool Decides { get; init; } = true;

    /// <summary>What it holds, for the schema and the reference pages.</summary>
    public string? Meaning { get; init; }

    public Rule[] Rules { get; init; } = [];

    /// <summary>The tag that a finding about its absence names.</summary>
    public abstract string Tag { get; init; }

    /// <summary>As a finding's text names it.</summary>
    public abstract string Label { get; }
}

internal enum FieldKind
{
    Tagged,
    Keyword,

    /// <summary>Known by its place in a value.</summary>
    Part,
}

/// <summary>A value under a tag, under a keyword, or in its place among the parts of another value.</summary>
internal sealed record Field(FieldKind Kind, string Tag, string Name, Value Value) : Row(Name)
{
    /// <summary>The JSON names under which a parsed message keeps what its table has no row for.</summary>
    public const string UnknownName = "unknownFields", UnparsedName = "unparsed", OrderName = "fieldOrder", SpellingsName = "spellings";

    public static readonly Field UnknownTag = new(FieldKind.Tagged, "", UnknownName, new LinesValue("*z")) { Repeats = true };
    public static readonly Field UnknownKeyword = UnknownTag with { Kind = FieldKind.Keyword };
    public static readonly Field Unparsed = new(FieldKind.Part, "", UnparsedName, UnknownTag.Value);

    public override string Tag { get; init; } = Tag;

    /// <summary>ISO 15022's <c>SEME</c> in <c>:20C::SEME//</c>.</summary>
    public string? Qualifier { get; init; }

    /// <summary>Other tags or keywords under which it is read.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>The sibling row whose repetitions it counts.</summary>
    public string? Counts { get; init; }

    /// <summary>What is written when the draft has no value for it.</summary>
    public string? Default { get; init; }

    public override string Label => Kind switch
    {
        FieldKind.Part => Name,
        FieldKind.Keyword => $"{Tag} ({Name})",
        _ => Qualifier is null ? $":{Tag}: ({Name})" : $":{Tag}::{Qualifier} ({Name})",
    };

    /// <summary>What a tagged field starts with: <c>:30A:</c> or <c>:20C::SEME</c>.</summary>
    public string OpeningWith(string tag) => Qualifier is null ? $":{tag}:" : $":{tag}::{Qualifier}";

    public Field Also(params string[] aliases) => this with { Aliases = aliases };

    public Field Defaulting(string value) => this with { Default = value };

    public bool HasKey(ReadOnlySpan<char> key)
    {
        if (key.SequenceEqual(Tag))
        {
            return Kind != FieldKind.Part;
        }

        foreach (var alias in Aliases)
        {
            if (key.SequenceEqual(alias))
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>Rows of which a message has one, such as the letter options of a tag. Those that share a name differ by their value.</summary>
internal sealed record Choice(Row[] Options) : Row(Options[0].Name)
{
    public override string Tag { get; init; } =
        Options.All(option => option.Tag == Options[0].Tag) || !char.IsAsciiDigit(Options[0].Tag.FirstOrDefault())
            ? Options[0].Tag
            : Options[0].Tag[..2] + "a";

    public override string Label => string.Join(" / ", Options.Select(option => option.Label));

    /// <summary>The option that writes a value given under a name.</summary>
    public Row For(string name, JsonNode? json)
    {
        Row? first = null;
        foreach (var option in Options)
        {
            if (option.Name == name)
            {
                if (json is not null && option is Field field && field.Value.Accepts(json))
                {
                    return option;
                }

                first ??= option;
            }
        }

        return first ?? throw new ArgumentException($"No option is named {name}.", nameof(name));
    }
}

internal static class RowModifiers
{
    public static T Optional<T>(this T row) where T : Row => (T)((Row)row with { Presence = Presence.Optional });

    public static T Blank<T>(this T row) where T : Row => (T)((Row)row with { Presence = Presence.Blank });

    /// <summary>One or more, as a JSON array. With <see cref="Optional"/>: any number.</summary>
    public static T Repeated<T>(this T row) where T : Row => (T)((Row)row with { Repeats = true });

    /// <summary>Makes every fault in it, or in any of its members, only a warning in a message from the depository.</summary>
    public static T DecidesNothing<T>(this T row) where T : Row => (T)(row is Choice choice
        ? choice with { Decides = false, Options = Array.ConvertAll(choice.Options, DecidesNothing) }
        : (Row)row with { Decides = false });

    public static T Means<T>(this T row, string meaning) where T : Row => (T)((Row)row with { Meaning = meaning });

    public static T Checked<T>(this T row, params Rule[] rules) where T : Row => (T)((Row)row with { Rules = [.. row.Rules, .. rules] });
}
