namespace Depo.Formats.Mt;

/// <summary>Rows that make one JSON object: a message, a 16R/16S sequence, a repeating run of fields or keywords.</summary>
internal sealed record Group : Row
{
    /// <summary>What has been read is kept as one bit for each row.</summary>
    private const int MostRows = 64;

    public Group(string name, Row[] rows) : base(name)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows.Length, MostRows);
        Rows = rows;
        Tag = (rows.FirstOrDefault(row => row.Presence == Presence.Mandatory) ?? rows.FirstOrDefault())?.Tag ?? "";
        for (var i = 0; i < rows.Length; i++)
        {
            Required |= rows[i].Presence == Presence.Mandatory && rows[i] is not Field { Kind: FieldKind.Part } ? 1UL << i : 0;
            HasCounts |= rows[i] is Field { Counts: not null };
        }
    }

    public Row[] Rows { get; }

    public override string Tag { get; init; }

    /// <summary>The name in its 16R and 16S, where it is a sequence.</summary>
    public string? Block { get; init; }

    /// <summary>Where several sequences share a block name: the qualifiers, one of which a field inside this one has.</summary>
    public string[] Qualifiers { get; init; } = [];

    /// <summary>Whether its rows may come in any order without a warning.</summary>
    public bool IsUnordered { get; init; }

    public ulong Required { get; }

    public bool HasCounts { get; }

    public override string Label => Block is null ? $"{Tag} ({Name})" : $":16R:{string.Join(' ', [Block, .. Qualifiers])} ({Name})";

    /// <summary>Its rows, with each choice replaced by its options.</summary>
    public IEnumerable<Row> Members => Rows.SelectMany(row => row is Choice choice ? choice.Options : [row]);

    /// <summary>Its tagged fields at every depth.</summary>
    public TagIndex Tags => field ??= new TagIndex(this);

    public Group When(params string[] qualifiers) => this with { Qualifiers = qualifiers };

    public Group InAnyOrder() => this with { IsUnordered = true };

    /// <summary>The place of the row, or of the choice with an option, that has a name; -1 where there is none.</summary>
    public int IndexOf(string name) => Array.FindIndex(
        Rows, row => row.Name == name || (row is Choice choice && Array.Exists(choice.Options, option => option.Name == name)));
}
