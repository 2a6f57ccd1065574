using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Hosting;
using Depo.Hosting.Checks;
using Depo.ServiceDefaults;
using Depo.Storage;

namespace Depo.Validate;

/// <summary>Writes each message once, and publishes that same result however often it is asked.</summary>
internal sealed class Renderer(
    Installation installation,
    IStore store,
    IEvents events,
    MessageWriter writer,
    Openings openings,
    TableTerms tables,
    TimeProvider clock)
    : IHandler<SubmissionReceived>, IHandler<RenderCancellation>, IHandler<MessageExpired>
{
    public Task HandleAsync(SubmissionReceived message, CancellationToken cancellation) =>
        message.Withdrawal is { } request ? WithdrawAsync(message.Context, request, cancellation)
        : RenderOnceAsync(message, MessageId.New, async blank =>
        {
            if (await tables.ResolveAsync(message, cancellation) is not var (resolved, faults, isCleared))
            {
                return null;
            }

            blank = blank with { Context = resolved.Context };
            if (isCleared || faults.Count > 0)
            {
                return isCleared ? Cleared(blank) : blank.Refused(faults);
            }

            if (installation.FindChannel(blank.Context.Channel) is not { } channel)
            {
                var known = string.Join(", ", installation.Channels.Select(each => each.Name));
                return blank.Refused([PipelineFindings.NoSuchChannel.Error("channel", blank.Context.Channel, known)]);
            }

            blank = blank with { Context = blank.Context with { Address = channel.Address } };
            if (await new WrittenReports(store).FindAwaitedAsync(blank.Context, cancellation) is { } earlier)
            {
                var why = Reasons.Platform(HoldCodes.Opening, Phrase.Of("hold.earlier-report", earlier.Id));
                await openings.HoldAsync(message with { OpeningAttempt = earlier.Attempt }, new(earlier.Id, why), cancellation);
                return null;
            }

            var source = new Source(resolved.Kind, resolved.Content, message.OpeningAttempt)
            {
                Submitted = message.NeedsTables == true ? message.Content.WithoutBytes() : null,
                Table = message.Table,
            };
            var draft = await writer.DraftAsync(source, channel, cancellation);
            if (draft.Awaits is { } awaited)
            {
                await openings.HoldAsync(message, awaited, cancellation);
                return null;
            }

            return await writer.WriteFirstAsync(
                blank with { Source = source with { Content = source.Content.WithoutBytes() } }, draft, channel, cancellation);
        }, cancellation);

    public Task HandleAsync(RenderCancellation message, CancellationToken cancellation) =>
        RenderOnceAsync(message, message.MessageId, async blank =>
        {
            var channel = installation.ChannelNamed(message.Context.Channel);
            return await DraftAsync(blank, channel, cancellation) is { } draft
                ? await writer.WriteFirstAsync(blank, draft, channel, cancellation)
                : blank with
                {
                    Refusal = Reasons.Platform("no-rendering", Phrase.Of("reason.no-rendering")),
                };
        }, cancellation);

    public async Task HandleAsync(MessageExpired message, CancellationToken cancellation)
    {
        var key = Rendering.KeyOf(message.Context, message.MessageId);
        var stored = await store.FindAsync(Rendering.All, key, cancellation)
            ?? throw new InvalidOperationException("The expired message has no rendering.");
        var rendering = stored.Value;
        if (rendering is { Refusal: null, Outbound: { } stale } && stale.Revision == message.Revision)
        {
            if (installation.HoldOf(message, message.MessageId) is { } held)
            {
                await events.PublishAsync(held, cancellation);
                return;
            }

            var channel = installation.ChannelNamed(message.Context.Channel);
            var draft = await DraftAsync(rendering, channel, cancellation)
                ?? throw new InvalidOperationException("The expired message has no source.");
            rendering = await writer.WriteAgainAsync(rendering with { At = clock.GetUtcNow() }, stale, draft, channel, cancellation);
            if (!await store.ReplaceAsync(Rendering.All, key, stored.Version, rendering, cancellation))
            {
                await HandleAsync(message, cancellation);
                return;
            }
        }

        await AnnounceAsync(rendering, message, cancellation);
    }

    // Route ends it, as it ends any other that has not left.
    private Task WithdrawAsync(InstructionContext context, EarlyCancellation request, CancellationToken cancellation) =>
        events.PublishAsync(
            new CancellationRequested(context, MessageId.Cancel(1), request.Actor, request.Comment, context.Trail[0].At), cancellation);

    /// <param name="render">Gives null where it must wait.</param>
    private async Task RenderOnceAsync(
        InstructionEvent message, MessageId messageId, Func<Rendering, Task<Rendering?>> render, CancellationToken cancellation)
    {
        var key = Rendering.KeyOf(message.Context, messageId);
        var rendering = await store.GetAsync(Rendering.All, key, cancellation);
        if (rendering is null)
        {
            // A submission that names a channel which was never known is rejected instead.
            if (message is not SubmissionReceived { Context.Address: null } && installation.HoldOf(message, messageId) is { } held)
            {
                await events.PublishAsync(held, cancellation);
                return;
            }

            if (await render(new Rendering(message.Context, messageId, clock.GetUtcNow())) is not { } written)
            {
                return;
            }

            rendering = (await store.KeepFirstAsync(Rendering.All, key, written, cancellation)).Record.Value;
        }

        await AnnounceAsync(rendering, message, cancellation);
    }

    private async Task<Draft?> DraftAsync(Rendering rendering, Channel channel, CancellationToken cancellation)
    {
        if (rendering.Source is { } source)
        {
            return await writer.DraftAsync(source, channel, cancellation);
        }

        var original = await store.GetAsync(Rendering.All, Rendering.KeyOf(rendering.Context, MessageId.New), cancellation);
        return original?.Outbound is { } delivered && delivered.Reference == rendering.Context.Reference
            ? await writer.DraftCancellationAsync(delivered, channel, cancellation)
            : null;
    }

    private static Rendering Cleared(Rendering blank) => blank with
    {
        IsCleared = true,
        Refusal = Reasons.Platform("cleared", Phrase.Of("reason.cleared")),
        Context = blank.Context.Passed(Status.Validated, blank.At, Phrase.Of("step.found-in-tables")),
    };

    private Task AnnounceAsync(Rendering rendering, PipelineEvent trigger, CancellationToken cancellation)
    {
        PipelineEvent result = rendering switch
        {
            // Route has its record, and answers with where it stands.
            { Recovered: { } left } => new MessageSigned(rendering.Context, left),
            { Refusal: null, Outbound: { } outbound } => new MessageRendered(rendering.Context, outbound),
            { Refusal: { } reason, MessageId.Purpose: Purpose.Cancel } =>
                new CancellationRefused(rendering.Context, rendering.MessageId, reason, rendering.At),
            { Refusal: { } reason, IsCleared: true } => new SubmissionRefused(rendering.Context, Status.Recorded, reason, rendering.At),
            { Refusal: { } reason, Outbound: null } => new SubmissionRefused(rendering.Context, Status.Rejected, reason, rendering.At),

            // An earlier revision is with route, and may have left.
            { Refusal: { } reason } => new StopDelivery(rendering.Context, reason),
            _ => throw new InvalidOperationException("A rendering has neither a message nor a refusal."),
        };
        return events.PublishAsync(result with { IntakeId = trigger.IntakeId }, cancellation);
    }
}
