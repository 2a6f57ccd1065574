using Depo.Cli;
using Depo.Domain;
using Depo.ServiceDefaults;
using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Chaos.Tests;

/// <summary>An instruction that ended before it left ends the same way after a restore, whichever input is then handled first.</summary>
public class RestoredEndingTests
{
    private readonly Order wrong = Order.Numbered(1, "nsd") with { IsValid = false };
    private Platform platform;

    private Api Api => platform.Api;

    [SetUp]
    public async Task Create() => platform = await Platform.CreateAsync();

    [TearDown]
    public async Task Stop() => await platform.DisposeAsync();

    [Test]
    public async Task A_wrong_instruction_that_was_withdrawn_before_its_check_stays_cancelled([Values] bool startsBeforeRecovery)
    {
        await StartWithoutAsync(ServiceNames.Validate);
        await Api.SubmitAsync(wrong.ToJson());
        var backup = await Backup.TakeAsync(platform);
        await StartWithoutAsync(ServiceNames.Validate);
        await Api.ActAsync(wrong.Id, "cancel");
        await Api.AwaitAsync(wrong.Id, "cancelled");

        await backup.RestoreAsync();
        if (startsBeforeRecovery)
        {
            await platform.StartAsync();
            await Api.AwaitHeldAsync(wrong.Id, "recovery");
        }

        await platform.RecoverAsync();
        await (startsBeforeRecovery ? Task.CompletedTask : platform.StartAsync());

        Assert.That(await FinalStatusAsync(wrong.Id), Is.EqualTo("cancelled"));
    }

    [Test]
    public async Task A_rejected_instruction_stays_rejected_though_its_cancellation_now_comes_before_its_check()
    {
        await StartWithoutAsync(ServiceNames.Validate);
        await Api.SubmitAsync(wrong.ToJson());
        var backup = await Backup.TakeAsync(platform);
        await platform.StartAsync();
        await Api.AwaitAsync(wrong.Id, "rejected");

        await backup.RestoreAsync();
        await platform.RecoverAsync();
        await StartWithoutAsync(ServiceNames.Validate);
        await Api.ActAsync(wrong.Id, "cancel");

        Assert.That(await FinalStatusAsync(wrong.Id), Is.EqualTo("rejected"));
    }

    [Test]
    public async Task A_rejected_instruction_does_not_leave_though_it_now_passes_its_check([Values] bool startsBeforeRecovery)
    {
        var order = Order.Numbered(2, "kacd");
        var backup = await BackUpEmptyAsync();
        platform.Settings["Channels:kacd:Accounts:0"] = "1009900099";
        await platform.StartAsync();
        var reason = (await Api.AwaitAsync(await Api.SubmitAsync(order.ToJson()), "rejected"))["reason"];

        await backup.RestoreAsync();
        platform.Settings.Remove("Channels:kacd:Accounts:0");
        await (startsBeforeRecovery ? Task.CompletedTask : platform.RecoverAsync());
        await platform.StartAsync();
        await Api.SubmitAsync(order.ToJson());
        if (startsBeforeRecovery)
        {
            await Api.AwaitHeldAsync(order.Id, "recovery");
            await platform.RecoverAsync();
        }

        Assert.That($"{(await Api.AwaitAsync(order.Id, "rejected"))["reason"]}", Is.EqualTo($"{reason}"));
        Assert.That(Folders.Names(platform.Folders.Out("kacd")), Is.Empty);
    }

    [Test]
    public async Task A_correction_leaves_whether_or_not_the_lost_wrong_attempt_is_sent_again([Values] bool isSentAgain)
    {
        var backup = await BackUpEmptyAsync();
        await platform.StartAsync();
        await Api.AwaitAsync(await Api.SubmitAsync(wrong.ToJson()), "rejected");

        await backup.RestoreAsync();
        Assert.That(await platform.RecoverAsync(), Is.EqualTo([wrong.Id]));
        await platform.StartAsync();
        if (isSentAgain)
        {
            Assert.That((await Api.AwaitAsync(await Api.SubmitAsync(wrong.ToJson()), "rejected"))["findings"].AsArray(), Is.Not.Empty);
        }

        await Api.AwaitAsync(await Api.SubmitAsync((wrong with { IsValid = true }).ToJson()), "sent");
        Assert.That(await platform.RecoverAsync(), Is.Empty);
    }

    [Test]
    public async Task A_correction_that_left_after_the_backup_is_a_repeat_when_it_comes_again([Values] bool isWrongInBackup)
    {
        var right = (wrong with { IsValid = true }).ToJson();
        await platform.StartAsync();
        await (isWrongInBackup ? RejectAsync() : Task.CompletedTask);
        var backup = await Backup.TakeAsync(platform);
        await platform.StartAsync();
        await (isWrongInBackup ? Task.CompletedTask : RejectAsync());
        await Api.AwaitAsync(await Api.SubmitAsync(right), "sent");
        var delivered = Folders.Names(platform.Folders.Out("nsd"));

        await backup.RestoreAsync();
        await platform.RecoverAsync();
        await platform.StartAsync();
        var recovered = await Api.AwaitAsync(wrong.Id, "sent");
        var again = await Api.PostAsync("/v1/instructions", right);

        Assert.That((again.Status, (int)again.Body["attempt"]), Is.EqualTo((HttpStatusCode.OK, 2)));
        Assert.That(recovered["submitted"], Is.Null, "The wrong attempt must not pass for what left.");
        var heard = await Api.AwaitAsync(wrong.Id, state => (long)state["sequence"] > (long)recovered["sequence"]);
        var attempts = (await platform.Services.GetRequiredService<IStore>().GetAsync(Timelines.All, wrong.Id, default)).Entries
            .Where(entry => entry.Kind == EntryKind.Received).Select(entry => entry.Attempt);
        Assert.That(attempts, Is.EqualTo(isWrongInBackup ? (int[])[1, 2] : [2]));
        Assert.That((string)heard["status"], Is.EqualTo("sent"));
        Assert.That(Folders.Names(platform.Folders.Out("nsd")), Is.EqualTo(delivered));
        Assert.That((await platform.DepoAsync("audit", "verify")).Exit, Is.Zero);

        async Task RejectAsync() => await Api.AwaitAsync(await Api.SubmitAsync(wrong.ToJson()), "rejected");
    }

    [Test]
    public async Task The_terms_of_a_recovered_instruction_are_a_likely_double_under_another_id()
    {
        var backup = await BackUpEmptyAsync();
        await platform.StartAsync();
        await Api.AwaitAsync(await Api.SubmitAsync(Samples.Instruction("dcc")), "sent");

        await backup.RestoreAsync();
        await platform.RecoverAsync();
        await platform.StartAsync();
        var second = await Api.AwaitAsync(await Api.SubmitAsync(Samples.Instruction("dcc")), "sent");

        Assert.That(second["findings"]?.AsArray().Select(finding => (string)finding["code"]), Has.Member("likely-double"));
    }

    private async Task<Backup> BackUpEmptyAsync() => await Backup.TakeAsync(await platform.StartAsync());

    private Task<Platform> StartWithoutAsync(string stopped) =>
        platform.StartAsync(services: AllServices.Platform.Where(service => service.Name != stopped));

    private async Task<string> FinalStatusAsync(string id) =>
        (string)(await Api.AwaitAsync(id, state => (string)state["status"] is "cancelled" or "rejected" or "sent"))["status"];
}
