using Depo.Contracts;
using Depo.Contracts.Api;
using Depo.Domain;
using Depo.Formats;
using Depo.Storage;

namespace Depo.Ingest;

/// <summary>Takes in holds and releases. Each takes the next number of its attempt, so every replica has them in one order.</summary>
internal sealed class Holds(IStore store, IntakeWriter book, Succession succession, TimeProvider clock)
{
    /// <summary>A hold also goes to the successors that exist by now. A release is for one instruction.</summary>
    public async Task<Verdict> RequestAsync(string id, Caller caller, bool isHeld, HoldRemark remark, CancellationToken cancellation)
    {
        var verdict = await RecordAsync(id, caller, isHeld, remark, cancellation);
        if (!isHeld || verdict.Refusal?.Code == RefusalCodes.NotFound)
        {
            return verdict;
        }

        // A hold is stored before it looks for successors, and a successor claims its place before it looks for holds.
        // So at least one of the two finds the other.
        HashSet<string> line = [id];
        for (var last = id; await succession.FindLiveSuccessorAsync(last, cancellation) is { } next && line.Add(next); last = next)
        {
            if (verdict.Refusal is not null || (await RecordAsync(next, caller, isHeld, remark, cancellation)).Refusal is not null)
            {
                var notHeld = AmendmentFindings.SuccessorNotHeld.Error("id", next, id);
                return Verdict.Refused(id, RefusalCodes.Impossible, [.. verdict.Refusal?.Findings ?? [], notHeld]);
            }
        }

        return verdict;
    }

    private async Task<Verdict> RecordAsync(string id, Caller caller, bool isHeld, HoldRemark remark, CancellationToken cancellation)
    {
        while (true)
        {
            if (await book.FindAsync(id, cancellation) is not { } known || !caller.MayUse(known.Context.Channel))
            {
                return Verdict.Refused(id, RefusalCodes.NotFound, PipelineFindings.NoSuchInstruction.Error("id", id));
            }

            var prefix = StandingHolds.PrefixOf(known.Context);
            var earlier = await StandingHolds.RequestsAsync(store, known.Context, cancellation);
            var last = earlier.LastOrDefault();
            if ((Objection(known, isHeld ? null : remark.Sequence, last) ?? NothingToRelease(known, isHeld, last)) is { } objection)
            {
                return Verdict.Refused(id, RefusalCodes.Impossible, objection);
            }

            var now = clock.GetUtcNow();
            var request = new HoldRequested(
                known.Context, isHeld, caller.Name, new Remark(remark.Reason, remark.Comment).Text(),
                last?.At >= now ? last.At.AddTicks(1) : now);

            // A caller that had no answer asks again. After a restore, the timeline may have a later hold than ingest has.
            var isRepeat = (last?.IsHeld, last?.Actor, last?.Comment) == (isHeld, request.Actor, request.Comment)
                && known.Projection?.Entries.Any(entry => entry.Kind == EntryKind.HoldPlaced && entry.At > last?.At) != true;
            if (isRepeat)
            {
                await book.RecordAsync(request, cancellation, prefix + Keys.Number(earlier.Count));
            }

            if (isRepeat || await book.RecordOnceAsync(request, prefix + Keys.Number(earlier.Count + 1), cancellation))
            {
                return new Verdict(known.State with { Hold = isHeld ? true : null });
            }
        }
    }

    private static Finding? Objection(KnownInstruction known, long? sequenceSeen, HoldRequested? last) => known.State switch
    {
        { Status: var status } when status.IsFinal() => PipelineFindings.AlreadyFinal.Error("id", known.Context.Id, status.Name()),
        { Status: >= Status.Sent } or { Reason.Code: HoldCodes.UnknownOutcome } =>
            AmendmentFindings.AlreadyLeft.Error("id", known.Context.Id),
        { Sequence: var latest } when sequenceSeen > latest => AmendmentFindings.UnknownSequence.Error("sequence", sequenceSeen, latest),
        _ when sequenceSeen is { } sequence && last is { IsHeld: true } && !WasSeen(last, known.Timeline, sequence) =>
            AmendmentFindings.HeldSince.Error("sequence", last.Actor),
        _ => null,
    };

    // A release that follows another is a repeat, and succeeds.
    private static Finding? NothingToRelease(KnownInstruction known, bool isHeld, HoldRequested? last) =>
        !isHeld && last is null && known.State.Hold != true && known.Projection?.Entries.Any(IsRelease) != true
            ? AmendmentFindings.NotHeld.Error("id", known.Context.Id)
            : null;

    private static bool IsRelease(Entry entry) => entry.Kind == EntryKind.HoldLifted;

    private static bool WasSeen(HoldRequested hold, Timeline? timeline, long sequence) =>
        timeline?.Entries.Except(timeline.After(sequence)).Any(entry => entry.Kind == EntryKind.HoldPlaced && entry.At == hold.At) == true;
}
