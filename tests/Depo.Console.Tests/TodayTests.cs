using System.Globalization;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Depo.WebConsole.Tests;

/// <summary>What Today, the blotter and an instruction's page claim is so.</summary>
[Category("Slow")]
public class TodayTests : BrowserFixture
{
    private Api Api => Platform.Api;

    [Test]
    public async Task A_cancel_message_behind_a_pause_is_unsent_and_the_request_is_not_shown_after_its_answer()
    {
        var (id, _) = await SendAsync("{'id':'STUCK'}");
        await Api.PostAsync("/v1/channels/dcc/pause");
        await Expect(Page.Locator("#channel-dcc")).ToContainTextAsync(new Regex("Paused.*all sent", RegexOptions.Singleline));
        var instruction = await Chromium.SignInAsync(await Chromium.OpenAsync(Platform.Url), Token);
        await instruction.GotoAsync($"/console/instruction?id={id}");
        await instruction.Locator("summary", new() { HasText = "Cancel" }).ClickAsync();
        await instruction.GetByRole(AriaRole.Button, new() { Name = "Request cancellation" }).ClickAsync();
        await Expect(instruction.Locator("main .banner")).ToContainTextAsync("Cancellation is requested");
        await Expect(instruction.Locator("main .banner")).ToContainTextAsync("has not left. The channel is paused");

        await Expect(Page.Locator("#attention tr", new() { HasText = id })).ToContainTextAsync("has not left. The channel is paused");
        await Page.GetByRole(AriaRole.Link, new() { Name = "1 unsent" }).ClickAsync();
        await Expect(Page.Locator(".list td.whole > a")).ToHaveTextAsync([id]);

        var before = Folders.Names(Platform.Folders.Out("dcc"));
        await Api.PostAsync("/v1/channels/dcc/resume");
        await Api.AwaitAsync(id, state => (string)state["cancellation"]["state"] == "sent");
        var message = Folders.Names(Platform.Folders.Out("dcc")).Except(before)
            .Select(name => Regex.Match(File.ReadAllText(Path.Combine(Platform.Folders.Out("dcc"), name)), @":20:(\S+)"));
        Replies.DccStatus(message.Single(found => found.Success).Groups[1].Value, "CANCELATION COMPLETE").Put(Platform.Folders.In("dcc"));
        await Expect(instruction.Locator("h1 .badge")).ToHaveTextAsync("Cancelled");
        await Expect(instruction.Locator("main .banner", new() { HasText = "is requested" })).ToHaveCountAsync(0);
        await instruction.CloseAsync();
        await Page.GotoAsync("/console");
        await Expect(Page.Locator("#channel-dcc")).ToContainTextAsync("all sent");
    }

    [TestCase("blotter")]
    [TestCase("blotter/export")]
    public async Task A_filter_that_the_blotter_does_not_have_is_refused(string page)
    {
        var answer = await Page.APIRequest.GetAsync($"/console/{page}?stauts=held");
        Assert.That(answer.Status, Is.EqualTo(400));
        Assert.That(await answer.TextAsync(), Does.Contain("has no filter"));
    }

    [Test]
    public async Task Yesterdays_instruction_that_is_rejected_today_needs_a_person_until_it_is_corrected()
    {
        Platform.Clock.Set(DateTimeOffset.UtcNow.AddDays(-1));
        var (id, reference) = await SendAsync("{'id':'YESTERDAY'}");
        Platform.Clock.Set(DateTimeOffset.UtcNow);
        Replies.DccStatus(reference, "MESSAGE REJECT").Put(Platform.Folders.In("dcc"));
        await Api.AwaitAsync(id, "rejected");
        await Page.ReloadAsync();
        await Expect(Page.Locator("#attention h3:has-text('Rejected') + table")).ToContainTextAsync(id);

        await SendAsync($"{{'replaces':'{id}'}}");
        await Page.ReloadAsync();
        await Expect(Page.Locator("#attention")).Not.ToContainTextAsync(id);
    }

    [Test]
    public async Task Each_count_opens_a_list_of_that_length()
    {
        (string Channel, string Changes, string Status)[] day =
        [
            ("nsd", "{'hold':true}", "held"), ("nsd", "{'sendAt':'2034-06-14'}", "held"), ("pp61b", "{}", "sent"), ("nsd", "{}", "sent"),
            ("nowhere", "{}", "rejected"), ("dcc", "{'id':'WRONG','security':{'isin':'RU000A0ZQ414'}}", "rejected"),
            ("dcc", "{'replaces':'WRONG'}", "sent"),
        ];
        foreach (var (channel, changes, status) in day)
        {
            var instruction = Samples.Instruction(channel == "nowhere" ? "dcc" : channel, changes).With($"{{'channel':'{channel}'}}");
            await Api.AwaitAsync(await Api.SubmitAsync(instruction), status);
        }

        await Page.ReloadAsync();
        var links = await Page.Locator("#attention h3, #counts td.number:has(a), .channel .hint:has(a)").EvaluateAllAsync<string[][]>(
            "all => all.map(it => [it.querySelector('a').href, (it.querySelector('.count') ?? it.querySelector('a')).innerText])");

        var other = Array.IndexOf([.. await Page.Locator("#counts th").AllTextContentsAsync()], "No channel");
        await Expect(Page.Locator("#counts tr", new() { HasText = "Rejected" }).Locator("td").Nth(other)).ToHaveTextAsync("1");
        Assert.That(links, Has.Length.GreaterThan(10));
        foreach (var link in links)
        {
            await Page.GotoAsync(link[0]);
            var counted = int.Parse(Regex.Match(link[1], @"\d+").Value, CultureInfo.InvariantCulture);
            Assert.That(await Page.Locator(".list td.whole > a").CountAsync(), Is.EqualTo(counted), link[0]);
        }
    }

    [Test]
    public async Task An_export_has_what_is_shown_and_not_what_is_typed()
    {
        await SendAsync("{'id':'SHOWN-4821'}");
        await SendAsync("{'id':'TYPED-5930'}");
        await Page.GotoAsync("/console/blotter");
        await Box("search").FillAsync("n-48");
        await Box("direction").SelectOptionAsync("deliver");
        await Box("settlementDate").FillAsync("2034-06-15");
        await Box("counterparty").FillAsync("6094");
        await Press("Find");
        await Expect(Page.Locator("#searched")).ToHaveTextAsync("The search went back to the first instruction.");
        await LookAsync("blotter-searched");
        await Box("search").FillAsync("TYPED");

        var download = await Page.RunAndWaitForDownloadAsync(() => Page.GetByText("Export to Excel").ClickAsync());
        using var book = new XLWorkbook(new MemoryStream(await File.ReadAllBytesAsync(await download.PathAsync())));
        Assert.That(book.Worksheet(1).Column(1).CellsUsed().Skip(1).Select(cell => cell.GetText()), Is.EqualTo(new[] { "SHOWN-4821" }));
    }

    [TestCase("en")]
    [TestCase("ru")]
    public async Task A_long_id_leaves_every_column_in_view(string language)
    {
        var wide = Samples.Instruction("nsd", "{'payment':'against','amount':{'currency':'RUB','value':105956250},'hold':true}");
        await Api.AwaitAsync(await Api.SubmitAsync(wide), state => (string)state["status"] is "held" or "rejected");
        var (id, _) = await SendAsync($"{{'id':'{language}{new string('W', 62)}'}}");
        await Page.GotoAsync($"/console/language?to={language}&back=/console/blotter");

        await Expect(Page.Locator(".list td.whole > a").First).ToHaveTextAsync(id);
        await LookAsync($"blotter-long-id-{language}");
        Assert.That(await OverflowAsync(), Is.Zero);
        await Page.GotoAsync("/console/blotter?show=person");
        await LookAsync($"blotter-needs-{language}");
        Assert.That(await OverflowAsync(), Is.Zero);

        Task<int> OverflowAsync() => Page.Locator(".list").EvaluateAsync<int>("list => list.scrollWidth - list.clientWidth");
    }

    private async Task<(string Id, string Reference)> SendAsync(string changes)
    {
        var id = await Api.SubmitAsync(Samples.Instruction("dcc", changes));
        return (id, (string)(await Api.AwaitAsync(id, "sent"))["reference"]);
    }
}
