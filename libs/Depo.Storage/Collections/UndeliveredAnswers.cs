using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;

namespace Depo.Storage;

/// <summary>Our answers to letters that have not left, or have failed. Each may make a letter that was closed open again.</summary>
public static class UndeliveredAnswers
{
    public static Index<Timeline> ByLetter { get; } = new("answer", LettersOf);

    /// <returns>Entries of <see cref="FiledMessages.LettersByReference"/>, for every attempt.</returns>
    public static IEnumerable<string> LettersOf(Timeline timeline)
    {
        var isDelivered = timeline.Projection is { SentAt: not null, Status: not (Status.Rejected or Status.Cancelled) };
        foreach (var entry in timeline.Entries)
        {
            if (entry.Context is { Terms: { RelatedReference: { } reference, Quantity: null } } context
                && !(isDelivered && entry.Attempt == timeline.Projection.Context.Attempt)
                && Dialects.Named(context.Address?.Dialect ?? "")?.IsLetter(context.Type ?? "", null) != false)
            {
                yield return Keys.Prefix(context.Channel, reference.ToUpperInvariant());
            }
        }
    }
}
