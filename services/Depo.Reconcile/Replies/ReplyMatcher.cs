using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.Hosting.Checks;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Reconcile;

/// <summary>A reply, and where it came from.</summary>
/// <param name="Index">Its place among the replies of its message.</param>
internal sealed record Answer(
    string Channel, string Message, int Index, Reply Reply, DateTimeOffset ReceivedAt, IReadOnlyList<NamedFile> Files, Phrase? Note)
{
    public bool IsMatched { get; init; }

    public string Key => Reply.CompletesMove == true ? $"{Message} {Index} completes" : $"{Message} {Index}";
}

/// <summary>Gives each reply to the instruction of its channel that carries its reference, now or when that instruction turns up.</summary>
internal sealed class ReplyMatcher(
    Installation installation, IStore store, TimelineWriter timelines, BreakRegister breaks, LinkWatch links, ChangeRecorder changes)
{
    private static readonly Index<Answer> Waiting = new(
        "waiting",
        answer => answer.IsMatched ? null : Keys.Prefix(ReferenceKey(answer.Channel, answer.Reply.RelatedReference)));
    private static readonly Collection<Answer> Unmatched = new("unmatched", Waiting);

    // Every delivery asks whether a reply overtook it, and nearly none has. The store groups looks by key, but not queries.
    private static readonly Collection<Stray> Strays = new("stray-references");

    private readonly References references = new(store);

    public async Task MatchAsync(Answer answer, CancellationToken cancellation)
    {
        if (await FindSentAsync(answer.Channel, answer.Reply.RelatedReference, cancellation) is { } timeline)
        {
            // An earlier try may have found no instruction, and stopped while it was noting that.
            await (await store.FindAsync(Unmatched, answer.Key, cancellation) is null
                ? ApplyAsync(timeline, answer, cancellation)
                : ApplyLateAsync(timeline, answer, cancellation));
            return;
        }

        await store.InsertAsync(Unmatched, answer.Key, answer, cancellation);
        await ListAsNoticeAsync(answer, true, cancellation);
        var stray = ReferenceKey(answer.Channel, answer.Reply.RelatedReference);
        await store.InsertAsync(Strays, stray, new Stray(answer.ReceivedAt), cancellation);
        if (answer.Reply.Kind != ReplyKind.Information)
        {
            var reference = answer.Reply.RelatedReference;
            var detail = Phrase.Of("break.unmatched-reply", reference);
            var evidence = Discrepancy.Evidence(
                ("reference", reference), ("code", answer.Reply.Code), ("file", answer.Files[0].Name), ("notice", answer.Message));
            await breaks.SuspectAsync(
                new Discrepancy(BreakKinds.UnmatchedReply, answer.Key, detail) { Channel = answer.Channel, Theirs = evidence },
                cancellation);
        }

        // Its instruction may have turned up, and looked for waiting replies, just before this one was stored.
        await LookAgainAsync(answer, cancellation);
    }

    /// <summary>Looks once more for the instruction of an <c>unmatched-reply</c> break, which a stale try may have left behind.</summary>
    public async Task ReviewAsync(Break unmatched, CancellationToken cancellation)
    {
        var ofMessage = new Query<Answer> { Prefix = $"{unmatched.Theirs["notice"]} " };
        await foreach (var (key, _, answer) in store.ScanAsync(Unmatched, ofMessage, cancellation))
        {
            if (Discrepancy.IdOf(BreakKinds.UnmatchedReply, key) == unmatched.Id)
            {
                await LookAgainAsync(answer, cancellation);
            }
        }
    }

    /// <summary>Applies the replies that came before their instruction was known to have left.</summary>
    public async Task MatchLateAsync(Timeline timeline, CancellationToken cancellation)
    {
        foreach (var (reference, _) in timeline.Projection.References)
        {
            var key = ReferenceKey(timeline.Projection.Context.Channel, reference);
            if (await store.FindAsync(Strays, key, cancellation) is null || installation.ChangeOf(timeline.Projection.Context) is not null)
            {
                continue;
            }

            var query = new Query<Answer>(Waiting) { Prefix = Keys.Prefix(key) };
            var waiting = await store.ScanAsync(Unmatched, query, cancellation).Select(stored => stored.Value).ToListAsync(cancellation);
            foreach (var answer in waiting.OrderBy(answer => answer.Reply.At).ThenBy(answer => answer.Reply.Kind))
            {
                await ApplyLateAsync(timeline, answer, cancellation);
            }
        }
    }

    private async Task LookAgainAsync(Answer answer, CancellationToken cancellation)
    {
        if (await FindSentAsync(answer.Channel, answer.Reply.RelatedReference, cancellation) is { } arrived)
        {
            await ApplyLateAsync(arrived, answer, cancellation);
        }
    }

    private async Task ApplyLateAsync(Timeline timeline, Answer answer, CancellationToken cancellation)
    {
        await ApplyAsync(timeline, answer, cancellation);
        await breaks.CloseAsync(Discrepancy.IdOf(BreakKinds.UnmatchedReply, answer.Key), cancellation);
        await ListAsNoticeAsync(answer, false, cancellation);
        await store.ChangeAsync(
            Unmatched, answer.Key, known => known is { IsMatched: false } ? known with { IsMatched = true } : null, cancellation);
    }

    public async Task ApplyAsync(Timeline timeline, Answer answer, CancellationToken cancellation)
    {
        var (projection, reply) = (timeline.Projection, answer.Reply);
        var context = projection.Context;
        using var span = Tracing.StartLinked("reconcile reply", context);
        var messageId = projection.References.First(sent =>
            sent.Reference.Equals(reply.RelatedReference, StringComparison.OrdinalIgnoreCase))
            .MessageId;
        if (messageId.Purpose == Purpose.New && reply.Kind is ReplyKind.CancellationAccepted or ReplyKind.CancellationRefused)
        {
            // Some depositories answer a cancel message under the original's reference.
            messageId = projection.LastCancellation ?? messageId;
        }

        if (reply.Concludes is { } type && type == context.Type)
        {
            answer = answer with { Reply = reply with { Kind = ReplyKind.Settled } };
        }

        if (context.Cancels is { } cancelled)
        {
            // Upstream wrote this cancel message itself. It is done when the original is cancelled.
            if (reply.Kind == ReplyKind.Cancelled
                && await FindSentAsync(context.Channel, cancelled, cancellation) is { Projection.Context: var original })
            {
                await timelines.RecordAsync(original, EntryOf(answer, original), cancellation);
            }

            answer = answer with { Reply = reply with { Kind = AsOwnStatus(reply.Kind), Terms = new Facts() } };
        }

        var entry = await changes.AnsweredAsync(projection, EntryOf(answer, context) with { MessageId = messageId }, cancellation);
        var changed = await timelines.RecordAsync(context, entry, cancellation);
        if (context.Completes is { } earlier && reply is { Kind: ReplyKind.Settled, CompletesMove: not true }
            && changed.Projection.Status == Status.Settled)
        {
            // Only the earlier order moves the securities, so it is a break if that is not known.
            await MatchAsync(answer with { Reply = reply with { RelatedReference = earlier, CompletesMove = true } }, cancellation);
        }

        await links.CheckAsync(changed, cancellation);
    }

    public async Task<Timeline?> FindSentAsync(string channel, string reference, CancellationToken cancellation)
    {
        if (installation.FindChannel(channel) is not { } known)
        {
            return null;
        }

        // The replies of a large file share their looks by key, but would each need a query. The timeline has the last word.
        return await references.FindHolderAsync(known, reference, cancellation) is { } id
            && await store.GetAsync(Timelines.All, id, cancellation) is { } timeline && timeline.HasLeftAs(known, reference)
                ? timeline
                : await store.FindSentAsync(known, reference, cancellation);
    }

    private static string ReferenceKey(string channel, string reference) => Keys.Of(channel, reference.ToUpperInvariant());

    private static ReplyKind AsOwnStatus(ReplyKind kind) => kind switch
    {
        ReplyKind.Cancelled => ReplyKind.Settled,
        ReplyKind.CancellationAccepted => ReplyKind.Accepted,
        ReplyKind.CancellationRefused => ReplyKind.Rejected,
        _ => kind,
    };

    private static Entry EntryOf(Answer answer, InstructionContext context) =>
        new(EntryKind.Reply, answer.Key, context.Attempt, answer.ReceivedAt)
        {
            Reply = answer.Reply,
            Message = answer.Message,
            Files = answer.Files,
            Comment = answer.Note,
        };

    private Task<(Stored<FiledMessage>?, bool)> ListAsNoticeAsync(Answer answer, bool isUnmatched, CancellationToken cancellation) =>
        store.ChangeAsync(
            FiledMessages.All, answer.Message, filed => filed is not null && filed.IsUnmatched != isUnmatched
                ? filed with { IsUnmatched = isUnmatched }
                : null, cancellation);

    /// <summary>A reference that some reply has named before anything was known to have left under it.</summary>
    private sealed record Stray(DateTimeOffset FirstNamedAt);
}
