using System.Text;
using Depo.Ingest;
using Depo.Sheets;
using Depo.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Depo.Services.Tests.Privacy;

[Category("Slow")]
public class ErasureTests(Mode mode) : PrivacyScenario(mode)
{
    private Api first;
    private Api second;

    private IStore Store => Platform.Services.GetRequiredService<IStore>();

    [OneTimeSetUp]
    public async Task SignIn() => (first, second) = (await SignInAsync("Aigul", "admin"), await SignInAsync("Boris", "approver"));

    [OneTimeTearDown]
    public void SignOut()
    {
        first?.Dispose();
        second?.Dispose();
    }

    [Test]
    public async Task After_an_erasure_the_person_is_nowhere_and_all_else_is_as_it_was()
    {
        const string Name = "Ветрова Анна Ильинична", Passport = "731906284", TaxId = "500100732259", Other = "640275193";
        var overHttp = Transfer("nsd", Name, Passport, TaxId).With("{'reference':'VET1'}");
        var workbook = Sheet(isWorkbook: true, ("X-1", Name, Passport), ("X-2", "Орлов Пётр", Other));
        var csv = Sheet(isWorkbook: false, ("C-1", "Орлов Пётр", Other), ("C-2", Name, Passport));
        await File.WriteAllBytesAsync(Path.Combine(Folders.Drop, "day.xlsx"), workbook);
        await File.WriteAllBytesAsync(Path.Combine(Folders.Drop, $"passport {Passport}.csv"), csv);
        var faulty = Transfer("dcc", Name, Passport);
        faulty["counterparty"]["documents"][0]["type"] = Passport;
        string[] ids =
        [
            await FinishAsync(overHttp), await FinishAsync(AccountOpening(Name, Passport)), await FinishAsync(faulty, "rejected"),
            "X-1", "X-2", "C-1", "C-2",
        ];
        await Task.WhenAll(ids[3..].Select(id => Api.AwaitAsync(id, "settled")));
        var (notice, list) = await ReceiveHoldersAsync(("Әбенов Қайрат", "518204736"), (Name, Passport), ("Орлов Пётр", Other));
        var broken = await QuarantineAsync("cut.json", Transfer("dcc", Name, Passport).ToJsonString()[..^30] + "}}");
        await Api.PostAsync($"/v1/breaks/{broken["id"]}/resolve", $$"""{"comment":"Passport {{Series}} {{Passport}} of {{Name}}"}""");
        await Api.AwaitClosedAsync(broken);
        var orphan = Domain.Payload.Of(Encoding.UTF8.GetBytes(Transfer("dcc", Name, Passport).ToJsonString()));
        await Store.KeepAsync([orphan], default);
        var person = $$"""{"taxId":"{{TaxId}}"}""";
        await AwaitNothingKeptAsync(person);
        var (states, positions) = (await StatesAsync(ids), await PositionsAsync());
        string[] traces = [Passport, TaxId, "Ветрова", "ВЕТРОВА", "VETROVA"];
        var found = await Remains.OfAsync(Platform, Passport);
        Assert.That(found, Has.Some.Contains("day.xlsx").And.Some.StartsWith("quarantine"));
        Assert.That(found, Has.Some.StartsWith("content ").Or.Some.EndsWith(", compressed"));

        var erased = await EraseAsync(person);

        Assert.That(erased.Select(item => (string)item["keptBecause"]), Is.Not.Empty.And.All.Null);
        Assert.That(await Remains.OfAsync(Platform, traces), Is.Empty);
        Assert.That(await StatesAsync(ids), Is.EqualTo(states));
        Assert.That(await PositionsAsync(), Is.EqualTo(positions));
        Assert.That(await VerifyAsync(), Is.Empty);
        Assert.That((await Api.ListAsync("/v1/events?limit=1000")).Select(state => (string)state["id"]), Is.SupersetOf(ids));
        Assert.That(await Store.GetBlobAsync(orphan.Hash, default), Is.Null);

        // The others in the same files.
        var holders = (await Api.GetAsync($"/v1/notices/{notice}")).Body["message"]["fields"]["accounts"].AsArray()
            .Select(each => each["holder"])
            .Select(each => $"{each["name"]}|{each["documentSeries"]}|{each["documentNumber"]}|{each["birthDate"]}");
        Assert.That(holders.ElementAt(0), Is.EqualTo("Әбенов Қайрат|4509|518204736|1980-02-03"));
        Assert.That(holders.ElementAt(1), Does.StartWith("(-)|(-)|(-)|").And.Not.Contain("1980"));
        Assert.That(holders.ElementAt(2), Is.EqualTo($"Орлов Пётр|4509|{Other}|1980-02-03"));
        foreach (var (pattern, id) in ((string, string)[])[("day.xlsx", "X-2"), ("passport*.csv", "C-1")])
        {
            var file = Directory.GetFiles(Folders.Archive, pattern, SearchOption.AllDirectories).Single();
            var party = ((Contracts.Instruction)Sheets.Sheet.Read(await File.ReadAllBytesAsync(file), file, SheetLimits.Default).Rows
                .Single(row => row.Id == id).Value).Counterparty;
            var document = new Contracts.IdentityDocument("21", Series, Other, new(2020, 1, 2), Issuer);
            Assert.That((party.Name, party.Documents[0]), Is.EqualTo(("Орлов Пётр", document)));
        }

        // Everybody sends again what they sent before.
        Assert.That((await Api.PostAsync("/v1/instructions", overHttp)).Status, Is.EqualTo(HttpStatusCode.OK));
        await File.WriteAllBytesAsync(Path.Combine(Folders.Drop, "day.xlsx"), workbook);
        await File.WriteAllBytesAsync(Path.Combine(Folders.In("kacd"), "again.txt"), list);
        var reused = await Api.AwaitAsync(await Api.SubmitAsync(Samples.Instruction("nsd", "{'reference':'VET1'}")), "rejected");
        await Eventually.TrueAsync(
            () => Task.FromResult(Folders.Names(Folders.Drop).Length + Folders.Names(Folders.In("kacd")).Length == 0));
        Assert.That((string)reused["reason"]["code"], Is.EqualTo("reference-in-use"));
        Assert.That(await StatesAsync(ids), Is.EqualTo(states));
        Assert.That(await Remains.OfAsync(Platform, traces), Is.Empty);

        // The list has been changed once, and can be again.
        await EraseAsync("""{"name":"әбенов қайрат"}""");
        Assert.That(await VerifyAsync(), Is.Empty);
        Assert.That(await Remains.OfAsync(Platform, "518204736", "Әбенов"), Is.Empty);
        Assert.That((await Api.GetAsync($"/v1/notices/{notice}")).Body.ToJsonString(), Does.Contain(Other));
    }

    [Test]
    public async Task An_unfinished_instruction_and_a_namesake_keep_all_that_is_theirs()
    {
        const string Name = "Лебедев Игорь", Passport = "902417";
        var finished = await FinishAsync(Transfer("dcc", Name, Passport));
        var namesake = await FinishAsync(Transfer("dcc", Name, "902418").With("{'quantity':902417}"));
        var unanswered = Samples.Instruction("pp61b");
        unanswered["counterparty"]["documents"] = Transfer("dcc", Name, Passport)["counterparty"]["documents"].DeepClone();
        var unfinished = await FinishAsync(unanswered, "sent");
        string[] before = [await FilesAsync(namesake), await FilesAsync(unfinished)];

        var byName = await first.PostAsync("/v1/erasures", $$"""{"person":{"name":"{{Name}}"},"reason":"Asked"}""");
        await Eventually.GetAsync(
            () => FindAsync($$"""{"document":"{{Passport}}"}"""),
            items => items.TrueForAll(item => item["keptBecause"] is null || (string)item["instructionId"] == unfinished));
        var items = await EraseAsync($$"""{"document":"{{Series}} {{Passport}}"}""");

        Assert.That(byName.Status, Is.EqualTo(HttpStatusCode.Conflict));
        Assert.That((string)byName.Body["detail"], Does.StartWith("This fits 2 people."));
        Assert.That(await FilesAsync(finished), Does.Not.Contain(Passport));
        Assert.That(new[] { await FilesAsync(namesake), await FilesAsync(unfinished) }, Is.EqualTo(before).And.All.Contain(Passport));
        Assert.That(
            items.Select(item => (string)item["keptBecause"]).Distinct(),
            Is.EquivalentTo([null, $"The instruction {unfinished} is not finished."]));
    }

    [Test]
    public async Task Nothing_goes_without_a_reason_and_a_second_person_and_what_was_cut_off_is_finished_by_running_it_again()
    {
        const string Passport = "385021947", Person = $$"""{"document":"{{Passport}}"}""";
        await File.WriteAllBytesAsync(Path.Combine(Folders.Drop, "one.csv"), Sheet(false, ("Z-1", "Зуева Мария", Passport)));
        await Api.AwaitAsync("Z-1", "settled");
        await AwaitNothingKeptAsync(Person);
        using var sameButForCase = await SignInAsync("AIGUL", "approver");

        Assert.That((await first.PostAsync("/v1/erasures", $$"""{"person":{{Person}}}""")).Status, Is.EqualTo(HttpStatusCode.BadRequest));
        Assert.That((await first.PostAsync("/v1/person-searches", """{"document":"1"}""")).Status, Is.EqualTo(HttpStatusCode.BadRequest));
        var refused = await RequestAsync(Person);
        Assert.That((await second.PostAsync($"{refused}/refuse")).Status, Is.EqualTo(HttpStatusCode.NoContent));
        Assert.That((await second.PostAsync($"{refused}/approve")).Status, Is.EqualTo(HttpStatusCode.Conflict));
        var request = await RequestAsync(Person);
        Assert.That((await first.PostAsync($"{request}/approve")).Status, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That((await sameButForCase.PostAsync($"{request}/approve")).Status, Is.EqualTo(HttpStatusCode.Forbidden));
        Assert.That(await FilesAsync("Z-1"), Does.Contain(Passport));

        // A folder in the place of its draft stops it after the store, and before the archive.
        var sheet = Directory.GetFiles(Folders.Archive, "one.csv", SearchOption.AllDirectories).Single();
        var obstacle = Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName(sheet), ".erasing"));
        var cutOff = await second.PostAsync($"{request}/approve");
        obstacle.Delete();
        Assert.That((string)cutOff.Body["detail"], Does.StartWith("The erasure was cut off"));
        Assert.That(await FilesAsync("Z-1"), Does.Not.Contain(Passport));
        Assert.That(await VerifyAsync(), Is.Empty);

        Assert.That((await second.PostAsync($"{request}/approve")).Status, Is.EqualTo(HttpStatusCode.OK));
        Assert.That(await Remains.OfAsync(Platform, Passport, "Зуева"), Is.Empty);
        var trail = (await AuditTrail.In(Store).ReadAsync(0, 100_000, default)).Items.Select(entry => entry.Value)
            .Where(record => record.Action.StartsWith("erasure", StringComparison.Ordinal) && record.Detail.Contains(request[^32..]));
        Assert.That(
            trail.Select(record => $"{record.Action} {record.Actor}"),
            Is.EqualTo(["erasure-requested Aigul", "erasure-approved Boris", "erasure-done "]));
    }

    [Test]
    public async Task A_standing_instruction_stays_until_it_is_withdrawn_and_entered_again_it_has_its_details()
    {
        const string Passport = "604183925", Person = $$"""{"document":"{{Passport}}"}""";
        var terms = new JsonObject { ["counterparty"] = Transfer("dcc", "Громов Илья", Passport)["counterparty"].DeepClone() };
        var ssi = new JsonObject { ["code"] = "CLIENT7", ["channel"] = "dcc", ["name"] = "Client 7", ["terms"] = terms };
        var id = (string)(await Api.PostAsync("/v1/ssis", ssi)).Body["id"];
        Assert.That(
            (await EraseAsync(Person)).Select(item => (string)item["keptBecause"]),
            Is.EqualTo([$"The entry {id} of the firm's tables is in force or proposed."]));
        await Api.PostAsync($"/v1/ssis/{id}/withdraw", $$"""{"reason":"Passport {{Passport}} has expired"}""");
        await Eventually.GetAsync(() => Api.ListAsync("/v1/audit?action=entry"), all => all.Count == 2);
        await AwaitNothingKeptAsync(Person);

        await EraseAsync(Person);

        Assert.That(await Remains.OfAsync(Platform, Passport, "Громов"), Is.Empty);
        Assert.That(await VerifyAsync(), Is.Empty);
        await Api.PostAsync("/v1/ssis", ssi);
        await Api.PostAsync("/v1/ssis", ssi);
        var entry = (await Api.GetAsync($"/v1/ssis/{id}")).Body;
        Assert.That((string)entry["current"]["entry"]["terms"]["counterparty"]["documents"][0]["number"], Is.EqualTo(Passport));
        Assert.That(entry["history"].AsArray(), Has.Count.EqualTo(3));
    }

    [Test]
    public async Task The_parts_of_a_packed_file_go_with_the_person_and_those_of_another_file_stay()
    {
        const string Passport = "258470316", Other = "147036925", Person = $$"""{"document":"{{Passport}}"}""";
        var (theirs, _) = await ReceivePackedAsync($"Passport {Passport}\nPassport {Other}");
        var (others, otherId) = await ReceivePackedAsync($"Only {Other}");
        await AwaitNothingKeptAsync(Person);
        var before = await FilesAsync(otherId);
        Assert.That(await HoldersOfAsync(theirs), Is.Not.Empty);

        var erased = await EraseAsync(Person);

        Assert.That(erased.Select(item => (string)item["keptBecause"]), Is.Not.Empty.And.All.Null);
        Assert.That(await HoldersOfAsync(theirs), Is.Empty);
        Assert.That(await HoldersOfAsync(others), Is.Not.Empty);
        Assert.That(await FilesAsync(otherId), Is.EqualTo(before));
        Assert.That(await FindAsync(Person), Is.Empty);
        Assert.That(await VerifyAsync(), Is.Empty);

        Task<List<string>> HoldersOfAsync(byte[] packed) => Remains.OfAsync(Platform, packed[48..72]);
    }

    [Test]
    public async Task An_erasure_with_an_edited_approver_fails_verification()
    {
        await EraseAsync("""{"document":"990011223"}""");
        var raw = new RawStore(Store);
        var record = await raw.RecordsAsync(default).FirstAsync(each => each.Collection == "erasures");
        var edited = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(record.Json).Replace("Boris", "Other"));

        await raw.ChangeAsync(record, _ => Task.FromResult(edited), default);
        var problems = await VerifyAsync();
        await raw.ChangeAsync(record, _ => Task.FromResult(record.Json), default);

        Assert.That(problems, Is.EqualTo([$"verify.altered(stored.erasure({record.Key}))"]));
    }

    private async Task<IEnumerable<string>> VerifyAsync() => (await AuditTrail.In(Store).VerifyAsync(null, default)).Problem is { } problem
        ? [problem]
        : (await new StoreCheck(Platform.Open(), Store, TimeProvider.System).RunAsync(default)).Select(each => $"{each}");

    private async Task<List<JsonNode>> FindAsync(string person) =>
        [.. (await first.PostAsync("/v1/person-searches", person)).Body["items"].AsArray()];

    // A status shows a moment before the last of its records is written.
    private Task<string> AwaitNothingKeptAsync(string person) => Eventually.GetAsync(
        async () => string.Join('\n', (await FindAsync(person)).Where(item => item["keptBecause"] is not null)), kept => kept == "");

    private async Task<string> RequestAsync(string person)
    {
        var answer = await first.PostAsync(
            "/v1/erasures", $$"""{"person":{{person}},"reason":"Left in 2020: {{person.Replace('"', ' ')}}"}""");
        Assert.That(answer.Status, Is.EqualTo(HttpStatusCode.Accepted), $"{answer.Body}");
        return $"/v1/erasures/{answer.Body["id"]}";
    }

    private async Task<List<JsonNode>> EraseAsync(string person)
    {
        var answer = await second.PostAsync($"{await RequestAsync(person)}/approve");
        Assert.That(answer.Status, Is.EqualTo(HttpStatusCode.OK), $"{answer.Body}");
        return [.. answer.Body["items"].AsArray()];
    }

    private Task<string[]> StatesAsync(string[] ids) => Task.WhenAll(ids.Select(async id =>
        await Api.StateAsync(id) is var state ? $"{id} {state["status"]} {state["sequence"]} {state["reference"]} {state["result"]}" : ""));

    private async Task<string> PositionsAsync() => string.Join('\n', await Api.ListAsync("/v1/positions?limit=1000"));

    private async Task<string> FilesAsync(string id)
    {
        var state = await Api.StateAsync(id);
        var files = await Task.WhenAll(
            state["files"].AsArray().Select(file => Api.Http.GetByteArrayAsync(Api.PathOf(id, $"/files/{file["hash"]}"))));
        return state["submitted"].ToJsonString() + string.Concat(files.Select(Replies.Windows1251.GetString)).ReplaceLineEndings("");
    }
}
