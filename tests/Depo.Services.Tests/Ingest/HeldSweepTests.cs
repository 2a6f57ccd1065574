using Depo.Contracts;
using Depo.Domain;
using Depo.Hosting;
using Depo.Ingest;
using Depo.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Depo.Services.Tests.Ingest;

/// <summary>The sweep runs alone, over many more held instructions than it looks at in one turn. Every look writes its intake.</summary>
public sealed class HeldSweepTests
{
    private const int Held = HeldGroups.IdleLooks * 6;
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(3);

    private Platform platform;
    private IStore store;
    private Sweep sweep;
    private Published events;

    private DateTimeOffset Now => platform.Clock.GetUtcNow();

    [SetUp]
    public async Task Create()
    {
        platform = await Platform.CreateAsync();
        platform.Settings["Timing:FirstSweep"] = "00:01:00";
        platform.Settings["Timing:LongestSweep"] = "00:02:00";
        var installation = platform.Open();
        (store, events) = (Pipeline.OpenStore(installation), []);
        var writer = new IntakeWriter(installation, store, events, platform.Clock);
        sweep = new Sweep(installation, store, writer, events, platform.Clock, NullLogger<Sweep>.Instance);
        await sweep.RunOnceAsync(default);
    }

    [TearDown]
    public async Task Stop()
    {
        sweep.Dispose();
        await store.DisposeAsync();
        await platform.DisposeAsync();
    }

    [TestCase(HoldCodes.Outage, HeldGroups.IdleLooks)]
    [TestCase(HoldCodes.Signer, HeldGroups.IdleLooks)]
    [TestCase(HoldCodes.Unresolved, HeldGroups.IdleLooks)]
    [TestCase(HoldCodes.Approval, 0)]
    [TestCase(HoldCodes.Hold, 0)]
    [TestCase(HoldCodes.Paused, 0)]
    public async Task While_nothing_changes_a_turn_looks_at_a_fixed_number(string reason, int repeats)
    {
        await PauseAsync(reason == HoldCodes.Paused);
        await HoldAsync(reason);

        Assert.That(await SweepAfterAsync(Long), Is.EqualTo((HeldGroups.IdleLooks, repeats)));
        Assert.That(await SweepAfterAsync(TimeSpan.FromSeconds(1)), Is.EqualTo((0, 0)), "within the same turn");
        Assert.That(await SweepAfterAsync(Long), Is.EqualTo((HeldGroups.IdleLooks, repeats)));
        Assert.That(sweep.IsBehind, Is.False);
    }

    [Test]
    public async Task Each_one_has_its_turn()
    {
        await HoldAsync(HoldCodes.Outage);

        for (var turn = 0; turn < Held / HeldGroups.IdleLooks; turn++)
        {
            await SweepAfterAsync(Long);
        }

        Assert.That(RepeatedIds(), Is.EquivalentTo(Enumerable.Range(0, Held).Select(number => $"{HoldCodes.Outage}-{number}")));
    }

    [Test]
    public async Task A_large_group_holds_up_no_other()
    {
        await HoldAsync(HoldCodes.Outage);
        await HoldAsync(HoldCodes.Signer, count: 1);
        events.Clear();

        await SweepAfterAsync(Long);

        Assert.That(RepeatedIds(), Does.Contain("signer-0"));
    }

    [Test]
    public async Task A_scheduled_one_is_left_alone_until_its_time()
    {
        await HoldAsync(HoldCodes.Scheduled, releaseAt: Now.AddDays(1));

        Assert.That(await SweepAfterAsync(TimeSpan.FromHours(23)), Is.EqualTo((0, 0)));
        Assert.That(await SweepAfterAsync(TimeSpan.FromHours(1) + Long), Is.EqualTo((Held, Held)));
    }

    [Test]
    public async Task All_are_repeated_when_their_pause_is_over_and_they_have_not_moved()
    {
        await PauseAsync(true);
        await HoldAsync(HoldCodes.Paused);

        await PauseAsync(false);

        Assert.That(await SweepAfterAsync(Long), Is.EqualTo((Held, Held)));
    }

    [Test]
    public async Task All_are_repeated_once_a_repeat_has_helped()
    {
        await HoldAsync(HoldCodes.Signer);
        await SweepAfterAsync(Long);
        var tried = RepeatedIds();

        await Task.WhenAll(tried.Select(id => AppendAsync(id, new Entry(EntryKind.Sent, "Sent 0", 1, Now))));
        events.Clear();
        await SweepAfterAsync(Long);

        Assert.That(RepeatedIds().Except(tried).Count(), Is.EqualTo(Held - tried.Count));
    }

    [Test]
    public async Task All_are_repeated_when_the_bus_has_lost_everything()
    {
        await HoldAsync(HoldCodes.Approval);

        sweep.RepeatAll();
        await SweepAfterAsync(TimeSpan.Zero);

        Assert.That(RepeatedIds().Distinct().Count(), Is.EqualTo(Held));
    }

    [Test]
    public async Task One_that_was_approved_and_then_lost_does_not_wait_for_its_turn()
    {
        await HoldAsync(HoldCodes.Approval);
        var last = (await store.QueryAsync(Intake.All, new(Intake.Due) { Descending = true, Limit = 1 }, default)).Items[0];
        var context = ((SubmissionReceived)last.Value.Event).Context;

        var approval = new ApprovalDecided(context, IsApproved: true, "anna", null, Now) { IntakeId = "approval" };
        await store.InsertAsync(Intake.All, "approval", new Intake(approval, Now), default);
        await AppendAsync(context.Id, new Entry(EntryKind.Approved, "Approved", 1, Now));
        await store.InsertAsync(ProcessedMarkers.All, "approval", new ProcessedMarker(Now), default);
        await SweepAfterAsync(TimeSpan.FromSeconds(1));
        await SweepAfterAsync(Long);

        Assert.That(RepeatedIds(), Is.EqualTo([context.Id]));
    }

    private List<string> RepeatedIds() => [.. events.OfType<SubmissionReceived>().Select(received => received.Context.Id)];

    private Task<(Stored<ChannelState>, bool)> PauseAsync(bool isPaused) =>
        store.ChangeAsync(ChannelStates.All, "dcc", _ => new ChannelState(isPaused, Now), default);

    private Task<(Stored<Timeline>, bool)> AppendAsync(string id, Entry entry) =>
        store.ChangeAsync(Timelines.All, id, known => Timeline.Append(known, entry, known.Projection.Context), default);

    /// <summary>Stores them as held, and lets the sweep have its first look at each.</summary>
    private async Task HoldAsync(string reason, int count = Held, DateTimeOffset? releaseAt = null)
    {
        await Task.WhenAll(Enumerable.Range(0, count).Select(async number =>
        {
            var context = new InstructionContext
            {
                Id = $"{reason}-{number}",
                Attempt = 1,
                Channel = "dcc",
                TraceParent = "",
                Submitter = "boris",
                ContentHash = "",
                Hold = reason == HoldCodes.Hold,
                Trail = [new Stage(Status.Received, Now)],
            };
            var entry = new Entry(EntryKind.Held, "Held", 1, Now) { Reason = Reasons.Platform(reason, "It waits."), ReleaseAt = releaseAt };
            await store.InsertAsync(Timelines.All, context.Id, Timeline.Append(null, entry, context), default);
            var received = new SubmissionReceived(context, SubmissionKind.Instruction, new MessageContent(Payload.Of([])));
            await store.InsertAsync(Intake.All, Intake.KeyOf(context.Id), new Intake(received, Now), default);
        }));
        await SweepAfterAsync(TimeSpan.FromSeconds(1));
        events.Clear();
    }

    private async Task<(int Looks, int Repeats)> SweepAfterAsync(TimeSpan wait)
    {
        var (looks, repeats) = (await LooksAsync(), events.Count);
        platform.Clock.Advance(wait);
        await sweep.RunOnceAsync(default);
        return (await LooksAsync() - looks, events.Count - repeats);
    }

    private async Task<int> LooksAsync() =>
        await store.ScanAsync(Intake.All, new(), default).Select(stored => (int)stored.Version).SumAsync();
}
