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
    private static readonly Index<ReadMark> Awaited = new("awaited", mark => mark is { NeedsAnswer: true, WasAnswered: null } ? "" : null);
    private static readonly Collection<ReadMark> Marks = new("read-letters", Awaited);

    public Task MarkReadAsync(FiledMessage letter, LetterReading reading, string by, DateTimeOffset at, CancellationToken cancellation) =>
        store.ChangeAsync(
            Marks, letter.Message.Key, mark => mark?.NeedsAnswer == reading.NeedsAnswer ? null : new ReadMark(by, at, reading.NeedsAnswer),
            cancellation);

    public async Task<bool> IsOpenAsync(FiledMessage letter, CancellationToken cancellation) =>
        (await ProgressAsync(letter, cancellation)).Status is LetterStatus.Unread or LetterStatus.Unanswered;

    /// <summary>Every open letter is among these or in <see cref="FiledMessages.NewLetters"/>.</summary>
    public async Task<List<FiledMessage>> MaybeReopenedAsync(CancellationToken cancellation)
    {
        var awaited = await store.ScanAsync(Marks, new(Awaited), cancellation).ToListAsync(cancellation);
        List<FiledMessage> letters =
        [
            .. (await Task.WhenAll(awaited.Select(mark => store.GetAsync(FiledMessages.All, mark.Key, cancellation))))
                .OfType<FiledMessage>(),
        ];
        await foreach (var entry in store.ScanAsync(Timelines.All, new(UndeliveredAnswers.ByLetter), cancellation)
            .SelectMany(answer => UndeliveredAnswers.LettersOf(answer.Value)).Distinct())
        {
            var named = store.ScanAsync(FiledMessages.All, new(FiledMessages.LettersByReference) { Prefix = entry }, cancellation);
            letters.AddRange(await named.Select(stored => stored.Value).ToListAsync(cancellation));
        }

        return letters;
    }

    /// <summary>Takes the letters that are closed out of the indexes in which open ones are sought.</summary>
    public async Task NoteClosedAsync(CancellationToken cancellation)
    {
        await foreach (var (key, version, letter) in store.ScanAsync(FiledMessages.All, new(FiledMessages.NewLetters), cancellation))
        {
            if (!await IsOpenAsync(letter, cancellation))
            {
                await store.ReplaceAsync(FiledMessages.All, key, version, letter with { WasClosed = true }, cancellation);
            }
        }

        await foreach (var (key, version, mark) in store.ScanAsync(Marks, new(Awaited), cancellation))
        {
            if (await store.GetAsync(FiledMessages.All, key, cancellation) is { } letter
                && await ProgressAsync(letter, cancellation) is { Status: LetterStatus.Answered })
            {
                await store.ReplaceAsync(Marks, key, version, mark with { WasAnswered = true }, cancellation);
            }
        }
    }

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

    private sealed record ReadMark(string By, DateTimeOffset At, bool NeedsAnswer)
    {
        /// <summary>True once an answer has been found to have left.</summary>
        public bool? WasAnswered { get; init; }
    }
}
