using Depo.Ingest;

namespace Depo.Chaos.Tests;

/// <summary>The store goes back to last night's backup. The channels' folders and route's journal do not.</summary>
[TestFixture(Mode.Embedded)]
[TestFixture(Mode.Distributed)]
[Category("Slow")]
public class RestoredBackupTests(Mode mode)
{
    private Platform platform;
    private Backup backup;

    private Api Api => platform.Api;

    [SetUp]
    public async Task Create() => platform = await Platform.CreateAsync(mode);

    [TearDown]
    public async Task Stop() => await platform.DisposeAsync();

    [Test]
    public async Task Channels_pause_until_recovery_and_then_nothing_is_sent_again_and_no_reference_reused()
    {
        await using var trial = new Trial(platform);
        var (waiting, withdrawn) = (Orders(0, 6), Order.Numbered(99, "dcc") with { CancelAfter = TimeSpan.Zero });
        var (lost, fresh) = (Orders(10, 9), Orders(20, 15));
        await platform.StartAsync();
        await SwitchAsync("pause");
        await trial.SendAsync([.. waiting, withdrawn with { CancelAfter = null }]);
        await AwaitHeldAsync([.. waiting, withdrawn], "paused");
        await BackUpAsync();
        await trial.SendAsync(withdrawn);
        await Api.AwaitAsync(withdrawn.Id, "cancelled");
        await SwitchAsync("resume");
        await trial.SendAsync(lost);
        Assert.That(await trial.JudgeAsync(), Is.Empty);

        // Started without `depo recover`, it gives the new orders the references that the lost ones left under.
        var collected = trial.FilesCollected;
        await backup.RestoreAsync();
        trial.RewindFeed();
        await platform.StartAsync();
        await SwitchAsync("resume");
        await trial.SendAsync([.. fresh, .. lost.Take(3)]);
        await AwaitHeldAsync([.. waiting, withdrawn, .. fresh], "recovery");
        var warning = await Api.AwaitBreakAsync("restored-store");
        var foreseen = await platform.RecoverAsync("--dry-run");
        Assert.That(trial.FilesCollected, Is.EqualTo(collected));

        var recovered = await platform.RecoverAsync();
        await trial.SendAsync(lost);
        ReplayReplies();

        Assert.That(await trial.JudgeAsync(linger: TimeSpan.FromSeconds(0.5)), Is.Empty);
        Assert.That(
            recovered, Is.EquivalentTo(foreseen).And.EquivalentTo(waiting.Concat(lost).Append(withdrawn).Select(order => order.Id)));
        Assert.That(await platform.RecoverAsync(), Is.Empty);
        await Api.AwaitClosedAsync(warning);
        await AssertIntactAsync();
    }

    [Test]
    public async Task A_hold_that_the_backup_lacks_is_put_back_and_one_that_was_lifted_is_not()
    {
        var (waiting, released, lost) = (Samples.Instruction("nsd"), Samples.Instruction("nsd"), Samples.Instruction("nsd"));
        string[] held = [(string)waiting["id"], (string)lost["id"]];
        await platform.StartAsync();
        await SwitchAsync("pause");
        await Api.AwaitHeldAsync(await Api.SubmitAsync(waiting), "paused");
        await Api.AwaitHeldAsync(await Api.SubmitAsync(released), "paused");
        await BackUpAsync();
        foreach (var id in (string[])[(string)released["id"], held[0], await Api.SubmitAsync(lost)])
        {
            await Api.ActAsync(id, "hold");
            await Api.AwaitHeldAsync(id, "hold");
        }

        await Api.ActAsync((string)released["id"], "release");
        await Api.AwaitHeldAsync((string)released["id"], "paused");

        await backup.RestoreAsync();
        await platform.RecoverAsync();
        await platform.StartAsync();
        await SwitchAsync("resume");
        await Api.SubmitAsync(lost);

        await Api.AwaitAsync((string)released["id"], "sent");
        await Task.WhenAll(held.Select(id => Api.AwaitHeldAsync(id, "hold")));
        Assert.That(Folders.Names(platform.Folders.Out("nsd")), Has.Length.EqualTo(1));
        await Api.ActAsync(held[0], "release");
        await Api.AwaitAsync(held[0], "sent");
    }

    [Test]
    public async Task A_lost_message_keeps_its_supplied_reference_and_its_id_from_whatever_came_before_recovery()
    {
        var (owner, corrected) = (Samples.Instruction("nsd", "{'reference':'OWN1'}"), Samples.Instruction("nsd"));
        await platform.StartAsync();
        await BackUpAsync();
        await Api.AwaitAsync(await Api.SubmitAsync(owner), "sent");
        await Api.AwaitAsync(await Api.SubmitAsync(corrected), "sent");
        var delivered = Folders.Names(platform.Folders.Out("nsd"));

        // Route rejects nothing while it sees that the journal is ahead.
        await backup.RestoreAsync();
        var journal = Directory.GetFiles(platform.PathOf("journal"), "*.jsonl");
        Array.ForEach(journal, file => File.Move(file, $"{file}.away"));
        await platform.StartAsync();
        await Api.AwaitAsync(await Api.SubmitAsync(corrected.With("{'security':{'isin':'RU000A0ZQ414'}}")), "rejected");
        await platform.StopAsync();
        Array.ForEach(journal, file => File.Move($"{file}.away", file));

        await platform.StartAsync();
        var usurper = await Api.SubmitAsync(Samples.Instruction("nsd", "{'reference':'OWN1'}"));
        var again = await Api.SubmitAsync(corrected.With("{'reference':'AGAIN1'}"));
        await Task.WhenAll(Api.AwaitAsync(usurper, "held"), Api.AwaitAsync(again, "held"));
        await platform.RecoverAsync();

        Assert.That((string)(await Api.AwaitAsync(usurper, "rejected"))["reason"]["code"], Is.EqualTo("reference-in-use"));
        Assert.That((string)(await Api.AwaitAsync(again, "rejected"))["reason"]["code"], Is.EqualTo("already-delivered"));
        Assert.That(Folders.Names(platform.Folders.Out("nsd")), Is.EqualTo(delivered));
        await AssertIntactAsync();
    }

    [Test]
    public async Task Recovered_before_the_start_a_delivered_message_is_not_checked_again_and_shows_as_sent()
    {
        await platform.StartAsync(services: [IngestService.Definition]);
        var id = await Api.SubmitAsync(Samples.Instruction("kacd"));
        await BackUpAsync();
        var sent = await Api.AwaitAsync(id, "sent");

        // Were it written again it would be rejected, and upstream would think that it never left.
        await backup.RestoreAsync();
        platform.Settings["Channels:kacd:Accounts:0"] = "1009900099";
        await platform.RecoverAsync();
        await platform.StartAsync();
        await Api.AwaitAsync(await Api.SubmitAsync(Samples.Instruction("kacd")), "rejected");

        Assert.That((string)(await Api.AwaitAsync(id, "sent"))["reference"], Is.EqualTo((string)sent["reference"]));
        Assert.That(Folders.Names(platform.Folders.Out("kacd")), Has.Length.EqualTo(1));
        await AssertIntactAsync();
    }

    [Test]
    public async Task An_old_delivery_that_is_finished_late_does_not_hide_the_restore()
    {
        var obstacle = Path.Combine(platform.Folders.Out("nsd"), "STUCK1.fin");
        await File.WriteAllTextAsync(obstacle, "Another file of that name");
        await platform.StartAsync();
        var stuck = await Api.SubmitAsync(Samples.Instruction("nsd", "{'reference':'STUCK1'}"));
        await Api.AwaitAsync(stuck, "held");
        await BackUpAsync();
        await Api.AwaitAsync(await Api.SubmitAsync(Samples.Instruction("nsd")), "sent");
        File.Delete(obstacle);
        await Api.AwaitAsync(stuck, "sent");

        await backup.RestoreAsync();
        await platform.StartAsync();

        Assert.That(await Api.AwaitBreakAsync("restored-store"), Is.Not.Null);
    }

    private static List<Order> Orders(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(number => Order.Numbered(number, ((string[])["dcc", "kacd", "nsd"])[number % 3]))];

    private async Task SwitchAsync(string verb)
    {
        foreach (var channel in await Api.ListAsync("/v1/channels"))
        {
            await Api.PostAsync($"/v1/channels/{channel["name"]}/{verb}");
        }

        await Eventually.GetAsync(
            () => Api.ListAsync("/v1/channels"), all => all.TrueForAll(each => (bool)each["isPaused"] == (verb == "pause")));
    }

    private Task<JsonNode[]> AwaitHeldAsync(IEnumerable<Order> orders, string reason) =>
        Task.WhenAll(orders.Select(order => Api.AwaitAsync(order.Id, state => (string)state["reason"]?["code"] == reason)));

    private async Task BackUpAsync()
    {
        backup = await Backup.TakeAsync(platform);
        await platform.StartAsync();
    }

    private void ReplayReplies()
    {
        foreach (var folder in new DirectoryInfo(platform.Folders.Archive).GetDirectories("in-*", SearchOption.AllDirectories))
        {
            foreach (var file in folder.GetFiles())
            {
                file.CopyTo(Path.Combine(platform.Folders.In(folder.Name["in-".Length..]), file.Name));
            }
        }
    }

    private async Task AssertIntactAsync()
    {
        var (exit, output, errors) = await platform.DepoAsync("audit", "verify");
        Assert.That(exit, Is.Zero, output + errors);
    }
}
