using System.Text.Json.Nodes;
using Depo.Harness;
using Depo.Testing;

namespace Depo.Cli.Tests.Desk;

/// <summary>An approval is for what its approver saw, and not for what has come since.</summary>
public class FourEyesTests : CommandTest
{
    private Platform platform;
    private string checker;

    [SetUp]
    public async Task StartPlatform()
    {
        platform = await Platform.CreateAsync();
        (platform.Settings["Channels:dcc:Approval:Always"], platform.Settings["Channels:pp61b:Approval:Outcomes"]) = ("true", "true");
        (Variables["DEPO_HOME"], Variables["DEPO_URL"]) = (platform.Home, platform.Url);
        checker = (await Depo("token", "create", "checker", "--role", "approver")).Exits(0).Lines.Single();
        await platform.StartAsync();
    }

    [TearDown]
    public async Task StopPlatform() => await platform.DisposeAsync();

    [Test]
    public async Task An_instruction_leaves_once_someone_else_approves_its_content()
    {
        (await Depo("submit", Sample("dcc.json"))).Exits(0);
        var hash = (string)(await AwaitAsync("DCC-2201", state => (string)state["status"] == "held"))["contentHash"];
        (await Depo("approve", "DCC-2201", "--hash", hash)).Exits(1);

        Variables["DEPO_TOKEN"] = checker;
        Assert.That((await Depo("approve")).Exits(0).Out, Does.Contain("DCC-2201"));
        (await Depo("approve", "DCC-2201", "--hash", new string('0', 64))).Exits(1);
        Assert.That(Directory.GetFiles(platform.Folders.Out("dcc")), Is.Empty);

        (await Depo("approve", "DCC-2201", "--hash", hash)).Exits(0);
        await AwaitAsync("DCC-2201", state => (string)state["status"] == "sent");
    }

    [Test]
    public async Task A_file_is_discarded_once_someone_else_approves_the_resolution_that_they_saw()
    {
        File.WriteAllText(Path.Combine(platform.Folders.Drop, "noise.json"), """{"id": 1}""");
        var found = await platform.Api.AwaitBreakAsync("quarantined-file");
        var id = (string)found["id"];
        (await Depo("breaks", "resolve", id, "-m", "not ours")).Exits(0);
        await Eventually.TrueAsync(async () => (await Depo("breaks", "approve")).Out.Contains(id, StringComparison.Ordinal));
        var seen = (string)(await Depo("breaks", "show", id, "--json")).Json["proposedResolution"]["at"];
        (await Depo("breaks", "approve", id)).Exits(1);
        Assert.That((await Depo("approve")).Exits(0).Error, Does.Contain("depo breaks approve").And.Not.Contain("None"));

        Variables["DEPO_TOKEN"] = checker;
        (await Depo("breaks", "approve", id, "--proposed-at", "2020-01-01T00:00:00Z")).Exits(1);
        (await Depo("breaks", "approve", id, "--proposed-at", seen)).Exits(0);

        await Eventually.TrueAsync(async () =>
            (await Depo("events", "breaks")).Exits(0).Json["items"].AsArray().Any(step => step["closedAt"] is not null));
    }

    [Test]
    public async Task An_outcome_proposed_after_the_approver_looked_is_not_approved_unseen()
    {
        (await Depo("submit", Sample("pp61b.json"), "--wait")).Exits(0);
        var seen = await ProposeAsync("settled");
        var latest = await ProposeAsync("rejected");

        Variables["DEPO_TOKEN"] = checker;
        (await Depo("approve", "PP2204", "--sequence", $"{seen}")).Exits(1);
        (await Depo("approve", "PP2204", "--sequence", $"{latest}")).Exits(0);

        await AwaitAsync("PP2204", state => (string)state["status"] == "rejected");

        async Task<long> ProposeAsync(string outcome)
        {
            var before = (long)(await Depo("status", "PP2204", "--json")).Json["sequence"];
            (await Depo("outcome", "PP2204", outcome, "-m", "report 8")).Exits(0);
            return (long)(await AwaitAsync("PP2204", state => (long)state["sequence"] > before))["sequence"];
        }
    }

    [Test]
    public async Task What_was_listed_is_approved_at_once_and_only_with_the_content_that_was_listed()
    {
        var ids = await Task.WhenAll(
            platform.Api.SubmitAsync(Samples.Instruction("dcc")), platform.Api.SubmitAsync(Samples.Instruction("dcc")));
        await Task.WhenAll(ids.Select(id => platform.Api.AwaitHeldAsync(id, "approval")));
        var (list, path) = ((await Depo("approve", "--channel", "dcc", "--json")).Json, platform.PathOf("approvals.json"));
        list[0]["contentHash"] = new string('0', 64);
        File.WriteAllText(path, list.ToJsonString());
        Assert.That((await Depo("approve", "--listed", path)).Exits(1).Out, Does.Not.Contain("approval recorded"));

        Variables["DEPO_TOKEN"] = checker;
        var results = (await Depo("approve", "--listed", path, "--json")).Exits(1).Json.AsArray();

        Assert.That(results.Select(result => (string)result["requested"]), Is.EqualTo(new[] { null, "approval" }));
        await platform.Api.AwaitAsync((string)list[1]["id"], "sent");
        await platform.Api.AwaitHeldAsync((string)list[0]["id"], "approval");
        (await Depo("breaks", "approve", "--listed", path)).Exits(1);
    }

    [Test]
    public async Task Listed_breaks_are_proposed_and_approved_at_once_and_their_notes_agree_with_the_audit_trail()
    {
        File.WriteAllText(Path.Combine(platform.Folders.Drop, "noise.json"), """{"id": 1}""");
        var (found, path) = (await platform.Api.AwaitBreakAsync("quarantined-file"), platform.PathOf("breaks.json"));
        (await Depo("breaks", "assign", (string)found["id"], "custody")).Exits(0);
        await SaveAsync("breaks", "--assignee", "custody", "--json");
        (await Depo("breaks", "comment", (string)found["id"], "-m", "asked the sender")).Exits(0);
        Assert.That((await Depo("breaks", "resolve", "--listed", path, "-m", "not ours")).Exits(0).Out, Does.Contain("discards the file"));
        await SaveAsync("breaks", "approve", "--json");

        Variables["DEPO_TOKEN"] = checker;
        (await Depo("breaks", "approve", "--listed", path)).Exits(0);

        await platform.Api.AwaitClosedAsync(found);
        string[] steps = ["break-resolved", "break-proposed", "break-commented", "break-assigned", "break-opened"];
        var audited = await Eventually.GetAsync(() => platform.Api.ListAsync("/v1/audit?action=break"), records => records.Count >= 5);
        Assert.That(audited.Select(record => (string)record["action"]), Is.EquivalentTo(steps));
        (await Depo("audit", "verify")).Exits(0);

        async Task SaveAsync(params string[] listing) => File.WriteAllText(
            path, (await Eventually.GetAsync(async () => (await Depo(listing)).Json, list => list.AsArray().Count == 1)).ToJsonString());
    }

    [Test]
    public async Task An_outcome_on_something_unsent_says_that_it_stops_the_delivery()
    {
        (await Depo("submit", Sample("dcc.json"))).Exits(0);
        await platform.Api.AwaitHeldAsync("DCC-2201", "approval");

        Assert.That((await Depo("outcome", "DCC-2201", "cancelled", "-m", "by phone")).Exits(0).Error, Does.Contain("stops its delivery"));
    }

    private Task<JsonNode> AwaitAsync(string id, Func<JsonNode, bool> holds) =>
        Eventually.GetAsync(async () => (await Depo("status", id, "--json")).Json, holds);
}
