using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Services.Tests.Tables;

/// <summary>NSD's channel is controlled here, and the others are not.</summary>
public class StandingInstructionTests(Mode mode) : TableScenario(mode)
{
    private const string Approved = "MS0507194412", Redirected = "MS0999000111";
    private const string NsdBook = "{'channel':'nsd','account':{'number':'MS0412083306','section':'00000000000000000'}}";

    private Api second;

    [OneTimeSetUp]
    public async Task SignIn() => second = await SignInAsync("second", "approver");

    [OneTimeTearDown]
    public void SignOut() => second?.Dispose();

    [Test]
    public async Task A_change_between_approval_and_delivery_is_pointed_out_and_the_approved_account_leaves_even_a_day_later()
    {
        var code = NewCode();
        var entry = await ApproveAsync(await PostAsync("/v1/ssis", Ssi(code, "nsd", Approved), HttpStatusCode.Accepted));
        var instruction = Using(code, "nsd").With("{'hold':true}");
        var id = await Api.SubmitAsync(instruction);
        var shown = await AwaitHeldAsync(id, "approval");
        await second.ActAsync(id, "approve", $$"""{"contentHash":"{{shown["contentHash"]}}"}""");
        await AwaitHeldAsync(id, "hold");

        var changed = await ApproveAsync(await PostAsync("/v1/ssis", Ssi(code, "nsd", Redirected), HttpStatusCode.Accepted));
        var pointedOut = await Api.AwaitBreakAsync("entry-changed", found => (string)found["instructionId"] == id);
        await PostAsync("/v1/instructions", instruction);
        Platform.Clock.Set(Platform.Clock.GetUtcNow().AddDays(1));
        await Api.ActAsync(id, "release");
        var message = await AwaitMessageAsync(id);
        var sent = await Api.StateAsync(id);

        Assert.That(message, Does.Contain(Approved).And.Not.Contain(Redirected));
        Assert.That((string)shown["resolved"]["counterparty"]["account"]["number"], Is.EqualTo(Approved));
        Assert.That(sent["timeline"].AsArray().Select(step => (string)step["phrase"]?["code"]), Has.Member("step.checked-for-new-day"));
        Assert.That(
            sent["resolvedFrom"].ToJsonString(),
            Is.EqualTo($$"""[{"table":"ssis","id":"{{entry["id"]}}","code":"{{code}}","version":1}]"""));
        Assert.That(changed["unsent"].AsArray().Select(it => (string)it), Is.EqualTo(new[] { id }));
        await Api.AwaitClosedAsync(pointedOut);
    }

    [Test]
    public async Task A_change_counts_only_once_another_person_approves_the_version_that_they_saw_and_each_step_is_audited()
    {
        var code = NewCode();
        var first = await PostAsync("/v1/ssis", Ssi(code, "nsd", Approved), HttpStatusCode.Accepted);
        var path = $"/v1/ssis/{first["id"]}";
        var early = await CheckAsync(Using(code, "nsd"));
        var own = await PostAsync($"{path}/approve", Json("{'version':1}"), HttpStatusCode.Conflict);
        await ApproveAsync(first);
        await PostAsync("/v1/ssis", Ssi(code, "nsd", "MS0507194413"), HttpStatusCode.Accepted);
        var proposal = await PostAsync("/v1/ssis", Ssi(code, "nsd", Redirected), HttpStatusCode.Accepted);

        var stale = await PostAsync($"{path}/approve", Json("{'version':2}"), HttpStatusCode.Conflict, second);
        var waiting = await Api.ListAsync("/v1/ssis?proposed=true");
        var meanwhile = await AwaitHeldAsync(await Api.SubmitAsync(Using(code, "nsd")), "approval");
        var refused = await PostAsync($"{path}/refuse", Json("{'version':3,'comment':'Not confirmed'}"), caller: second);
        var trail = await Eventually.GetAsync(() => TrailAsync(code), steps => steps.Count == 5);

        Assert.That(early, Is.EqualTo(new[] { "ssi-unknown ssi" }));
        Assert.That(Faults(own).Concat(Faults(stale)), Is.EqualTo(new[] { "own-approval id", "version-not-proposed version" }));
        Assert.That(
            proposal["differences"].ToJsonString(),
            Is.EqualTo($$"""[{"field":"terms.counterparty.account.number","old":"{{Approved}}","new":"{{Redirected}}"}]"""));
        Assert.That(waiting.Select(it => (string)it["code"]), Has.Member(code));
        Assert.That((string)meanwhile["terms"]["counterpartyAccount"], Is.EqualTo(Approved));
        Assert.That(
            refused["history"].AsArray().Select(it => (string)it["status"]), Is.EqualTo(new[] { "effective", "superseded", "refused" }));
        Assert.That(
            trail.Where(step => step.Actor == "second").Select(step => step.Action), Is.EquivalentTo(["entry-approved", "entry-refused"]));
    }

    [Test]
    public async Task A_withdrawn_entry_holds_what_has_not_left_until_those_very_terms_are_entered_again()
    {
        var code = NewCode();
        var entry = await PostAsync("/v1/ssis", Ssi(code, "dcc", "6094"));
        var id = await Api.SubmitAsync(Using(code, "dcc").With("{'hold':true}"));
        await AwaitHeldAsync(id, "hold");

        await PostAsync($"/v1/ssis/{entry["id"]}/withdraw", null);
        await PostAsync("/v1/ssis", Ssi(code, "dcc", "7777"));
        await Api.ActAsync(id, "release");
        await AwaitHeldAsync(id, "entry-withdrawn");
        await PostAsync("/v1/ssis", Ssi(code, "dcc", "6094"));

        Assert.That(await AwaitMessageAsync(id), Does.Contain(":88C:/6094"));
    }

    [Test]
    public async Task A_withdrawal_shows_during_a_pause_is_told_once_and_is_in_the_day_s_actions_by_its_code()
    {
        var code = NewCode();
        var entry = await PostAsync("/v1/ssis", Ssi(code, "dcc", "6094"));
        await PostAsync("/v1/channels/dcc/pause", null, HttpStatusCode.Accepted);
        await Eventually.GetAsync(
            () => Api.ListAsync("/v1/channels"), all => all.Exists(it => (string)it["name"] == "dcc" && (bool)it["isPaused"]));
        var id = await Api.SubmitAsync(Using(code, "dcc"));
        await AwaitHeldAsync(id, "paused");

        await PostAsync($"/v1/ssis/{entry["id"]}/withdraw", null);
        await AwaitHeldAsync(id, "entry-withdrawn");
        await PostAsync("/v1/channels/dcc/resume", null, HttpStatusCode.Accepted);
        await AwaitMessageAsync(await Api.SubmitAsync(Samples.Instruction("dcc")));
        var release = await PostAsync(Api.PathOf(id, "/release"), null, HttpStatusCode.Conflict);
        await Api.ActAsync(id, "cancel");
        await Api.AwaitAsync(id, state => (string)state["status"] == "cancelled");

        var steps = (await Api.GetAsync(Api.PathOf(id, ""))).Body["timeline"].AsArray().Select(step => (string)step["detail"]);
        await Eventually.GetAsync(
            () => Api.ListAsync("/v1/audit?action=ended"), all => all.Exists(it => (string)it["instructionId"] == id));
        var actions = (await Api.GetAsync("/v1/days/today")).Body["manualActions"].AsArray()
            .Where(it => (string)it["entryCode"] == code || (string)it["instructionId"] == id).Select(it => (string)it["action"]);
        Assert.That(steps, Has.One.Contains("has been withdrawn"));
        Assert.That(Faults(release), Is.EqualTo(["not-held id"]));
        Assert.That(actions, Is.EquivalentTo(["entry-changed", "entry-withdrawn", "cancellation-requested"]));
    }

    [Test]
    public async Task The_closest_entry_that_is_valid_on_the_settlement_date_is_taken_and_none_or_a_tie_rejects()
    {
        var code = NewCode();
        await PostAsync("/v1/ssis/load", $"""
            Code;Channel;ISIN prefix;Currency;Valid from;Valid to;Counterparty account;Place of settlement
            {code};dcc;;;2034-06-01;;1001;DCLC
            {code};dcc;RU;;2034-06-10;2034-06-15;1002;DCLC
            {code};dcc;KZ;;2034-06-01;;1003;DCLC
            {code};dcc;;;2034-06-20;;1004;DCLC

            """);
        var outcomes = new List<string>();
        foreach (var day in (string[])["2034-06-15", "2034-06-16", "2034-06-20", "2034-05-31"])
        {
            var instruction = Using(code, "dcc").With($"{{'settlementDate':'{day}','tradeDate':null}}");
            var foreseen = await CheckAsync(instruction);
            var state = await Api.AwaitAsync(await Api.SubmitAsync(instruction), now => (string)now["status"] is "sent" or "rejected");
            Assert.That(Faults(state), Is.EqualTo(foreseen));
            outcomes.Add((string)(state["reason"]?["code"] ?? state["terms"]["counterpartyAccount"]));
        }

        Assert.That(outcomes, Is.EqualTo(new[] { "1002", "1001", "entries-tie", "ssi-does-not-fit" }));
    }

    [TestCase("{'counterparty':{'account':{'number':'6094'}}}", null)]
    [TestCase("{'counterparty':{'account':{'number':'6095'}}}", "term-disagrees counterparty.account.number")]
    [TestCase("{'placeOfSettlement':'REGISTRAR'}", "term-disagrees placeOfSettlement")]
    public async Task A_term_given_both_ways_must_agree(string changes, string? fault)
    {
        var code = NewCode();
        await PostAsync("/v1/ssis", Ssi(code, "dcc", "6094"));

        Assert.That((await CheckAsync(Using(code, "dcc").With(changes))).SingleOrDefault(), Is.EqualTo(fault));
    }

    [Test]
    public async Task A_sheet_with_a_bad_row_or_two_for_one_entry_enters_nothing_and_the_same_sheet_twice_changes_nothing()
    {
        var code = NewCode();
        var good = $"Код;Канал;Счёт контрагента\n{code};kacd;1004100083\n";

        var bad = await PostAsync("/v1/ssis/load", $"{good}{code}2;kacd;Счёт\n{code};kacd;1004100084\n", HttpStatusCode.BadRequest);
        var (first, again) = (await PostAsync("/v1/ssis/load", good), await PostAsync("/v1/ssis/load", good));

        Assert.That(bad["findings"].AsArray().Select(finding => (int)finding["line"]).Distinct(), Is.EqualTo(new[] { 3, 4 }));
        Assert.That(((int)first["effective"], (int)again["effective"], (int)again["unchanged"]), Is.EqualTo((1, 0, 1)));
    }

    [Test]
    public async Task A_security_and_a_book_that_leaves_a_controlled_channel_need_a_second_person_too()
    {
        var book = Json(NsdBook).With($"{{'code':'{NewCode()}'}}");
        var entered = await PostAsync("/v1/trading-books", book, HttpStatusCode.Accepted);
        await PostAsync($"/v1/trading-books/{entered["id"]}/approve", Json("{'version':1}"), caller: second);

        await PostAsync("/v1/trading-books", book.With("{'channel':'dcc','account':{'number':'3158'}}"), HttpStatusCode.Accepted);
        await PostAsync("/v1/firm-securities", Json($"{{'symbol':'{NewCode()}','isin':'RU000A0ZQ413'}}"), HttpStatusCode.Accepted);
    }

    [Test]
    public async Task A_trade_whose_book_leads_to_a_controlled_channel_needs_approval_there()
    {
        var code = NewCode();
        await ApproveAsync(await PostAsync("/v1/ssis", Ssi(code, "nsd", Approved), HttpStatusCode.Accepted));
        var trade = Samples.Instruction("nsd", $"{{'side':'sell','book':'{code}','ssi':'{code}'}}")
            .With("{'channel':null,'direction':null,'account':null,'counterparty':null,'agreements':null}");
        var id = (string)(await PostAsync("/v1/trades", trade, HttpStatusCode.Accepted))["id"];
        await AwaitHeldAsync(id, "unresolved");

        var book = await PostAsync("/v1/trading-books", Json(NsdBook).With($"{{'code':'{code}'}}"), HttpStatusCode.Accepted);
        await PostAsync($"/v1/trading-books/{book["id"]}/approve", Json("{'version':1}"), caller: second);
        await AwaitHeldAsync(id, "approval");
        await second.ActAsync(id, "approve");

        Assert.That(await AwaitMessageAsync(id), Does.Contain("MS0412083306").And.Contain(Approved));
    }

    [Test]
    public async Task A_controlled_book_is_not_moved_by_another_entry_of_its_code_on_a_free_channel([Values] bool isWithdrawn)
    {
        using var outsider = await SignInAsync($"outsider-{isWithdrawn}", "submitter", "dcc");
        using var theirApprover = await SignInAsync($"approver-{isWithdrawn}", "approver", "dcc");
        var code = NewCode();
        var book = await PostAsync("/v1/trading-books", Json(NsdBook).With($"{{'code':'{code}'}}"), HttpStatusCode.Accepted);
        await PostAsync($"/v1/trading-books/{book["id"]}/approve", Json("{'version':1}"), caller: second);
        if (isWithdrawn)
        {
            await PostAsync($"/v1/trading-books/{book["id"]}/withdraw", null, HttpStatusCode.Accepted);
            await PostAsync($"/v1/trading-books/{book["id"]}/approve", Json("{'version':2}"), caller: second);
        }

        var moved = Json($"{{'code':'{code.ToLowerInvariant()}','channel':'dcc','validFrom':'2030-01-01','account':{{'number':'6666'}}}}");

        await PostAsync("/v1/trading-books", moved, HttpStatusCode.Forbidden, outsider);
        var approve = $"/v1/trading-books/{(await PostAsync("/v1/trading-books", moved, HttpStatusCode.Accepted))["id"]}/approve";
        await PostAsync(approve, Json("{'version':1}"), HttpStatusCode.Forbidden, theirApprover);
        await PostAsync(approve, Json("{'version':1}"), caller: second);
        await PostAsync("/v1/trading-books", moved.With($"{{'code':'{code[..^1]}'}}"));
    }

    protected override void Configure(Dictionary<string, string> settings) => settings["Channels:nsd:Approval:Always"] = "true";

    private static JsonObject Using(string code, string channel) =>
        Samples.Instruction(channel, $"{{'ssi':'{code}','counterparty':null,'placeOfSettlement':null,'agreements':null}}");

    private Task<JsonNode> ApproveAsync(JsonNode entry) =>
        PostAsync($"/v1/ssis/{entry["id"]}/approve", Json($"{{'version':{entry["proposed"]["version"]}}}"), caller: second);

    private async Task<string[]> CheckAsync(JsonObject instruction) =>
        Faults((await PostAsync("/v1/checks", $"[{instruction}]"))["items"][0]);

    private async Task<List<Domain.AuditRecord>> TrailAsync(string code)
    {
        var page = await AuditTrail.In(Platform.Services.GetRequiredService<IStore>()).ReadAsync(0, 10_000, CancellationToken.None);
        return [.. page.Items.Select(entry => entry.Value).Where(record => record.InstructionId is null && record.Detail.Contains(code))];
    }
}
