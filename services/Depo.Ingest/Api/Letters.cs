using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>Keeps who has read a depository's letter, and finds our answer to it.</summary>
internal sealed class Letters(Installation installation, IStore store)
{
    private static readonly Collection<ReadMark> Marks = new("read-letters");

    public Task MarkReadAsync(FiledMessage letter, LetterReading reading, string by, DateTimeOffset at, CancellationToken cancellation) =>
        store.ChangeAsync(
            Marks, letter.Message.Key, mark => mark?.NeedsAnswer == reading.NeedsAnswer ? null : new ReadMark(by, at, reading.NeedsAnswer),
            cancellation);

    public async Task<bool> IsOpenAsync(FiledMessage letter, CancellationToken cancellation) =>
        (await ProgressAsync(letter, cancellation)).Status is LetterStatus.Unread or LetterStatus.Unanswered;

    /// <returns>Null for what is no letter.</returns>
    public async Task<LetterState?> StateOfAsync(FiledMessage filed, CancellationToken cancellation) => filed.IsLetter == true
        ? await ProgressAsync(filed, cancellation) with { About = await AboutAsync(filed, cancellation) }
        : null;

    private async Task<LetterState> ProgressAsync(FiledMessage letter, CancellationToken cancellation)
    {
        var mark = await store.GetAsync(Marks, letter.Message.Key, cancellation);
        var answer = (await AnswersAsync(letter, cancellation)).MaxBy(each => each.SentAt is not null);
        var status = (answer, mark) switch
        {
            ({ SentAt: not null }, _) => LetterStatus.Answered,
            (not null, _) or (_, { NeedsAnswer: true }) => LetterStatus.Unanswered,
            (_, not null) => LetterStatus.Read,
            _ => LetterStatus.Unread,
        };
        return new(status) { ReadBy = mark?.By, ReadAt = mark?.At, Answer = answer?.Context.Id };
    }

    // A depository may use a reference again, so what we wrote before this letter came does not answer it.
    private async Task<List<StatusProjection>> AnswersAsync(FiledMessage letter, CancellationToken cancellation)
    {
        if (letter.Message.Reference is not { } reference || installation.FindChannel(letter.Channel) is not { } channel)
        {
            return [];
        }

        return await store.ScanAsync(Timelines.All, TimelineSearch.WithTerm(reference), cancellation)
            .Select(found => found.Value.Projection)
            .Where(ours => ours.Context.Channel == channel.Name && ours.Status is not (Status.Rejected or Status.Cancelled))
            .Where(ours => reference.Equals(ours.Context.Terms?.RelatedReference, StringComparison.OrdinalIgnoreCase))
            .Where(ours => channel.Dialect.IsLetter(ours.Context.Type ?? "", null) && !(ours.SentAt < letter.InboundFile.At))
            .ToListAsync(cancellation);
    }

    private async Task<string?> AboutAsync(FiledMessage letter, CancellationToken cancellation) =>
        installation.FindChannel(letter.Channel) is { } channel
        && await store.UnpackJsonAsync<Meaning>(letter.Message.Meaning, cancellation) is { Replies: [var reply, ..] }
            ? (await store.FindSentAsync(channel, reply.RelatedReference, cancellation))?.Projection.Context.Id
            : null;

    private sealed record ReadMark(string By, DateTimeOffset At, bool NeedsAnswer);
}
