using Depo.Domain;

namespace Depo.Storage;

/// <summary>Finds instructions of any age: by a whole value, or by the beginning or the end of an id or a reference.</summary>
public static class TimelineSearch
{
    private const string Name = "n", Term = "t", Ending = "e";

    /// <summary>
    /// By each id, reference, ISIN and account, in capitals, and then the time of intake. One that is no longer open is also listed by
    /// its id and references spelled backwards.
    /// </summary>
    public static Index<Timeline> ByValue { get; } = new("search", EntriesOf) { Revision = 2 };

    /// <summary>Those with this id or reference, newest first.</summary>
    public static Query<Timeline> Named(string name) => Starting(Keys.Prefix(Name + name.ToUpperInvariant()));

    /// <summary>Those with this ISIN or account, or that name this reference, newest first.</summary>
    public static Query<Timeline> WithTerm(string term) => Starting(Keys.Prefix(Term + term.ToUpperInvariant()));

    /// <summary>Those whose id or reference begins so.</summary>
    public static Query<Timeline> BeginningWith(string text) => Starting(Name + text.ToUpperInvariant());

    /// <summary>Those that are no longer open, and whose id or reference ends so.</summary>
    public static Query<Timeline> EndingWith(string text) => Starting(Ending + Backwards(text));

    /// <summary>
    /// The instruction that left on a channel under a reference, in any letter case. References are unique only for one address, so
    /// what the channel sent under an earlier address is not found.
    /// </summary>
    public static async Task<Timeline?> FindSentAsync(
        this IStore store, Channel channel, string reference, CancellationToken cancellation) =>
        await store.ScanAsync(Timelines.All, Named(reference), cancellation).Select(found => found.Value)
            .FirstOrDefaultAsync(found => found.HasLeftAs(channel, reference), cancellation);

    /// <summary>Whether it is what <see cref="FindSentAsync"/> looks for.</summary>
    public static bool HasLeftAs(this Timeline timeline, Channel channel, string reference) =>
        timeline.Projection is var projection
        && projection.Context.Channel == channel.Name && projection.Context.Address?.IsSameAs(channel.Address) != false
        && projection.References.Any(sent => sent.Reference.Equals(reference, StringComparison.OrdinalIgnoreCase));

    private static Query<Timeline> Starting(string prefix) => new(ByValue) { Prefix = prefix, Descending = true };

    private static IEnumerable<string> EntriesOf(Timeline timeline)
    {
        var (projection, time) = (timeline.Projection, Timelines.TimeOf(timeline));
        List<string> names = [.. SearchText.NamesOf(projection)];
        return
        [
            .. names.Select(name => Keys.Of(Name + name.ToUpperInvariant(), time)),
            .. SearchText.TermsOf(projection).Select(term => Keys.Of(Term + term.ToUpperInvariant(), time)),
            .. InstructionDay.IsOpen(projection) ? [] : names.Select(name => Ending + Backwards(name)),
        ];
    }

    private static string Backwards(string text) => string.Concat(text.ToUpperInvariant().EnumerateRunes().Reverse());
}
