using System.Text.Json;
using CsCheck;
using Depo.Contracts;
using Depo.Domain;
using Depo.Formats;

namespace Depo.Services.Tests.Reconcile;

public class StatusProjectionTests
{
    private static readonly DateTimeOffset Noon = new(2034, 6, 15, 12, 0, 0, TimeSpan.Zero);
    private static readonly InstructionContext Context = new()
    {
        Id = "T1",
        Attempt = 1,
        Channel = "nsd",
        TraceParent = "00-5f3c1a7be9d04c2680aa41d7c3b2e901-1b2c3d4e5f607182-01",
        Submitter = "bus",
        ContentHash = "0",
        Trail = [new Stage(Status.Received, Noon), new Stage(Status.Validated, Noon), new Stage(Status.Signed, Noon)],
        Reference = "R1",
        Terms = new Facts { Isin = "RU000A0ZQ413", Quantity = 100, Direction = Direction.Deliver, Account = "A" },
    };

    [Test]
    public void Short_of_contradicting_finals_status_and_breaks_depend_on_neither_order_nor_repeats()
    {
        Entry[][] endings =
        [
            [],
            [Said(ReplyKind.Settled, 9, 100)],
            [Said(ReplyKind.Rejected, 9)],
            [Said(ReplyKind.Cancelled, 9) with { MessageId = MessageId.Cancel(1) }],
            [Said(ReplyKind.PartSettled, 7, 30)],
            [Said(ReplyKind.PartSettled, 7, 30), Said(ReplyKind.PartSettled, 8, 45), Said(ReplyKind.PartSettled, 9, 25)],
            [new Entry(EntryKind.Outcome, "outcome", 1, Noon.AddMinutes(9)) { Outcome = new Outcome(Status.Settled, "By telephone") }],
            [Said(ReplyKind.PartSettled, 1, 60), Said(ReplyKind.Reversed, 2, 60), Said(ReplyKind.PartSettled, 3, 40)],
            [Said(ReplyKind.PartSettled, 1, 100), Reversing(1, 2, 100), Said(ReplyKind.PartSettled, 3, 100)],
            [Said(ReplyKind.PartSettled, 1, 60), Said(ReplyKind.Reversed, 2, 60), Said(ReplyKind.PartSettled, 3, 100)],
            [Said(ReplyKind.PartSettled, 1, 60), Said(ReplyKind.PartSettled, 2, 40), Said(ReplyKind.Reversed, 3, 15)],
            [Said(ReplyKind.PartSettled, 1, 30), Said(ReplyKind.Reversed, 2, 31), Said(ReplyKind.PartSettled, 3, 70)],
            [Said(ReplyKind.PartSettled, 1, 60), Said(ReplyKind.Cancelled, 9) with { MessageId = MessageId.Cancel(1) }],
            [Said(ReplyKind.PartSettled, 1, 100), Reversing(1, 2, 100),
                Said(ReplyKind.Cancelled, 9) with { MessageId = MessageId.Cancel(1) }],
            [Said(ReplyKind.PartSettled, 1, 60), Said(ReplyKind.PartSettled, 2, 50)],
        ];
        Entry[] others =
        [
            Own(EntryKind.Received, 0), Own(EntryKind.Sent, 3), Own(EntryKind.Approved, 2), Own(EntryKind.Unanswered, 4),
            Own(EntryKind.Unsettled, 5),
            Own(EntryKind.Held, 1) with { Reason = Reason.Platform(HoldCodes.Approval, "") },
            Own(EntryKind.Held, 2) with { Reason = Reason.Platform(HoldCodes.Signer, "") },
            Own(EntryKind.CancellationRequested, 4) with { MessageId = MessageId.Cancel(1) },
            Own(EntryKind.Sent, 5) with { MessageId = MessageId.Cancel(1), Reference = "R2" },
            Said(ReplyKind.Accepted, 4), Said(ReplyKind.Matched, 4), Said(ReplyKind.Pending, 4), Said(ReplyKind.Pending, 6),
            Said(ReplyKind.Accepted, 7),
            Said(ReplyKind.Unknown, 5), Said(ReplyKind.Information, 5), Said(ReplyKind.Settled, 8, 99),
            Said(ReplyKind.Rejected, 6) with { MessageId = MessageId.Cancel(1) },
        ];
        var histories =
            from ending in Gen.OneOf(endings)
            from some in Gen.Shuffle(others, 1, others.Length)
            let entries = (Entry[])[.. some, .. ending]
            from repeats in Gen.OneOf(entries).Array[0, 5]
            from shuffled in Gen.Shuffle((Entry[])[.. entries, .. repeats])
            select (entries, shuffled);

        histories.ForAll(history => Assert.That(Verdict(history.shuffled), Is.EqualTo(Verdict(history.entries))), quick: 1500);
    }

    [Test]
    public void Parts_stay_pending_until_they_add_up_and_a_resent_part_counts_once()
    {
        var (first, rest) = (Said(ReplyKind.PartSettled, 5, 60), Said(ReplyKind.PartSettled, 6, 40));

        var part = Of(first, first with { Key = "the same, sent again" });
        var whole = Of(first, rest);

        Assert.That((part.State.Status, part.State.Result.SettledQuantity), Is.EqualTo((Status.Pending, 60m)));
        Assert.That((whole.State.Status, whole.State.Result.SettledQuantity), Is.EqualTo((Status.Settled, 100m)));
    }

    [Test]
    public void Parts_beyond_the_quantity_do_not_settle_it()
    {
        var timeline = Of(Said(ReplyKind.PartSettled, 5, 60), Said(ReplyKind.PartSettled, 6, 50));

        Assert.That(timeline.State.Status, Is.EqualTo(Status.Pending));
        Assert.That(Kinds(timeline), Is.EqualTo(new[] { BreakKinds.Mismatch }));
    }

    [Test]
    public void A_reversal_opens_a_break_and_its_part_no_longer_counts([Values("012", "021", "102", "120", "201", "210")] string order)
    {
        Entry[] replies = [Said(ReplyKind.PartSettled, 5, 60), Said(ReplyKind.Reversed, 6, 60), Said(ReplyKind.PartSettled, 7, 40)];

        var timeline = Of([.. order.Select(place => replies[place - '0'])]);

        Assert.That(Figures(timeline), Is.EqualTo((Status.Pending, "reversed", 40m)));
        Assert.That(Kinds(timeline), Is.EqualTo(new[] { BreakKinds.Reversal }));
    }

    [Test]
    public void Replies_of_one_minute_count_in_the_order_in_which_they_can()
    {
        Entry[] replies = [Said(ReplyKind.PartSettled, 9, 60), Reversing(9, 2, 60), Said(ReplyKind.PartSettled, 1, 100)];

        var timeline = Of([.. replies.Select(entry => entry with { Reply = entry.Reply with { At = Noon } })]);

        Assert.That(Figures(timeline), Is.EqualTo((Status.Settled, (string)null, 100m)));
        Assert.That(Kinds(timeline), Is.EqualTo(new[] { BreakKinds.Reversal }));
    }

    [Test]
    public void A_timeline_tells_a_settlement_its_reversal_and_a_new_settlement_of_one_minute_as_they_came()
    {
        Entry[] replies = [Said(ReplyKind.PartSettled, 1, 100), Reversing(1, 2, 100), Said(ReplyKind.PartSettled, 3, 100)];

        var timeline = Of([.. replies.Select(entry => entry with { At = entry.Reply.At.Value, Reply = entry.Reply with { At = Noon } })]);

        Assert.That(
            TimelineSteps.Of(timeline).Select(step => step.Status).TakeLast(3),
            Is.EqualTo(new[] { Status.Settled, Status.Pending, Status.Settled }));
    }

    [Test]
    public void Reversing_more_than_has_settled_changes_nothing()
    {
        var timeline = Of(Said(ReplyKind.PartSettled, 5, 60), Said(ReplyKind.Reversed, 6, 61));

        Assert.That(Figures(timeline), Is.EqualTo((Status.Pending, "part-settled", 60m)));
        Assert.That(Kinds(timeline), Is.EqualTo(new[] { BreakKinds.Reversal }));
    }

    [Test]
    public void A_reversal_of_a_confirmation_that_was_not_counted_undoes_no_other()
    {
        var stranger = Said(ReplyKind.PartSettled, 6, 40);
        stranger = stranger with { Reply = stranger.Reply with { Terms = new() { Quantity = 40, Account = "B" } } };

        var timeline = Of(Said(ReplyKind.PartSettled, 5, 40), stranger, Reversing(6, 7, 40));

        Assert.That(Figures(timeline), Is.EqualTo((Status.Pending, "part-settled", 40m)));
    }

    [Test]
    public void A_late_part_with_an_earlier_time_does_not_take_back_a_settlement()
    {
        var timeline = Of(Said(ReplyKind.PartSettled, 6, 100), Said(ReplyKind.PartSettled, 5, 60));

        Assert.That(Figures(timeline), Is.EqualTo((Status.Settled, (string)null, 100m)));
        Assert.That(Kinds(timeline), Is.EqualTo(new[] { BreakKinds.Mismatch }));
    }

    [Test]
    public void A_reversal_lowers_what_a_person_recorded_before_it_and_not_after()
    {
        var byHand = Own(EntryKind.Outcome, 9) with { Outcome = new Outcome(Status.Settled, "By telephone") };
        var (part, reversal) = (Said(ReplyKind.PartSettled, 5, 30), Said(ReplyKind.Reversed, 6, 30));

        Assert.That(Figures(Of(byHand, reversal)), Is.EqualTo((Status.Pending, "reversed", 70m)));
        Assert.That(Figures(Of(byHand, reversal, part)), Is.EqualTo((Status.Pending, "reversed", 70m)));
        Assert.That(Figures(Of(part, reversal, byHand)), Is.EqualTo((Status.Settled, "recorded-by-hand", 100m)));
    }

    [Test]
    public void What_cannot_be_understood_after_a_settlement_is_a_break()
    {
        var byHand = Own(EntryKind.Outcome, 9) with { Outcome = new Outcome(Status.Settled, "By telephone") };

        Assert.That(Kinds(Of(Said(ReplyKind.Unknown, 4), Said(ReplyKind.Settled, 5, 100))), Is.Empty);
        Assert.That(Kinds(Of(Said(ReplyKind.Settled, 5, 100), Said(ReplyKind.Unknown, 6))), Is.EqualTo(new[] { BreakKinds.UnknownCode }));
        Assert.That(Kinds(Of(byHand, Said(ReplyKind.Settled, 5, 99))), Is.EqualTo(new[] { BreakKinds.Mismatch }));
    }

    [Test]
    public void A_rejection_that_speaks_of_another_security_rejects_nothing()
    {
        var rejection = Said(ReplyKind.Rejected, 5);
        rejection = rejection with { Reply = rejection.Reply with { Terms = new() { Isin = "RU000A10LM70" } } };

        var timeline = Of(Own(EntryKind.Sent, 3), rejection);

        Assert.That(timeline.State.Status, Is.EqualTo(Status.Sent));
        Assert.That(Kinds(timeline), Is.EqualTo(new[] { BreakKinds.Mismatch }));
    }

    [Test]
    public void Units_are_never_compared_with_a_face_amount()
    {
        var ours = new Facts { Quantity = 100, QuantityType = QuantityType.Units };

        Assert.That(
            Differences.Between(ours, ours with { QuantityType = QuantityType.FaceAmount }).Select(difference => difference.Name),
            Is.EqualTo(new[] { "quantityType" }));
    }

    [TestCase(ReplyKind.Settled, ReplyKind.Settled, Status.Settled, 0)]
    [TestCase(ReplyKind.Rejected, ReplyKind.Rejected, Status.Rejected, 0)]
    [TestCase(ReplyKind.Settled, ReplyKind.Rejected, Status.Settled, 1)]
    public void An_order_of_points_ends_when_each_is_answered(ReplyKind first, ReplyKind second, Status status, int breaks)
    {
        var order = Context with { Points = ["1", "2"] };

        var half = Timeline.Append(null, Point(first, 1), order);
        var all = Timeline.Append(half, Point(second, 2), order);

        Assert.That((half.State.Status, all.State.Status), Is.EqualTo((Status.Pending, status)));
        Assert.That(Kinds(all), Has.Length.EqualTo(breaks));
    }

    [Test]
    public void An_order_of_points_settles_the_totals_of_those_that_were_executed()
    {
        Facts first = new() { Account = "A", Quantity = 200, Amount = 19_700 },
        second = new() { Account = "B", Quantity = 300, Amount = 29_530 };
        var order = Context with
        {
            Terms = new Facts { Quantity = 500, Amount = 49_230 },
            Points = ["1", "2"],
            PointTerms = new Dictionary<string, Facts> { ["1"] = first, ["2"] = second },
        };

        var timeline = Timeline.Append(Timeline.Append(null, Point(ReplyKind.Rejected, 1), order), Point(ReplyKind.Settled, 2), order);

        Assert.That((timeline.State.Result.SettledQuantity, timeline.State.Result.SettledAmount), Is.EqualTo((300m, 29_530m)));
        Assert.That(timeline.Projection.Settlement.ExecutedPoints, Is.EqualTo(new[] { second }));
    }

    [Test]
    public void A_point_executed_in_another_security_settles_nothing_and_is_a_break([Values] bool hasPointTerms)
    {
        var terms = new Facts { Isin = "KZW100004174", Quantity = 200 };
        var order = Context with
        {
            Terms = terms,
            Points = ["1"],
            PointTerms = hasPointTerms ? new Dictionary<string, Facts> { ["1"] = terms } : null,
        };
        var answer = Point(ReplyKind.Settled, 1);

        var timeline = Timeline.Append(null, answer with { Reply = answer.Reply with { Terms = new() { Isin = "KZ1C00044171" } } }, order);

        Assert.That(timeline.State.Status.IsFinal(), Is.False);
        Assert.That(Kinds(timeline), Is.EqualTo(new[] { BreakKinds.Mismatch }));
    }

    [Test]
    public void A_confirmation_of_a_cancel_message_settles_nothing_and_is_a_break(
        [Values(ReplyKind.PartSettled, ReplyKind.Settled)] ReplyKind kind)
    {
        var timeline = Of(Own(EntryKind.Sent, 0), Said(kind, 1, 100) with { MessageId = MessageId.Cancel(1) });

        Assert.That((timeline.State.Status, Kinds(timeline).Single()), Is.EqualTo((Status.Sent, BreakKinds.Mismatch)));
    }

    [Test]
    public void A_cancel_message_that_was_submitted_as_a_document_is_not_settled_by_a_confirmation()
    {
        var timeline = Timeline.Append(null, Said(ReplyKind.PartSettled, 1), Context with { Cancels = "R0" });

        Assert.That((timeline.State.Status.IsFinal(), Kinds(timeline).Single()), Is.EqualTo((false, BreakKinds.Mismatch)));
    }

    [Test]
    public void A_part_that_says_more_had_settled_is_a_break_until_that_is_confirmed()
    {
        var part = Said(ReplyKind.PartSettled, 3, 30);
        part = part with { Reply = part.Reply with { SettledBefore = 60 } };

        Assert.That(Kinds(Of(part)), Is.EqualTo(new[] { BreakKinds.Mismatch }));
        Assert.That(Kinds(Of(part, Said(ReplyKind.PartSettled, 1, 20))), Is.EqualTo(new[] { BreakKinds.Mismatch }));
        Assert.That(Kinds(Of(part, Said(ReplyKind.PartSettled, 1, 60))), Is.Empty);
    }

    [TestCase(1, 50, 50, TestName = "A second reversal of one part undoes no other")]
    [TestCase(3, 20, 80, TestName = "A message that names a reversal is not one more")]
    public void A_reversal_that_has_nothing_to_undo_changes_nothing_and_says_so(int named, int quantity, decimal left)
    {
        Entry[] story =
        [
            Said(ReplyKind.PartSettled, 1, 50), Said(ReplyKind.PartSettled, 2, 50), Reversing(1, 3, quantity),
            Reversing(named, 4, quantity),
        ];

        Gen.Shuffle(story).Sample(entries =>
        {
            var timeline = Of(entries);
            Assert.That(Figures(timeline), Is.EqualTo((Status.Pending, "reversed", left)));
            Assert.That(
                Discrepancies.Of(timeline.Projection).Select(found => found.Detail.InEnglish().Contains("changed nothing")),
                Is.EquivalentTo(new[] { true, false }));
        }, threads: 1);
    }

    [Test]
    public void A_completion_is_a_break_until_the_securities_are_known_to_have_moved()
    {
        var (completion, blocking) = (Said(ReplyKind.Settled, 2, 100), Said(ReplyKind.Pending, 1, 100));
        completion = completion with { Reply = completion.Reply with { CompletesMove = true } };

        Assert.That(Kinds(Of(completion)), Is.EqualTo(new[] { BreakKinds.Mismatch }));
        Assert.That(Kinds(Of(completion, blocking with { Reply = blocking.Reply with { HasMoved = true } })), Is.Empty);
    }

    [Test]
    public void A_timeline_shows_each_quantity_and_what_did_not_count_and_the_sum_is_the_platform_s_own_word()
    {
        var timeline = Of(Said(ReplyKind.PartSettled, 1, 60), Said(ReplyKind.PartSettled, 2, 60), Reversing(1, 3, 20), Reversing(1, 4, 50));

        Assert.That(TimelineSteps.Of(timeline).TakeLast(4).Select(step => step.Detail), Is.EqualTo(new[]
        {
            "Confirmation: quantity 60; PartSettled1", "Confirmation: not counted; quantity 60; PartSettled2",
            "Reversal: quantity 20; Reversed3", "Reversal: not counted; quantity 50; Reversed4",
        }));
        Assert.That(timeline.State.Reason.Source, Is.EqualTo(ReasonSource.Platform));
        Assert.That(Discrepancies.Of(timeline.Projection).First().Detail.InEnglish(), Does.Contain("in total").And.Contain("120"));
    }

    [Test]
    public void A_timeline_says_whether_the_instruction_waits_or_its_cancel_message()
    {
        var held = Own(EntryKind.Held, 1) with { Reason = Reasons.Platform(HoldCodes.Outage, "The disk is full.") };

        Assert.That(TimelineSteps.Tell(held).InEnglish(), Is.EqualTo("The disk is full."));
        Assert.That(
            TimelineSteps.Tell(held with { MessageId = MessageId.Cancel(1) }).InEnglish(),
            Is.EqualTo("The cancel message waits. The disk is full."));
    }

    [TestCase(HoldCodes.Paused)]
    [TestCase(HoldCodes.Hours)]
    [TestCase(HoldCodes.Scheduled)]
    public void A_withdrawn_entry_is_the_reason_in_place_of_a_wait_whose_end_would_not_let_it_leave(string wait)
    {
        var used = new UsedEntry(FirmTable.Ssis, "1", "BETA", 2);
        Entry[] entries =
        [
            Own(EntryKind.Received, 0) with { Context = Context },
            Own(EntryKind.Held, 1) with { Reason = Reasons.Platform(wait, "It waits."), ReleaseAt = Noon.AddHours(1) },
            Own(EntryKind.EntryChanged, 2) with { LaterVersion = used, Reason = Reasons.Platform(HoldCodes.EntryWithdrawn, "Gone.") },
        ];
        var enteredAgain = Own(EntryKind.EntryChanged, 3) with { LaterVersion = used with { Version = 3 } };

        var (withdrawn, restored) = (new StatusProjection(entries), new StatusProjection([.. entries, enteredAgain]));

        Assert.That((withdrawn.Reason.Code, Needs.KindOf(withdrawn)), Is.EqualTo((HoldCodes.EntryWithdrawn, NeedKinds.Held)));
        Assert.That(withdrawn.ReleaseAt, Is.Null);
        Assert.That((restored.Reason.Code, restored.ReleaseAt), Is.EqualTo((wait, Noon.AddHours(1))));
    }

    private static Entry Point(ReplyKind kind, int number) =>
        Said(kind, number) is var entry ? entry with { Reply = entry.Reply with { Point = $"{number}" } } : null;

    private static Entry Reversing(int partMinute, int minute, decimal quantity) =>
        Said(ReplyKind.Reversed, minute, quantity) is var entry
            ? entry with { Reply = entry.Reply with { Reverses = $"D{partMinute}" } }
            : null;

    private static (Status, string, decimal?) Figures(Timeline timeline) =>
        (timeline.State.Status, timeline.State.Reason?.Code, timeline.State.Result?.SettledQuantity);

    private static Entry Own(EntryKind kind, int minute) => new(kind, $"{kind} {minute}", 1, Noon.AddMinutes(minute));

    private static Entry Said(ReplyKind kind, int minute, decimal? quantity = null) =>
        new(EntryKind.Reply, $"{kind} {minute}", 1, Noon.AddMinutes(10))
        {
            Reply = new Reply
            {
                RelatedReference = "R1",
                Kind = kind,
                Code = $"{kind}{minute}",
                At = Noon.AddMinutes(minute),
                DepositoryReference = $"D{minute}",
                SettledDate = new DateOnly(2034, 6, 10 + minute),
                Terms = new Facts { Quantity = quantity },
            },
        };

    private static Timeline Of(params Entry[] entries) =>
        entries.Aggregate((Timeline)null, (timeline, entry) => Timeline.Append(timeline, entry, Context) ?? timeline);

    private static string[] Kinds(Timeline timeline) => [.. Discrepancies.Of(timeline.Projection).Select(found => found.Kind)];

    private static string Verdict(Entry[] entries)
    {
        var timeline = Of(entries);
        return JsonSerializer.Serialize(timeline.State, DepoJson.Options) + string.Join(
            ' ', Discrepancies.Of(timeline.Projection).Select(found => found.Id).Order());
    }
}
