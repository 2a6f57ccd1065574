using Depo.Contracts;
using Depo.Formats;

namespace Depo.Domain;

/// <summary>
/// What a person typed to find instructions. It is compared only with values that every viewer may read, never with a document,
/// a tax number or free text, so whether something is found tells nothing that is masked.
/// </summary>
public sealed class SearchText(string typed)
{
    public const int ShortestFragment = 4;

    private const int MostDigitsOfName = 2;

    private readonly string? nameHash = NameHash.Of(typed);
    private readonly string bare = Bare(typed);

    public string Text { get; } = typed.Trim();

    /// <summary>A shorter text finds only whole values.</summary>
    public bool IsFragment => Text.Length >= ShortestFragment;

    /// <summary>A text with more digits is an id or a number, and is not worth reading the submissions for.</summary>
    public bool MayBeName => bare.Any(char.IsLetter) && bare.Count(char.IsDigit) <= MostDigitsOfName;

    /// <summary>The id and the references, by whose beginning or end an instruction is found at any age.</summary>
    public static IEnumerable<string> NamesOf(StatusProjection projection) =>
        Plain(projection.Context.Id, projection.Context.Reference).Union(projection.References.Select(sent => sent.Reference));

    /// <summary>The other values by which it is found at any age, when one is given in full.</summary>
    public static IEnumerable<string> TermsOf(StatusProjection projection) =>
        Plain(projection.Context.Terms?.Isin, projection.Context.Terms?.Account, projection.Context.Terms?.RelatedReference);

    public bool IsKeyOf(StatusProjection projection) =>
        NamesOf(projection).Concat(TermsOf(projection)).Contains(Text, StringComparer.OrdinalIgnoreCase);

    public bool BeginsNameOf(StatusProjection projection) =>
        NamesOf(projection).Any(name => name.StartsWith(Text, StringComparison.OrdinalIgnoreCase));

    public bool Finds(StatusProjection projection) => FindsCounterpartyOf(projection) || ValuesOf(projection).Any(IsIn);

    /// <summary>By its code, BIC or account, the code of its standing instruction, or its whole name where the terms have that.</summary>
    public bool FindsCounterpartyOf(StatusProjection projection) =>
        (projection.Context.Frozen?.Entries ?? []).Any(used => used.Table == FirmTable.Ssis && IsIn(used.Code))
        || (projection.Context.Terms is { } terms
            && (IsIn(terms.Counterparty) || IsIn(terms.CounterpartyBic) || IsIn(terms.CounterpartyAccount)
                || (nameHash is not null && terms.CounterpartyNameHash == nameHash)));

    /// <summary>Spaces, signs and letter case do not count. A short text must be a whole word of the name.</summary>
    public bool FindsName(string? name) => name is not null && MayBeName && (bare.Length >= ShortestFragment
        ? Bare(name).Contains(bare, StringComparison.Ordinal)
        : name.Split().Select(Bare).Contains(bare));

    private static IEnumerable<string> Plain(params string?[] values) =>
        values.OfType<string>().Where(value => value.Length <= 64 && !value.Any(char.IsControl));

    private static string Bare(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant().Replace('Ё', 'Е');

    private static IEnumerable<string?> ValuesOf(StatusProjection projection)
    {
        var context = projection.Context;
        return
        [
            context.Id, context.Reference, context.Terms?.Isin, context.Terms?.Account, context.Terms?.DealReference,
            context.Terms?.RelatedReference,
            .. (context.Terms?.Shares ?? []).Select(share => share.Account),
            .. (context.PointTerms?.Values ?? []).SelectMany(point => (string?[])[point.Isin, point.Account]),
            .. projection.Entries.SelectMany(entry => (string?[])[entry.Reference, entry.Reply?.DepositoryReference]),
        ];
    }

    private bool IsIn(string? value) => IsFragment
        ? value?.Contains(Text, StringComparison.OrdinalIgnoreCase) == true
        : Text.Equals(value, StringComparison.OrdinalIgnoreCase);
}
