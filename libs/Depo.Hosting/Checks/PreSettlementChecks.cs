using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;
using Depo.Storage;

namespace Depo.Hosting.Checks;

/// <summary>Holds a message that is sound in itself against what the platform knows, to catch a fault before the depository does.</summary>
internal sealed class PreSettlementChecks(IStore store, ReferenceData lists, Shortfalls shortfalls, ReportChecks reports)
{
    private readonly Doubles doubles = new(store);

    public async Task<WrittenMessage> ScreenAsync(
        Rendering rendering, WrittenMessage written, Channel channel, CancellationToken cancellation)
    {
        if (!written.IsWritten || rendering.MessageId.Purpose == Purpose.Cancel || written.Message.Cancels is not null)
        {
            return written;
        }

        var (context, terms) = (rendering.Context, written.Message.Facts);

        // A change repeats its original's terms, and those are counted already.
        var isChange = written.Message.Changes is not null;
        var found = await Task.WhenAll(
            lists.CheckAsync(channel, written.Message, cancellation),
            shortfalls.CheckAsync(channel, context, written.Message, isPending: isChange || rendering.Outbound is not null, cancellation),
            isChange ? Task.FromResult<IReadOnlyList<Finding>>([]) : doubles.CheckAsync(channel, context, terms, cancellation),
            CheckReplacedAsync(context, terms, cancellation),
            reports.CheckAsync(channel, context, written.Message, cancellation));
        return found.All(findings => findings.Count == 0)
            ? written
            : written with { Findings = [.. written.Findings, .. channel.Profile.ApplySeverities([.. found.SelectMany(each => each)])] };
    }

    // One for no more than what a part left over is as it should be.
    private async Task<IReadOnlyList<Finding>> CheckReplacedAsync(
        InstructionContext context, Facts terms, CancellationToken cancellation) =>
        context.Replaces is { } id && (await store.GetAsync(Timelines.All, id, cancellation))?.Projection is { } old
        && (old.HasMoved() || old.IsDisputed()) && !(terms.Quantity + old.Settlement.Result?.SettledQuantity <= old.Context.Terms?.Quantity)
            ? [AmendmentFindings.ReplacesMoved.Warning("replaces", id)]
            : [];
}
