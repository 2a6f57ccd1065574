using Depo.Cli;
using Depo.ServiceDefaults;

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

    private async Task<Backup> BackUpEmptyAsync() => await Backup.TakeAsync(await platform.StartAsync());

    private Task<Platform> StartWithoutAsync(string stopped) =>
        platform.StartAsync(services: AllServices.Platform.Where(service => service.Name != stopped));

    private async Task<string> FinalStatusAsync(string id) =>
        (string)(await Api.AwaitAsync(id, state => (string)state["status"] is "cancelled" or "rejected" or "sent"))["status"];
}
