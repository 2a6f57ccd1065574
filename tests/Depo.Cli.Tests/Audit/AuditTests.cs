using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Depo.Contracts.Api;
using Depo.Harness;
using Depo.Hosting;
using Depo.Testing;
using Microsoft.Data.Sqlite;

namespace Depo.Cli.Tests.Audit;

/// <summary>Each test gets its own copy of a store with instructions, an approval, a break, a statement, a load and an SSI.</summary>
public class AuditTests : CommandTest
{
    private const string Id = "../dispute 7";

    private const string Submitted = "Altered: what was submitted";
    private const string Written = "Altered: the message written for '../dispute 7'";

    private const string Books = """[{"account": "MS9801147521", "isin": "RU0009100762", "quantity": 75}]""";
    private const string Ssi = """{"code":"ALFA", "channel":"nsd", "name":"Alfa", "terms": {"counterparty": {"code": "MC0012300000"}}}""";

    private const string AlterState = """
        UPDATE blobs SET content = CAST(replace(content, '"quantity":', '"quantity":9') AS BLOB)
        WHERE CAST(content AS TEXT) LIKE '{"detail":%'
        """;

    private const string AlterText = """
        UPDATE blobs SET content = CAST(replace(content, 'Delivered as', 'Withheld as') AS BLOB)
        WHERE CAST(content AS TEXT) LIKE '{"detail":%'
        """;

    private Platform platform;
    private byte[] settledStore;

    private string Store => platform.PathOf("data", "depo.db");

    [OneTimeSetUp]
    public async Task SettleOne()
    {
        platform = await Platform.CreateAsync();
        platform.Settings["Channels:dcc:Approval:Always"] = "true";
        await platform.StartAsync(sandbox: true);
        await platform.Api.AwaitAsync(await platform.Api.SubmitAsync(Samples.Instruction("kacd", $"{{'id':'{Id}'}}")), "settled");
        foreach (var id in (string[])["APPROVED", "WAITING"])
        {
            await platform.Api.AwaitHeldAsync(await platform.Api.SubmitAsync(Samples.Instruction("dcc", $"{{'id':'{id}'}}")), "approval");
        }

        using var checker = new Api(platform.Url, new TokenBook(platform.Open(), TimeProvider.System).Add(new("checker", [Role.Approver])));
        await Eventually.GetAsync(() => checker.GetAsync("/v1/approvals"), answer => answer.Body["items"] is not null);
        await checker.ActAsync("APPROVED", "approve");
        await platform.Api.AwaitAsync("APPROVED", "settled");
        await platform.Api.PostAsync("/v1/channels/dcc/pause");
        Replies.DccStatus("NOBODYS", "WAIT").Put(platform.Folders.In("dcc"));
        await platform.Api.AwaitBreakAsync("unmatched-reply");
        Directory.CreateDirectory(platform.PathOf("sandbox", "kacd", "requests"));
        File.WriteAllText(platform.PathOf("sandbox", "kacd", "requests", "statement.json"), "{}");
        await Eventually.GetAsync(() => platform.Api.ListAsync("/v1/positions"), all => all.Any(it => it["statementAt"] is not null));
        await platform.Api.PostAsync("/v1/ssis", Ssi);
        await platform.Api.PostAsync("/v1/books?channel=nsd&asOf=2020-01-01", Books);
        await Eventually.GetAsync(() => platform.Api.ListAsync("/v1/audit?action=entry,books"), all => all.Count == 2);
        await Eventually.GetAsync(() => Depo("audit", "verify", "--home", platform.Home), ran => ran.Status == 0);
        await platform.StopAsync();
        Run("PRAGMA wal_checkpoint(TRUNCATE)");
        settledStore = File.ReadAllBytes(Store);
    }

    [OneTimeTearDown]
    public async Task RemovePlatform() => await platform.DisposeAsync();

    [SetUp]
    public void RestoreStore()
    {
        Array.ForEach(Directory.GetFiles(platform.PathOf("data")), File.Delete);
        File.WriteAllBytes(Store, settledStore);
        Variables["DEPO_HOME"] = platform.Home;
    }

    [Test]
    public async Task An_untouched_trail_holds_its_own_head_and_no_other()
    {
        var head = (string)(await Depo("audit", "verify", "--json")).Exits(0).Json["head"];

        Assert.That((await Depo("audit", "verify", "--head", head)).Exits(0).Out, Does.StartWith("Intact"));
        Assert.That((await Depo("audit", "verify", "--head", $"1:{new string('a', 64)}")).Exits(1).Out, Does.Contain("rewritten"));
        Assert.That((await Depo("audit", "verify", "--head", "12")).Exits(2).Error, Does.Contain("--head"));
    }

    [TestCase("UPDATE records SET json = replace(json, '\"admin\"', '\"other\"') WHERE collection = 'audit'", "altered")]
    [TestCase("DELETE FROM records WHERE id = (SELECT min(id) FROM records WHERE collection = 'audit')", "position 1 has been removed")]
    [TestCase("DELETE FROM records WHERE id = (SELECT max(id) FROM records WHERE collection = 'audit')", "its end has been removed")]
    [TestCase(AlterState, "text or state of the record at position 1 has been altered")]
    [TestCase(AlterText, "text or state of the record at position")]
    [TestCase("DELETE FROM blobs WHERE instr(content, CAST('Delivered as' AS BLOB))", "has been altered or removed")]
    public async Task An_altered_or_removed_record_is_found_and_found_again(string sql, string problem)
    {
        (await Depo("audit", "verify")).Exits(0);

        Tamper(sql);

        Assert.That((await Depo("audit", "verify")).Exits(1).Out, Does.Contain(problem));
        Assert.That((await Depo("audit", "verify")).Exits(1).Out, Does.Contain(problem));
    }

    [TestCase("timelines", "replace(json, '\"quantity\":', '\"quantity\":9')", "Altered: entry 1 of the timeline of '../dispute 7'")]
    [TestCase("timelines", "json_set(json, '$.entries[#-1].reply.terms.quantity', 1)", "Altered: entry")]
    [TestCase("timelines", "json_set(json, '$.entries[0].actor', 'other')", "Altered: entry")]
    [TestCase("timelines", "json_remove(json, '$.entries[#-1]')", "Removed: entry")]
    [TestCase("timelines", "json_insert(json, '$.entries[#]', json_extract(json, '$.entries[0]'))", "Not in the audit trail: entry")]
    [TestCase("timelines", "json_set(json, '$.entries', 7)", "Cannot be read: the record '../dispute 7' of timelines")]
    [TestCase("timelines", "'{'", "Cannot be read")]
    [TestCase("timelines", null, "Removed: the timeline of '../dispute 7'")]
    [TestCase("intakes", "json_replace(json, '$.event.content.body', json_extract(json, '$.attempts[0].original[0].content'))", Submitted)]
    [TestCase("intakes", "json_replace(json, '$.attempts[0].original[0].content', json_extract(json, '$.event.content.body'))", Submitted)]
    [TestCase("intakes", "json_replace(json, '$.event.context.submitter', 'other')", Submitted)]
    [TestCase("intakes", null, "Removed: what was submitted")]
    [TestCase("renderings", "json_set(json, '$.outbound.content.body', json_extract(json, '$.source.content.body'))", Written)]
    [TestCase("renderings", "json_set(json, '$.outbound.reference', 'OTHER')", Written)]
    [TestCase("renderings", "json_set(json, '$.outbound.revision', 2)", Written)]
    [TestCase("renderings", "json_set(json, '$.context.terms.quantity', 900)", Written)]
    [TestCase("renderings", "json_set(json, '$.source.content.body', json_extract(json, '$.outbound.content.body'))", Written)]
    [TestCase("renderings", "json_remove(json, '$.outbound')", Written)]
    [TestCase("renderings", null, "Removed: the message written for '../dispute 7'")]
    [TestCase("deliveries", "json_set(json, '$.state', 'waiting')", "Altered: the record of the delivery of '../dispute 7'")]
    [TestCase("deliveries", null, "Removed: the record of the delivery of '../dispute 7'")]
    [TestCase("approvals", "json_remove(json, '$.decisions[0]')", "Removed: an approval of 'APPROVED'")]
    [TestCase("approvals", null, "Removed: an approval of 'APPROVED'")]
    [TestCase("breaks", "json_set(json, '$.break.closedAt', '2031-01-01T00:00:00Z')", "Altered: the break")]
    [TestCase("breaks", "json_set(json, '$.break.detail', 'Nothing much')", "Altered: the break")]
    [TestCase("breaks", "json_set(json, '$.break.history[0].by', 'other')", "Altered: the break")]
    [TestCase("breaks", "json_set(json, '$.break.history[0].approvedBy', 'other')", "Altered: the break")]
    [TestCase("breaks", null, "Removed: the break")]
    [TestCase("messages", "json_set(json, '$.message.content.body', json_extract(json, '$.message.meaning'))", "Altered: the inbound")]
    [TestCase("messages", null, "Removed: the inbound message")]
    [TestCase("channels", "json_set(json, '$.isPaused', json('false'))", "Altered: the pause of the channel dcc")]
    [TestCase("postings", "json_set(json, '$.moves[0].quantity', 900)", "Altered: what '../dispute 7' adds to a position")]
    [TestCase("postings", null, "Removed: what '../dispute 7' adds to a position")]
    [TestCase("positions", "json_replace(json, '$.stated.quantity', 900)", "Altered: the statement balance")]
    [TestCase("positions", "json_replace(json, '$.books.quantity', 900)", "Altered: the books' balance of RU0009100762")]
    [TestCase("loads", "json_set(json, '$.books.hash', hex(zeroblob(32)))", "Altered: the load")]
    [TestCase("loads", null, "Removed: the load")]
    [TestCase("table-entries", "json_set(json, '$.versions[0].content.hash', hex(zeroblob(32)))", "Altered: the entry")]
    [TestCase("table-entries", null, "Removed: the entry")]
    public Task An_edited_or_deleted_record_of_the_store_is_named(string collection, string? edit, string problem) => AssertFoundAsync(
        (edit is null ? "DELETE FROM records" : $"UPDATE records SET json = {edit.Replace("(json,", "(CAST(json AS TEXT),")}")
            + $" WHERE collection = '{collection}'",
        problem);

    [TestCase("UPDATE records SET key = key || '+' WHERE collection = 'timelines'", "audit trail: entry 1 of the timeline of 'WAITING+'")]
    [TestCase("UPDATE blobs SET content = substr(content, 2) WHERE hex(content) LIKE '3082%'", "Altered: the content")]
    [TestCase("DELETE FROM blobs WHERE hex(content) LIKE '3082%'", "Removed: the content")]
    [TestCase("DELETE FROM blobs WHERE instr(content, CAST('\"security\":' AS BLOB))", "which belongs to what was submitted")]
    public Task An_added_timeline_and_changed_content_are_named(string sql, string problem) => AssertFoundAsync(sql, problem);

    [TestCase("UPDATE records SET json = substr(json, 1, length(json) - 1) WHERE collection = 'timelines'", "Cannot be read")]
    [TestCase("UPDATE records SET json = substr(json, 1, length(json) - 1) WHERE collection = 'audit'", "altered")]
    [TestCase("UPDATE blobs SET content = substr(content, 1, length(content) - 1) WHERE content <> plain(content)", "altered")]
    public async Task A_damaged_compressed_value_is_named(string sql, string problem)
    {
        Run(sql);

        Assert.That((await Depo("audit", "verify")).Exits(1).Out, Does.Contain(problem).And.Not.Contain("Intact"));
    }

    [Test]
    public Task Another_message_in_place_of_one_that_waits_for_approval_is_named() => AssertFoundAsync(
        """
        UPDATE records SET json = json_remove(
            json_set(CAST(json AS TEXT), '$.outbound.content.body', json_extract(CAST(json AS TEXT), '$.source.content.body')),
            '$.context.renderedHash')
        WHERE collection = 'renderings' AND key LIKE 'WAITING%'
        """,
        "Altered: the message written for 'WAITING'");

    [Test]
    public Task An_approval_that_nobody_gave_is_named() => AssertFoundAsync(
        """
        INSERT INTO records (collection, key, version, format, places, json)
        VALUES ('approvals', '../dispute 7' || char(31) || '1', 1, 2, x'',
        '{"heldAt":"2031-01-01T00:00:00Z","decisions":[{"isApproved":true,"actor":"other","at":"2031-01-01T00:00:01Z"}]}')
        """,
        "Not in the audit trail: an approval of '../dispute 7'");

    [Test]
    public async Task An_export_is_for_its_owner_alone()
    {
        var folder = Path.Combine(Out, "evidence");

        (await Depo("audit", "export", Id, "--out", folder)).Exits(0);

        var written = Directory.GetFileSystemEntries(folder, "*", SearchOption.AllDirectories).Append(folder);
        Assert.That(written.Where(ServiceDefaults.OwnerOnly.IsOpenToAll), Is.Empty);
    }

    [Test]
    public async Task An_export_says_when_the_instruction_is_not_the_audited_one()
    {
        Tamper("UPDATE records SET json = replace(json, '\"quantity\":', '\"quantity\":9') WHERE collection = 'timelines'");

        Assert.That((await Depo("audit", "export", Id, "--out", Out)).Exits(1).Error, Does.Contain("Altered: entry"));
    }

    [Test]
    public async Task An_export_has_the_history_and_signed_files_that_verify_on_their_own()
    {
        (await Depo("audit", "export", Id, "--out", Out)).Exits(0);

        var sent = Directory.GetFiles(Path.Combine(Out, "02-sent")).Single();
        var trust = Directory.GetFiles(platform.PathOf("channels", "kacd", "trust")).First();
        var records = JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "audit.json"))).AsArray().Select(entry => entry["record"]).ToList();
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(sent)));
        (await Depo("verify", Directory.GetFiles(Path.Combine(Out, "03-received")).Single(), "--trust", trust)).Exits(0);
        Assert.That((string)records[0]["actor"], Is.EqualTo("admin"));
        Assert.That((string)records.Single(record => (string)record["action"] == "sent")["files"][0]["sha256"], Is.EqualTo(hash));
        Assert.That(File.ReadAllLines(Path.Combine(Out, "SHA256SUMS")), Has.Member($"{hash}  02-sent/{Path.GetFileName(sent)}"));
        Assert.That((await Depo("audit", "export", Id, "--out", Out)).Exits(2).Error, Does.Contain("not empty"));
        Assert.That((await Depo("audit", "export", "nobody")).Exits(1).Error, Does.Contain("no instruction"));
    }

    [Test]
    public async Task An_export_says_when_a_stored_file_is_not_the_audited_one()
    {
        Tamper("UPDATE blobs SET content = substr(content, 2) WHERE hex(content) LIKE '3082%'");

        Assert.That((await Depo("audit", "export", Id, "--out", Out)).Exits(1).Error, Does.Contain("not what the audit trail records"));
    }

    [Test]
    public async Task An_export_has_each_records_text_and_state_and_says_when_one_was_altered()
    {
        Tamper(AlterText);

        var error = (await Depo("audit", "export", Id, "--out", Out)).Exits(1).Error;

        var records = JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "audit.json"))).AsArray();
        var (first, sent) = (records[0]["record"], records.Single(entry => (string)entry["record"]["action"] == "sent"));
        Assert.That(error, Does.Contain($"audit record {sent["position"]}: its text or state has been altered"));
        Assert.That(((string)first["detail"], (string)first["state"]["id"]), Is.EqualTo(("Received", Id)));
        Assert.That(records.ToJsonString(), Does.Not.Contain("Withheld"));
    }

    private async Task AssertFoundAsync(string sql, string problem)
    {
        Tamper(sql);

        Assert.That((await Depo("audit", "verify")).Exits(1).Out, Does.Contain(problem).And.Not.Contain("Intact"));
    }

    // The store reads a value that is not compressed as well.
    private void Tamper(string sql) =>
        Run($"UPDATE records SET json = CAST(plain(json) AS TEXT); UPDATE blobs SET content = plain(content); {sql}");

    private void Run(string sql)
    {
        using var connection = SqliteValues.Open(Store);
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
